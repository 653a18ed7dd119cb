import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect } from "vitest";
import { frames } from "../conformance/lib/wire.mjs";
import { mustGenerate } from "./tools.js";

/** The OpenAPI 3.1 document that the command writes for a project. */
export function documentOf(project, folder) {
  mustGenerate([project, "--openapi", "--openapi_format", "json", "--output", folder]);
  return JSON.parse(readFileSync(join(folder, "openapi.json"), "utf8"));
}

/** Gives a function that holds an answer to the document, and tells whether the document has the request's route. */
export function judgeOf(document) {
  // A client's `number` cannot tell whether an int64 is in range.
  const ajv = addFormats(new Ajv({ strict: false, logger: false })).addFormat("int64", true);
  ajv.addSchema({ components: document.components }, "document");
  const base = document.servers[0].url.replace(/^\/$/, "");
  const routes = Object.entries(document.paths)
    .map(([path, item]) => ({ item, pattern: new RegExp(`^${base}${path.replace(/\{.*?\}/g, "[^/]+")}$`), path }))
    .sort((a, b) => a.path.split("{").length - b.path.split("{").length);

  const compiled = new Map();
  const expectValid = (schema, json, context) => {
    const key = JSON.stringify(schema).replaceAll('"#/', '"document#/');
    if (!compiled.has(key)) compiled.set(key, ajv.compile(JSON.parse(key)));
    const validate = compiled.get(key);
    validate(JSON.parse(json));
    expect(validate.errors, `${context}: ${json.slice(0, 300)}`).toBeNull();
  };

  return (line, { status, headers, text }) => {
    const [method, target] = line.split(/[ ?]/);
    const operation = routes.find(({ item, pattern }) => item[method.toLowerCase()] && pattern.test(target))?.item[
      method.toLowerCase()
    ];
    if (!operation) return false;
    const response = operation.responses[status] ?? (status >= 400 ? operation.responses.default : undefined);
    expect(response, `${line}: the status ${status}`).toBeDefined();
    for (const name of Object.keys(response.headers ?? {})) expect(headers).toHaveProperty(name.toLowerCase());
    const type = headers["content-type"]?.split(";")[0];
    if (!response.content) expect(text).toBe("");
    else if (!response.content["*/*"]) {
      expect(Object.keys(response.content), line).toContain(type);
      const { schema } = response.content[type];
      if (type !== "text/event-stream") expectValid(schema, text, line);
      for (const frame of type === "text/event-stream" ? frames(text).filter(({ data }) => data) : []) {
        expectValid(schema, JSON.stringify(frame), line);
        if (!frame.event) expectValid(schema.anyOf[0].properties.data.contentSchema, frame.data, line);
      }
    }
    return true;
  };
}
