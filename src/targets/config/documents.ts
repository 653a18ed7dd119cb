import { writeJson } from "../../common/json.js";
import { headerOf, markOf, type GeneratedFile, type Origin } from "../../emit/generated-file.js";
import { NameAllocator } from "../../emit/name-allocator.js";
import type { Model } from "../../model/service.js";
import { referenceOf } from "./reference.js";
import { sampleOf } from "./sample.js";
import { schemaOf } from "./schema.js";

const origin: Origin = { language: "any", part: "config" };

/** For each config a sample file, a JSON Schema and a table. They are the same beside Go and beside TypeScript. */
export function configDocuments({ configs }: Model): GeneratedFile[] {
  const stems = new NameAllocator();
  return configs.flatMap((config) => {
    const stem = stems.claim(config.struct.name.toLowerCase());
    const schema = `${stem}.schema.json`;
    return [
      {
        path: `${stem}.sample.yaml`,
        content: `${headerOf(origin, "#")}# yaml-language-server: $schema=${schema}\n${sampleOf(config)}`,
      },
      { path: schema, content: `${writeJson({ "x-generated": markOf(origin), ...schemaOf(config) }, "  ")}\n` },
      { path: `${stem}.config.md`, content: `<!-- ${markOf(origin)} -->\n\n${referenceOf(config)}` },
    ];
  });
}
