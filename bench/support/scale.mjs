// The synthetic API of scale.mjs, the commands that compile it, and the checks of what they write.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { goTool, installNodePeers } from "./peers.mjs";
import { emptied, inBench, inWork, once, ours, run } from "./system.mjs";

/** It lies below the peers, so that TypeSpec finds its libraries. */
export const scaleFolder = once((resources) => {
  const folder = emptied(inBench("peers/work", `scale-${resources}`));
  run([process.execPath, inBench("scale.mjs"), `${resources}`, folder]);
  return folder;
});

export function textIn(folder, extension) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.map((name) => readFileSync(join(folder, name), "utf8")).join("");
}

/** Each compiler is its command for an output folder, and a check that this has an operation for every rpc. */
function compiler(resources, command, operationsIn) {
  return { command, verify: (output) => assert.equal(operationsIn(output), resources * 5, "operations written") };
}

const matching = (extension, pattern) => (output) => new Set(textIn(output, extension).match(pattern)).size;

function documented(output) {
  const { parse } = createRequire(import.meta.url)("yaml");
  const { paths } = parse(textIn(output, ".yaml"), { uniqueKeys: false });
  return Object.values(paths)
    .flatMap(Object.values)
    .filter(({ operationId }) => operationId).length;
}

const rpcName = "(?:Create|Get|List|Update|Delete)\\d+";
const goClient = matching(".go", new RegExp(`^func \\(c \\*[cC]lient\\) ${rpcName}\\(`, "gm"));
const tsClient = matching(".ts", new RegExp(`^export function ${rpcName}\\(`, "gim"));

export function ourCompilers(resources) {
  const to = (flags) => (output) => ours(join(scaleFolder(resources), "idl"), ...flags, "--output", output);
  return {
    Go: compiler(resources, to(["--server", "--client"]), goClient),
    TypeScript: compiler(resources, to(["--server", "--client", "--language", "ts"]), tsClient),
    OpenAPI: compiler(resources, to(["--openapi"]), documented),
  };
}

export function typeSpec(resources) {
  installNodePeers();
  const tsp = inBench("peers/node_modules/@typespec/compiler/cmd/tsp.js");
  const flags = ["compile", join(scaleFolder(resources), "main.tsp"), "--emit", "@typespec/openapi3"];
  return compiler(resources, (output) => [process.execPath, tsp, ...flags, "--output-dir", output], documented);
}

/** The Go generators read the document that TypeSpec writes, which has no error responses for them to handle. */
const documentOf = once((resources) => {
  const output = emptied(inWork(`document-${resources}`));
  run(typeSpec(resources).command(output));
  return join(output, "@typespec/openapi3/openapi.yaml");
});

export function ogen(resources) {
  const [tool, document] = [goTool("ogen"), documentOf(resources)];
  return compiler(resources, (output) => [tool, "--package", "api", "--target", output, document], goClient);
}

export function oapiCodegen(resources) {
  const [tool, document] = [goTool("oapi-codegen"), documentOf(resources)];
  const flags = ["-package", "api", "-generate", "types,std-http,client"];
  return compiler(resources, (output) => [tool, ...flags, "-o", join(output, "api.go"), document], goClient);
}
