import { exportedName } from "../common/casing.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Oneof, Struct } from "../model/declarations.js";
import type { Event } from "../model/events.js";
import { describeType, isFile, type Type } from "../model/types.js";
import { compositeOf } from "../model/walk.js";
import * as ast from "../syntax/ast.js";
import { namedBy, readAnnotations, type Annotations } from "./annotations.js";
import type { Context } from "./context.js";
import { resolveType } from "./type-refs.js";

/** With a group's name, a type makes the name of a JetStream consumer, which has at most 255 bytes. */
const maxTypeLength = 160;

/** An event whose payload is resolved, though it may have no fields yet. */
export interface EventSignature {
  definition: ast.Event;
  payload: Type;
}

export function resolveEvents(context: Context, definitions: ast.Event[]): EventSignature[] {
  return definitions.map((definition) => ({ definition, payload: resolveType(context, definition.type) }));
}

export function checkEvents(context: Context, signatures: EventSignature[]): Event[] {
  const { reporter } = context;
  const byName = new Map<string, ast.Name>();
  const byType = new Map<string, Pick<Event, "name" | "typeSpan">>();
  return signatures.flatMap((signature) => {
    const { definition } = signature;
    const { text: name, span } = definition.name;
    const annotations = readAnnotations(context, definition.annotations, "event");
    const payload = payloadOf(context, signature);

    const first = byName.get(exportedName(name));
    if (first?.text === name) return reporter.report("duplicate-name", span, "event name", name, first.span) ?? [];
    if (first)
      return reporter.report("name-collision", span, name, first.text, first.span, exportedName(name), "code") ?? [];
    byName.set(exportedName(name), definition.name);

    const typed = typeOf(context, definition, annotations);
    if (!typed) return [];
    const rival = byType.get(typed.type);
    if (rival) return reporter.report("event-type-clash", typed.typeSpan, typed.type, rival.name, rival.typeSpan) ?? [];
    byType.set(typed.type, { name, ...typed });
    return payload ? [{ ...namedBy(definition.name, definition, annotations), ...typed, payload }] : [];
  });
}

function payloadOf({ reporter }: Context, { definition, payload }: EventSignature): Struct | Oneof | undefined {
  if (payload.kind === "error") return undefined;
  const { span } = definition.type;
  const refuse = (is: string, hint: string): undefined =>
    reporter.report("wrong-kind", span, ast.sourceOf(span), is, "a struct or a oneof", hint);
  const composite = compositeOf(payload);
  if (payload.kind === "optional") return refuse("nullable", "remove the `?`");
  if (!composite || payload.rules?.length) {
    const is = composite ? "a named type with a rule" : payload.alias ? code(describeType(payload)) : "not a struct";
    return refuse(is, "make this a field of a struct, which can gain others later");
  }
  const file = composite.fields.find(({ type }) => isFile(type));
  return file ? reporter.report("file-in-event", span, composite.name, file.name, file.span) : composite;
}

function typeOf(
  { reporter }: Context,
  { name, damaged }: ast.Event,
  annotations: Annotations,
): Pick<Event, "type" | "typeSpan"> | undefined {
  const setting = annotations.get("type");
  if (!setting && (annotations.damaged || damaged)) return undefined;
  const [type, typeSpan] = setting ? [setting.text, setting.span] : [snakeCase(name.text), name.span];
  const fault = faultOf(type);
  return fault ? reporter.report("invalid-event-type", typeSpan, type, fault) : { type, typeSpan };
}

function faultOf(type: string): string | undefined {
  const [character] = /[^\w.-]/u.exec(type) ?? [];
  if (!type) return "it is empty";
  if (character === "*" || character === ">") return `${code(character)} is a wildcard`;
  if (character) return `it has the character ${JSON.stringify(character)}`;
  if (type.split(".").includes("")) return "a dot must stand between two words";
  return type.length > maxTypeLength ? `it is longer than ${maxTypeLength} characters` : undefined;
}

/** `HTTPCallMade` is `http_call_made`. */
function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
}
