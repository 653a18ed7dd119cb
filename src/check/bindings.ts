import { pascalCase } from "../common/casing.js";
import type { Span } from "../common/source-file.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Field, Struct } from "../model/declarations.js";
import type { HttpMethod, Parameter } from "../model/service.js";
import { describeType, isScalar, stringType } from "../model/types.js";
import type { Context } from "./context.js";
import type { WrittenSegment } from "./paths.js";

/** A route as written, before it is matched with the request's fields. */
export interface WrittenRoute {
  rpc: string;
  method: HttpMethod;
  segments: WrittenSegment[];
  span: Span;
}

const looseName = (name: string): string => name.replace(/[_-]/g, "").toLowerCase();

/**
 * The request's bound fields on each of an rpc's routes. A field that any route binds to its path is a path field on
 * all of them. A field is added for a path parameter that has none.
 */
export function bindParameters(context: Context, request: Struct, routes: WrittenRoute[]): Parameter[][] {
  const inPaths = routes.map(({ segments }) => segments.filter(({ kind }) => kind !== "literal"));
  const named = new Set<string>();
  for (const { bindings } of request.fields)
    for (const { source, name } of bindings) if (source === "path") named.add(name);
  const matched = inPaths.map((segments) => {
    const found = new Map<Field, string>();
    for (const segment of segments.filter(({ text }) => !named.has(text))) {
      const field = fieldFor(context, request, segment, found);
      if (field) found.set(field, segment.text);
    }
    return found;
  });

  const [{ span, rpc }] = routes as [WrittenRoute];
  for (const { name, required, bindings } of request.fields) {
    const lacking = bindings.find(
      (binding) =>
        binding.source === "path" && !inPaths.some((segments) => segments.some(({ text }) => text === binding.name)),
    );
    if (lacking) context.reporter.report("unused-path-field", span, name, lacking.name, rpc, required);
  }
  return matched.map((own) => {
    const parameters: Parameter[] = [];
    for (const field of request.fields) {
      const name = own.get(field) ?? matched.find((found) => found.has(field))?.get(field);
      if (name !== undefined) parameters.push({ field, source: "path", name });
      else for (const { source, name } of field.bindings) parameters.push({ field, source, name });
    }
    return parameters;
  });
}

function fieldFor(
  context: Context,
  request: Struct,
  { text: name, span }: WrittenSegment,
  taken: Map<Field, string>,
): Field | undefined {
  const { reporter, damaged } = context;
  const free = request.fields.filter((field) => !field.bindings.length && !taken.has(field));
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
  if (context.configStructs.has(request)) {
    const cause = `no field takes the path parameter ${code(name)}, and ${code(request.name)} cannot gain one, as its fields are settings`;
    return reporter.report(
      "invalid-binding",
      span,
      cause,
      "give the rpc a request of its own, which may embed this one",
    );
  }
  reporter.report("unbound-parameter", span, name, request.name);
  return field ?? addField(request, name, span);
}

function addField(request: Struct, parameter: string, span: Span): Field {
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
    bindings: [],
    required: false,
    whenEmpty: "write",
  };
  request.fields.push(field);
  return field;
}

/** Finds a plain field that would take the key of a parameter. */
export function checkQueryKeys(
  { reporter }: Context,
  parameters: Parameter[],
  hooks: Field[],
  plainFields: Field[],
): void {
  if (!parameters.length && !hooks.length) return;
  const byKey = new Map(plainFields.map((field) => [field.formKeys[0], field]));
  for (const { source, name, field } of parameters) {
    const rival = source === "query" && byKey.get(name);
    if (!rival) continue;
    const [first, second] = rival.span.start < field.span.start ? [rival, field] : [field, rival];
    reporter.report("duplicate-name", second.span, "query parameter", name, first.span);
  }
  // Only a warning, as it works for a client that sets one of the two.
  for (const hook of hooks) {
    for (const { source, name } of hook.bindings) {
      const rival = source === "query" && byKey.get(name);
      if (rival) reporter.report("shared-query-key", rival.span, name, hook.name, hook.span);
    }
  }
}
