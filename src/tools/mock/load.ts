import { posix } from "node:path";
import { compileFunction } from "node:vm";
import { build, type Plugin } from "esbuild";
import type { GeneratedFile } from "../../emit/generated-file.js";

/** Runs generated TypeScript without writing it anywhere, and gives the exports of each module by its name. */
export async function loadModules(
  files: GeneratedFile[],
  modules: string[],
): Promise<Record<string, Record<string, unknown>>> {
  const entry = [
    ...modules.map((name, index) => `import * as m${index} from ${JSON.stringify(`./${name}.js`)};`),
    `export default { ${modules.map((name, index) => `${JSON.stringify(name)}: m${index}`).join(", ")} };`,
  ].join("\n");
  const contents = new Map([["<mock>", entry], ...files.map(({ path, content }) => [path, content] as const)]);
  const inMemory: Plugin = {
    name: "in-memory",
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path, importer }) => ({
        path: posix.join(posix.dirname(importer), path).replace(/\.js$/, ".ts"),
        namespace: "generated",
      }));
      bundler.onLoad({ filter: /./ }, ({ path }) => ({ contents: contents.get(path), loader: "ts" }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: ["<mock>"],
    bundle: true,
    write: false,
    format: "cjs",
    target: "node20",
    logLevel: "silent",
    plugins: [inMemory],
  });
  const module = { exports: { default: {} } };
  (
    compileFunction(`"use strict";${outputFiles[0]!.text}`, ["module"], { filename: "mock" }) as (scope: object) => void
  )(module);
  return module.exports.default;
}
