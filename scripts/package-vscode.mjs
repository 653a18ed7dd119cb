// Packs editors/vscode/ as a .vsix, with the grammar, the schema and a copy of the command from dist/.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { licencesOf } from "./licences.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const source = "editors/vscode";
const require = createRequire(resolve(source, "package.json"));
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", source], { stdio: "inherit" });

const stage = mkdtempSync(join(tmpdir(), "gs-http-gen-vscode-"));
const copy = (from, to, filter) => cpSync(from, join(stage, to), { recursive: true, dereference: true, filter });
try {
  const { version } = readJson("package.json");
  const manifest = { ...readJson(`${source}/package.json`), version, devDependencies: undefined };
  writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
  // vsce warns if it has no list of files to leave out.
  writeFileSync(join(stage, ".vscodeignore"), "**/*.d.ts\n");
  for (const name of ["README.md", "language-configuration.json"]) copy(`${source}/${name}`, name);
  for (const path of ["LICENSE", "grammar/idl.tmLanguage.json", "schema/project.json"]) copy(path, path);
  for (const name of readdirSync("dist").filter((name) => /\.(cjs|txt)$|^assets$/.test(name)))
    copy(`dist/${name}`, `server/${name}`);
  // The command's bundle leaves Prettier out. Its plugins come twice, and Node loads the .mjs.
  copy("node_modules/prettier", "server/node_modules/prettier", (path) => !/plugins[\\/][\w-]+\.js$/.test(path));

  const { metafile } = buildSync({
    entryPoints: [`${source}/src/extension.ts`],
    outfile: join(stage, manifest.main),
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  writeFileSync(join(stage, "BUNDLED-LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)).join("\n\n"));

  await require("@vscode/vsce").createVSIX({
    cwd: stage,
    packagePath: resolve(source, `gs-http-gen-${version}.vsix`),
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
