import { code } from "../diagnostics/catalogue/entry.js";
import type { Binding, Field, ParameterSource, Struct } from "../model/declarations.js";
import type { HttpMethod, Parameter, Route } from "../model/service.js";
import { describeType, isScalar, stringType, withoutOptional, type Type } from "../model/types.js";
import { pascalCase } from "../common/casing.js";
import type { Span } from "../common/source-file.js";
import type { Annotations } from "./annotations.js";
import type { Context } from "./context.js";
import type { WrittenSegment } from "./paths.js";

const sources: ParameterSource[] = ["path", "query", "header", "cookie"];
const httpToken = /^[\w!#$%&'*+.^`|~-]+$/;

/** The parameter that a field's annotations bind it to. */
export function bindingOf(
  { reporter }: Context,
  annotations: Annotations,
  field: Pick<Field, "name" | "wireName" | "type">,
): Binding | undefined {
  const [setting, second] = sources.flatMap((source) => annotations.get(source) ?? []);
  if (!setting) return undefined;
  const source = setting.name as ParameterSource;
  const name = setting.text || field.wireName;
  if (second) {
    const cause = `${code(field.name)} is bound to both a ${source} and a ${second.name} parameter`;
    reporter.report("invalid-binding", second.nameSpan, cause, "a field has one source; use two fields");
  } else if (field.name.startsWith("__")) {
    reporter.report("unsupported", setting.nameSpan, "parameters for the transport alone, whose names start with `__`");
  } else if ((source === "header" || source === "cookie") && !httpToken.test(name)) {
    reporter.report(
      "invalid-binding",
      setting.span,
      `${code(name)} cannot be the name of a ${source}`,
      "use letters, digits and `-`",
    );
  } else if (!canTravelIn(source, field.type)) {
    const hint = `a ${source} holds a scalar or an enum${source === "path" ? "" : ", or a list of them"}`;
    reporter.report(
      "invalid-binding",
      setting.nameSpan,
      `${code(describeType(field.type))} cannot travel in a ${source}`,
      hint,
    );
  }
  return { source, name };
}

function canTravelIn(source: ParameterSource, declared: Type): boolean {
  const type = withoutOptional(declared);
  return source === "query" || isScalar(type) || (source !== "path" && type.kind === "list" && isScalar(type.element));
}

/** A route as written, before it is matched with the request's fields. */
export interface WrittenRoute {
  rpc: string;
  method: HttpMethod;
  segments: WrittenSegment[];
  span: Span;
}

const looseName = (name: string): string => name.replace(/[_-]/g, "").toLowerCase();

/** Decides where each field of a request travels on a route. It adds a field for a path parameter that has none. */
export class RequestBinder {
  constructor(private readonly context: Context) {}

  bind(request: Struct | undefined, route: WrittenRoute): Pick<Route, "parameters" | "plainFields" | "plainFieldsIn"> {
    const plainFieldsIn = ["GET", "HEAD", "DELETE"].includes(route.method) ? "query" : "body";
    if (!request) return { parameters: [], plainFields: [], plainFieldsIn };

    const bindings = new Map(
      request.fields.flatMap((field) => (field.binding ? [[field, field.binding] as const] : [])),
    );
    const inPath = route.segments.filter((segment) => segment.kind !== "literal");
    const isTaken = (name: string): boolean =>
      [...bindings.values()].some((b) => b.source === "path" && b.name === name);
    for (const segment of inPath.filter(({ text }) => !isTaken(text))) {
      const field = this.#fieldFor(request, segment, bindings);
      if (field) bindings.set(field, { source: "path", name: segment.text });
    }

    const parameters = request.fields.flatMap((field) =>
      bindings.has(field) ? [{ ...bindings.get(field)!, field }] : [],
    );
    const plainFields = request.fields.filter((field) => !bindings.has(field) && !field.implicit);
    for (const { source, name, field } of parameters) {
      if (source !== "path" || inPath.some(({ text }) => text === name)) continue;
      this.context.reporter.report("unused-path-field", route.span, field.name, name, route.rpc, field.required);
    }
    if (plainFieldsIn === "query") this.#checkQueryKeys(parameters, plainFields);
    return { parameters, plainFields, plainFieldsIn };
  }

  #fieldFor(request: Struct, { text: name, span }: WrittenSegment, bound: Map<Field, Binding>): Field | undefined {
    const { reporter, damaged } = this.context;
    const free = request.fields.filter((field) => !bound.has(field));
    const field =
      free.find((each) => each.name === name) ??
      free.find((each) => each.wireName === name) ??
      free.find((each) => [each.name, each.wireName].map(looseName).includes(looseName(name)));
    if (field && !isScalar(field.type)) {
      const cause = `${code(name)} binds to the field ${code(field.name)}, but ${code(describeType(field.type))} cannot travel in a path`;
      reporter.report(
        "invalid-binding",
        span,
        cause,
        "a path holds a scalar or an enum; rename the parameter or the field",
      );
    }
    if (damaged.has(request) || (field && !field.implicit)) return field;
    reporter.report("unbound-parameter", span, name, request.name);
    return field ?? this.#addField(request, name, span);
  }

  #addField(request: Struct, parameter: string, span: Span): Field {
    let name = parameter.replaceAll("-", "_");
    while (request.fields.some((field) => pascalCase(field.name) === pascalCase(name))) name += "_path";
    const doc = `The path parameter \`${parameter}\`.`;
    const field: Field = {
      name,
      span,
      doc,
      type: stringType,
      wireName: parameter,
      hidden: true,
      implicit: true,
      formKeys: [],
      required: false,
      whenEmpty: "write",
    };
    request.fields.push(field);
    return field;
  }

  #checkQueryKeys(parameters: Parameter[], plainFields: Field[]): void {
    for (const { source, name, field } of parameters) {
      const rival = source === "query" && plainFields.find(({ formKeys }) => formKeys[0] === name);
      if (!rival) continue;
      const [first, second] = rival.span.start < field.span.start ? [rival, field] : [field, rival];
      this.context.reporter.report("duplicate-name", second.span, "query parameter", name, first.span);
    }
  }
}
