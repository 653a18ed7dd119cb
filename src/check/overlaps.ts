import type { Reporter } from "../diagnostics/reporter.js";
import type { Segment } from "../model/service.js";
import type { WrittenRoute } from "./bindings.js";
import { formatPath } from "./paths.js";

/** How the requests of one route relate to those of another. These are the rules of Go's ServeMux. */
type Relation = "same" | "narrower" | "wider" | "crossing" | "apart";

interface Node {
  /** By a literal's text after a slash, or by the kind of parameter. */
  children: Map<string, Node>;
  routes: WrittenRoute[];
}

const newNode = (): Node => ({ children: new Map(), routes: [] });
const keyOf = ({ kind, text }: Segment): string => (kind === "literal" ? `/${text}` : kind);
const describe = (route: WrittenRoute): string => `${route.method} ${formatPath(route.segments)}`;

/** Reports each route that shares a request with an earlier one, unless one of the two is more specific. */
export function checkOverlaps(routes: WrittenRoute[], reporter: Reporter): void {
  const root = newNode();
  for (const route of routes) {
    const rival = candidates(root, route.segments).find((other) => ["same", "crossing"].includes(relate(route, other)));
    if (rival) {
      const other = { rpc: rival.rpc, route: describe(rival), span: rival.span };
      if (relate(route, rival) === "same") reporter.report("duplicate-route", route.span, describe(route), other);
      else
        reporter.report(
          "ambiguous-route",
          route.span,
          describe(route),
          other,
          sharedPath(route.segments, rival.segments),
        );
      continue;
    }
    let node = root;
    for (const key of route.segments.map(keyOf)) {
      if (!node.children.has(key)) node.children.set(key, newNode());
      node = node.children.get(key)!;
    }
    node.routes.push(route);
  }
}

/** The routes whose paths may overlap these segments. Comparing all pairs would take quadratic time. */
function candidates(root: Node, segments: Segment[]): WrittenRoute[] {
  const keys = segments.map(keyOf);
  const found: WrittenRoute[] = [];
  const visit = (node: Node | undefined, at: number): void => {
    if (!node) return;
    const { children, routes } = node;
    const kind = segments[at]?.kind;
    if (!kind) return void found.push(...routes);
    if (kind === "rest") return children.forEach((child) => (found.push(...child.routes), visit(child, at)));
    if (children.has("rest")) found.push(...children.get("rest")!.routes);
    if (kind === "parameter") return children.forEach((child) => visit(child, at + 1));
    visit(children.get(keys[at]!), at + 1);
    visit(children.get("parameter"), at + 1);
  };
  visit(root, 0);
  return found;
}

function relate(a: WrittenRoute, b: WrittenRoute): Relation {
  // A GET route also serves HEAD.
  const methods: Record<string, Relation> = { "GET HEAD": "wider", "HEAD GET": "narrower" };
  let relation = a.method === b.method ? "same" : (methods[`${a.method} ${b.method}`] ?? "apart");
  for (let at = 0; at < Math.max(a.segments.length, b.segments.length); at++) {
    const [x, y] = [a.segments[at], b.segments[at]];
    if (!x || !y) return "apart";
    relation = combine(relation, relateSegments(x, y));
    if (x.kind === "rest" || y.kind === "rest") break;
  }
  return relation;
}

function relateSegments(a: Segment, b: Segment): Relation {
  if (a.kind === b.kind) return a.kind !== "literal" || a.text === b.text ? "same" : "apart";
  if (a.kind === "rest" || b.kind === "rest") return a.kind === "rest" ? "wider" : "narrower";
  if (!a.text || !b.text) return "apart";
  return a.kind === "parameter" ? "wider" : "narrower";
}

function combine(a: Relation, b: Relation): Relation {
  if (a === "apart" || b === "apart") return "apart";
  return a === "same" ? b : b === "same" || a === b ? a : "crossing";
}

function sharedPath(a: Segment[], b: Segment[]): string {
  return formatPath(
    (a.length > b.length ? a : b).map(
      (_, at) => [a[at], b[at]].find((s) => s?.kind === "literal") ?? { kind: "literal", text: "x" },
    ),
  );
}
