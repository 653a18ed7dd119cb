import { writeJson, type JsonObject } from "../../common/json.js";
import type { Diagnostic } from "../../diagnostics/reporter.js";
import { headerOf, markOf, type GeneratedFile, type Origin } from "../../emit/generated-file.js";
import { defaultSourceOf, payloadTypeOf, type Event } from "../../model/events.js";
import type { Model } from "../../model/service.js";
import { descriptionOf } from "../openapi/markdown.js";
import { Schemas } from "../openapi/schemas.js";
import { writeYaml } from "../openapi/yaml.js";

export interface AsyncApiOptions {
  /** `yaml` by default. */
  format?: "yaml" | "json";
}

/** Describes a model's events in AsyncAPI 3.0. */
export function generateAsyncApi(
  model: Model,
  { format = "yaml" }: AsyncApiOptions = {},
): { files: GeneratedFile[]; diagnostics: Diagnostic[] } {
  if (!["yaml", "json"].includes(format)) throw new RangeError(`there is no format "${format}"`);
  const origin: Origin = { language: "any", part: "asyncapi" };
  const document = documentOf(model);
  const content =
    format === "json"
      ? `${writeJson({ "x-generated": markOf(origin), ...document }, "  ")}\n`
      : headerOf(origin, "#") + writeYaml(document);
  return { files: [{ path: `asyncapi.${format}`, content }], diagnostics: [] };
}

/** AsyncAPI's schemas are those of JSON Schema's draft 7, and differ from OpenAPI 3.1's in two points. */
class EventSchemas extends Schemas {
  constructor(model: Model) {
    // Without rpcs, every type is described by what a reader needs of it.
    super({ ...model, operations: [] }, "3.1", () => {});
  }

  /** Keywords beside a reference are ignored. */
  override extend(schema: JsonObject, more: JsonObject): JsonObject {
    const isExtended = schema.$ref && Object.values(more).some((value) => value !== undefined);
    return super.extend(isExtended ? { allOf: [schema] } : schema, more);
  }

  /** A discriminator would say that a tag is a schema's name. The variants' constants tell them apart. */
  finish(): JsonObject {
    const named = Object.entries(this.components.finish());
    return Object.fromEntries(
      named.map(([name, schema]) => [name, { ...(schema as JsonObject), discriminator: undefined }]),
    );
  }
}

function documentOf(model: Model): JsonObject {
  const { service, events } = model;
  const schemas = new EventSchemas(model);
  const byName = (make: (event: Event) => JsonObject): JsonObject =>
    Object.fromEntries(events.map((event) => [event.name, make(event)]));
  const messages = byName((event) => messageOf(model, schemas, event));
  const operations = events.flatMap((event): [string, JsonObject][] => [
    [`publish${event.name}`, operationOf(event, "send")],
    [`on${event.name}`, operationOf(event, "receive")],
  ]);
  return {
    asyncapi: "3.0.0",
    info: { title: service.title, version: service.version, description: descriptionOf(service) },
    defaultContentType: "application/cloudevents+json",
    channels: { ...byName(channelOf), ...(events.length > 0 && { "dead-letters": deadLetters }) },
    operations: Object.fromEntries(operations),
    components: { messages, schemas: schemas.finish() },
  };
}

function channelOf({ name, type }: Event): JsonObject {
  return { address: `events.${type}`, messages: { [name]: { $ref: `#/components/messages/${name}` } } };
}

function operationOf({ name }: Event, action: "send" | "receive"): JsonObject {
  const channel = `#/channels/${name}`;
  return { action, channel: { $ref: channel }, messages: [{ $ref: `${channel}/messages/${name}` }] };
}

function messageOf({ service }: Model, schemas: Schemas, event: Event): JsonObject {
  return {
    name: event.type,
    title: event.name,
    description: descriptionOf(event),
    payload: {
      type: "object",
      deprecated: event.deprecated !== undefined || undefined,
      required: ["specversion", "id", "source", "type", "data"],
      properties: {
        specversion: schemas.constant("1.0"),
        id: { type: "string", minLength: 1 },
        source: { type: "string", format: "uri-reference", minLength: 1, examples: [defaultSourceOf(service)] },
        type: schemas.constant(event.type),
        time: { type: "string", format: "date-time" },
        datacontenttype: { type: "string", examples: ["application/json"] },
        data: schemas.of(payloadTypeOf(event)),
      },
    },
  };
}

const header = (description: string): JsonObject => ({ type: "string", description });

const deadLetters: JsonObject = {
  address: "events-dead.{group}.{type}",
  description: "The messages that a group of subscribers has given up on, as they were received.",
  parameters: { group: { description: "The group's name." }, type: { description: "The event's type." } },
  messages: {
    "dead-letter": {
      name: "dead-letter",
      headers: {
        type: "object",
        properties: {
          "Dead-Cause": header("Why the group gave up."),
          "Dead-Attempts": header("How often the message was delivered."),
          "Dead-Sequence": header("The message's number in the stream of events."),
        },
      },
    },
  },
};
