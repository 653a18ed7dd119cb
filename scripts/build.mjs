// Builds dist/: the command as a bundle, and the library with its type declarations.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Loads `file?raw` as text, as Vitest does. With `assets`, a large text goes into that folder, to be read on use. */
const rawText = (assets) => ({
  name: "raw-text",
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(path.startsWith(".") ? resolveDir : "node_modules", path.slice(0, -"?raw".length)),
      suffix: "?raw",
    }));
    bundler.onLoad({ filter: /./ }, ({ path, suffix }) => {
      if (suffix !== "?raw") return undefined;
      if (!assets || statSync(path).size < 100_000) return { contents: readFileSync(path), loader: "text" };
      const name = `${assets}/${basename(path)}`;
      cpSync(path, `dist/${name}`);
      return { contents: `export default require("node:fs").readFileSync(__dirname + "/${name}", "utf8");` };
    });
  },
});

const common = { bundle: true, platform: "node", target: "node20" };

rmSync("dist", { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { index: "src/index.ts", prettier: "src/tools/formatter/plugin.ts" },
  outdir: "dist",
  // In one file, the formatter's import of Prettier would run as soon as the library is imported.
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  format: "esm",
  packages: "external",
  plugins: [rawText()],
});

// Unbundled, Chevrotain and Commander take ten times as long to load. Node 20 can cache the code only of a script,
// in which `import()` does not work.
const { metafile } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/command.cjs",
  format: "cjs",
  supported: { "dynamic-import": false },
  external: ["esbuild", "prettier"],
  mainFields: ["module", "main"],
  plugins: [rawText("assets")],
  metafile: true,
  banner: { js: '(function (module, require, __dirname) { "use strict";' },
  footer: { js: "})" },
});
// esbuild leaves such characters raw in regular expressions and comments.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync("dist/command.cjs", readFileSync("dist/command.cjs", "utf8").replace(/[\x80-\uffff]/g, escaped));
await build({
  ...common,
  entryPoints: ["src/cli/launcher.ts"],
  outfile: "dist/cli.cjs",
  format: "cjs",
  banner: { js: "#!/usr/bin/env node" },
});
// Scripts may name this file.
writeFileSync("dist/cli.js", '#!/usr/bin/env node\nimport "./cli.cjs";\n', { mode: 0o755 });
writeFileSync("dist/BUNDLED-LICENSES.txt", licencesOf(Object.keys(metafile.inputs)).join("\n\n"));

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--noCheck"], { stdio: "inherit" });
