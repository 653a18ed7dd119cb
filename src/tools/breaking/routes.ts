import type { Span } from "../../common/source-file.js";
import { code } from "../../diagnostics/catalogue/entry.js";
import type { Model, Operation, Route } from "../../model/service.js";
import type { Findings } from "./findings.js";
import { renamed, type Finding } from "./flow.js";
import { coversPath, mayReach, readsPathsOf, shapeOf } from "./paths.js";

export interface Endpoint {
  operation: Operation;
  route: Route;
  /** It has a parameter where the old route had a literal. */
  isWider?: boolean;
}

/** An old endpoint, and the new one that stands for it. */
export interface Match {
  old: Endpoint;
  now: Endpoint;
  /** The routes differ so much that their requests cannot be compared. */
  isRemote?: boolean;
}

const endpointsOf = ({ operations }: Model): Endpoint[] =>
  operations.flatMap((operation) => operation.routes.map((route) => ({ operation, route })));
const describe = ({ route }: Endpoint): string => code(`${route.method} ${route.path}`);
const shape = ({ route }: Endpoint): string => shapeOf(route, route.segments);
const valuesOf = ({ route }: Endpoint): number => route.segments.filter(({ kind }) => kind !== "literal").length;
const shapeBelow = ({ service }: Model, { route }: Endpoint): string =>
  shapeOf(route, route.segments.slice(service.basePath.split("/").length - 1));

/** Finds the successor of each old endpoint, by route and then by name, and reports those whose requests go astray. */
export function matchRoutes(oldModel: Model, newModel: Model, findings: Findings): Match[] {
  const [olds, news] = [endpointsOf(oldModel), endpointsOf(newModel)];
  const byShape = new Map(news.map((each) => [shape(each), each]));
  const belowBase = new Map(news.map((each) => [shapeBelow(newModel, each), each]));
  const byName = new Map(newModel.operations.map((each) => [each.name, each]));
  const oldNames = new Set(oldModel.operations.map(({ name }) => name));
  const oldShapes = new Set(olds.map(shape));
  const matches: Match[] = [];
  const rebased: Match[] = [];
  const lost: Endpoint[] = [];

  for (const old of olds) {
    const namesake = byName.get(old.operation.name);
    const now =
      byShape.get(shape(old)) ??
      (old.route.method === "HEAD"
        ? byShape.get(shapeOf({ ...old.route, method: "GET" }, old.route.segments))
        : undefined) ??
      widerRoute(namesake, old.route);
    const moved = now ? undefined : belowBase.get(shapeBelow(oldModel, old));
    if (moved) rebased.push({ old, now: moved });
    else if (!now) lost.push(old);
    else if (namesake && now.operation !== namesake && oldNames.has(now.operation.name)) {
      const change = `${describe(old)} led to ${code(namesake.name)} and now leads to ${code(now.operation.name)}`;
      findings.add(
        routeFinding(old, now.operation.span, change, "an old client calls another rpc", "give the route back"),
      );
    } else {
      matches.push({ old, now });
      if (now.operation !== namesake && now.route.method === old.route.method)
        findings.add(renamed("rpc", { old: old.operation, now: now.operation }));
    }
  }

  for (const { old } of rebased) {
    const [was, is] = [oldModel, newModel].map(({ service }) => code(service.basePath || "/"));
    const span = newModel.service.basePathSpan ?? rebased[0]!.now.operation.span;
    const finding = routeFinding(
      old,
      span,
      `the base path was ${was} and is now ${is}`,
      "an old client gets 404",
      "keep `base_path`",
    );
    findings.add({ ...finding, old: oldModel.service.basePathSpan }, [{ part: "route", name: old.operation.name }]);
  }
  for (const now of news.filter((each) => !oldShapes.has(shape(each)))) reportCapture(now, matches, findings);
  matches.push(...rebased);

  const successors = new Map(matches.map(({ old, now }) => [old.operation, now.operation]));
  for (const old of lost) {
    const operation = byName.get(old.operation.name) ?? successors.get(old.operation);
    const effect = "an old client no longer reaches it";
    if (!operation) {
      const span = nearestSurvivor(old.operation.span, oldModel, newModel, successors);
      findings.add(
        routeFinding(
          old,
          span,
          `the rpc ${code(old.operation.name)} is gone`,
          effect,
          "keep it, and mark it `deprecated`",
        ),
      );
      continue;
    }
    const now = operation.routes.map((route) => ({ operation, route })).find((each) => !oldShapes.has(shape(each)));
    const change = `${code(operation.name)} ${now ? `has moved from ${describe(old)} to ${describe(now)}` : `has lost the route ${describe(old)}`}`;
    findings.add(routeFinding(old, operation.span, change, effect));
    if (now)
      matches.push({
        old,
        now,
        isRemote: now.route.plainFieldsIn !== old.route.plainFieldsIn || valuesOf(now) !== valuesOf(old),
      });
  }
  return matches;
}

function routeFinding(old: Endpoint, span: Span, change: string, effect: string, hint?: string): Finding {
  return {
    code: "breaking-route",
    span,
    old: span === old.operation.span ? undefined : old.operation.span,
    change,
    effect,
    hint,
  };
}

function widerRoute(operation: Operation | undefined, old: Route): Endpoint | undefined {
  const route = operation?.routes.find((each) => each.method === old.method && readsPathsOf(each, old));
  return route && { operation: operation!, route, isWider: true };
}

/** Of two routes the more specific wins, so a new one can take requests from an old one. */
function reportCapture(now: Endpoint, matches: Match[], findings: Findings): void {
  const wider = matches.filter(({ old }) => old.route.method === now.route.method && coversPath(old.route, now.route));
  const victim = wider.find(({ old }) => wider.every((other) => coversPath(other.old.route, old.route)));
  if (!victim || victim.now.operation === now.operation || !mayReach(victim.old.route, now.route)) return;
  const change = `${describe(now)} is new, and more specific than ${describe(victim.old)}`;
  const effect = `an old client's call of ${code(victim.old.operation.name)} with such a path now reaches ${code(now.operation.name)}`;
  findings.add(
    routeFinding(victim.old, now.operation.span, change, effect, "choose a path that the old route does not match"),
  );
}

/** The start of the line of the closest thing in the same file that is still there, or else the old place itself. */
function nearestSurvivor(gone: Span, oldModel: Model, newModel: Model, successors: Map<Operation, Operation>): Span {
  const declared = new Map(newModel.declarations.map((each) => [each.name, each]));
  const [nearest] = [
    ...[...successors].map(([old, now]) => ({ was: old.span, is: now.span })),
    ...oldModel.declarations.map(({ name, span }) => ({ was: span, is: declared.get(name)?.span })),
  ]
    .filter(({ was, is }) => is && was.file === gone.file)
    .sort((a, b) => Math.abs(a.was.start - gone.start) - Math.abs(b.was.start - gone.start));
  if (!nearest?.is) return gone;
  const { file, start } = nearest.is;
  const lineStart = start - file.position(start).column + 1;
  return { file, start: lineStart, end: lineStart };
}
