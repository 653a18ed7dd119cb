import type { JsonObject } from "../../common/json.js";
import type { Struct } from "../../model/declarations.js";
import { bodyFieldsOf, payloadOf, type Operation, type Parameter, type Route } from "../../model/service.js";
import { describeType, isFile } from "../../model/types.js";
import { asCode, descriptionOf, paragraphs, withoutHtml } from "./markdown.js";
import { mediaTypes } from "./requests.js";
import type { Schemas } from "./schemas.js";

const problemType = "application/problem+json";

/** A download has its file's own type. */
export const anyType = "*/*";

export interface Response {
  status: string;
  description: string;
  body?: { mediaType: string; schema: JsonObject };
  headers: Parameter[];
}

export function responsesOf(schemas: Schemas, operation: Operation, { method }: Route): Response[] {
  const { request, errors } = operation;
  const usual = new Map<number, string>();
  if (request) usual.set(400, "The request is not valid.");
  if (request?.transportFields.some(({ auth }) => auth)) usual.set(401, "The credentials are missing or wrong.");
  const statuses = new Set([...usual.keys(), ...errors.map(({ errorStatus }) => errorStatus!)]);
  const failure = (status: string, description: string, schema: JsonObject): Response => ({
    status,
    description,
    body: { mediaType: problemType, schema },
    headers: [],
  });
  const responses = [
    successOf(schemas, operation),
    ...[...statuses].map((status) => {
      const declared = errors.filter(({ errorStatus }) => errorStatus === status);
      const lines = declared.map((each) => `${asCode(each.name)}${each.doc && `: ${withoutHtml(each.doc)}`}`);
      return failure(String(status), paragraphs(usual.get(status), ...lines)!, failureOf(schemas, operation, declared));
    }),
    failure("default", "The call failed.", problemOf(schemas)),
  ];
  return method === "HEAD" ? responses.map((response) => ({ ...response, body: undefined })) : responses;
}

function successOf(schemas: Schemas, operation: Operation): Response {
  const { response, responseField, responseHeaders: headers, streaming, eventId } = operation;
  const [payload, fields] = [payloadOf(operation), bodyFieldsOf(operation)];
  const status = String(operation.status ?? (response ? 200 : 204));
  if (!payload || status === "204" || status === "205") return { status, description: "Success.", headers };
  if (isFile(payload)) {
    const body = { mediaType: anyType, schema: schemas.of({ kind: "file" }) };
    return { status, description: "A file. `Content-Disposition` has its name.", body, headers };
  }
  const schema = fields ? schemas.objectOf(fields, {}, true) : schemas.of(payload);
  if (!streaming) {
    const description = (responseField && descriptionOf(responseField)) ?? "Success.";
    return { status, description, body: { mediaType: mediaTypes.json, schema }, headers };
  }
  const resumes = operation.routes[0].parameters.some(({ name }) => name.toLowerCase() === "last-event-id");
  const description = paragraphs(
    `Server-sent events, whose \`data\` is ${asCode(describeType(payload))} as JSON.`,
    "The last event is named `end`, or else `problem`, whose data tells why the call failed.",
    eventId && `An event's ${asCode(eventId.wireName)} is also its id.`,
    eventId && resumes && "The stream resumes after the event that `Last-Event-ID` names.",
  )!;
  return { status, description, body: { mediaType: "text/event-stream", schema: eventOf(schemas, schema) }, headers };
}

/** One event, in the form that OpenAPI 3.2 has made the standard. Before 3.1 there is no `contentSchema`, so its data. */
function eventOf(schemas: Schemas, data: JsonObject): JsonObject {
  if (schemas.version !== "3.1") return data;
  const event = (name: string, contentSchema: JsonObject): JsonObject => ({
    type: "object",
    required: name === "message" ? ["data"] : ["event", "data"],
    properties: {
      event: schemas.constant(name),
      data: { type: "string", contentMediaType: mediaTypes.json, contentSchema },
    },
  });
  const { components } = schemas;
  return {
    anyOf: [
      event("message", data),
      components.referToHelper("EndEvent", "end event", () => event("end", { type: "object" })),
      components.referToHelper("ProblemEvent", "problem event", () => event("problem", problemOf(schemas))),
    ],
  };
}

/** A handler can also give a declared error's status to an ordinary problem. */
function failureOf(schemas: Schemas, { span }: Operation, declared: Struct[]): JsonObject {
  const problem = problemOf(schemas);
  if (!declared.length) return problem;
  const dataOf = (declaration: Struct): JsonObject => schemas.of({ kind: "struct", declaration });
  if (schemas.version === "2.0") {
    if (declared.length === 1) return { allOf: [problem, { properties: { data: dataOf(declared[0]!) } }] };
    schemas.lack(span, `the data of several errors with the status ${declared[0]!.errorStatus}`);
    return problem;
  }
  const variants = declared.map((error) =>
    schemas.components.referToHelper(`${error.name}Problem`, `error ${error.name}`, () => {
      const properties = { code: schemas.constant(error.name), data: dataOf(error) };
      return { allOf: [problem, { type: "object", required: ["code", "data"], properties }] };
    }),
  );
  return { anyOf: [...variants, problem] };
}

function problemOf({ components }: Schemas): JsonObject {
  const text = (description: string): JsonObject => ({ type: "string", description });
  return components.referToHelper("Problem", "problem", () => ({
    type: "object",
    description: "Why a call failed (RFC 9457).",
    required: ["title", "status", "code"],
    properties: {
      title: text("The name of the status."),
      status: { type: "integer", minimum: 400, maximum: 599 },
      code: text("What a program can act on, such as `not_found` or the name of a declared error."),
      detail: text("What a person can read."),
      errors: {
        type: "array",
        description: "The fields of the request that are not valid.",
        items: {
          type: "object",
          required: ["field", "message"],
          properties: { field: text("A path such as `items[1].name`."), message: { type: "string" } },
        },
      },
    },
  }));
}
