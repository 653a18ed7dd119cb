// How long a one-line edit of a large API takes to show, in the language server and under --watch.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { on, once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { figure, goal } from "../support/report.mjs";
import { ourCompilers, scaleFolder, textIn } from "../support/scale.mjs";
import { cli, emptied, inWork } from "../support/system.mjs";

const [resources, edits] = [200, 15];
/** In milliseconds: from the first result to the first edit, and between edits, as a fast typist leaves them. */
const [reading, pause] = [4000, 150];
const line = "    bool active";

function freshProject() {
  const folder = emptied(inWork("editing"));
  cpSync(join(scaleFolder(resources), "idl"), join(folder, "idl"), { recursive: true });
  writeFileSync(
    join(folder, "gs-http-gen.yaml"),
    "jobs: { api: { inputs: [idl], outputs: [{ folder: api, parts: [server, client] }] } }\n",
  );
  const path = join(folder, "idl", "part7.idl");
  return { folder, path, text: readFileSync(path, "utf8") };
}

/** Runs the command, and gives the milliseconds that each edit takes. `prepare` gives the function that makes one. */
async function timeEdits(args, folder, prepare) {
  const child = spawn(process.execPath, [cli, ...args], { cwd: folder });
  const closed = once(child, "close");
  const ended = closed.then(() => assert.fail(`${args.join(" ")} ended early`));
  try {
    const edit = await Promise.race([prepare(child), ended]);
    const times = [];
    for (let count = 1; count <= edits; count++) {
      await sleep(count === 1 ? reading : pause);
      const start = performance.now();
      const verify = await Promise.race([edit(count), ended]);
      times.push(performance.now() - start);
      verify();
    }
    return times;
  } finally {
    child.kill();
    await closed;
  }
}

/** From `didChange` to `publishDiagnostics`. Edits break and mend in turn; a sound API has its Go names checked too. */
function languageServer() {
  const { folder, path, text } = freshProject();
  return timeEdits(["lsp", "--stdio"], folder, async ({ stdin, stdout }) => {
    const connection = createProtocolConnection(stdout, stdin);
    const uri = pathToFileURL(path).href;
    const published = (version) =>
      new Promise((resolve) =>
        connection.onNotification("textDocument/publishDiagnostics", (params) => {
          if (params.uri === uri && params.version === version) resolve(params.diagnostics.map(({ code }) => code));
        }),
      );
    connection.listen();
    await connection.sendRequest("initialize", {
      processId: null,
      rootUri: pathToFileURL(folder).href,
      capabilities: {},
    });
    connection.sendNotification("initialized", {});
    connection.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "idl", version: 0, text } });
    assert.deepEqual(await published(0), []);
    const row = text.split("\n").indexOf(line);
    const range = { start: { line: row, character: 0 }, end: { line: row + 1, character: 0 } };
    return async (version) => {
      const breaks = version % 2 === 0;
      const contentChanges = [{ range, text: `    ${breaks ? "Missing" : "bool"} active${version}\n` }];
      connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
      const codes = await published(version);
      return () => assert.deepEqual(codes, breaks ? ["unknown-type"] : []);
    };
  });
}

/** From the write of the file to the line that says that all output is in place. */
function watch() {
  const { folder, path, text } = freshProject();
  const output = join(folder, "api");
  return timeEdits(["idl", "--watch", "--server", "--client", "--output", output], folder, async ({ stderr }) => {
    const lines = on(createInterface(stderr), "line");
    const finished = async () => {
      while (!(await lines.next()).value[0].startsWith("[watch] finished"));
    };
    await finished();
    return async (count) => {
      writeFileSync(path, text.replace(line, `${line}${count}x`));
      await finished();
      return () => {
        assert.ok(textIn(output, ".go").includes(`json:"active${count}x"`), "the new field is written");
        ourCompilers(resources).Go.verify(output);
      };
    };
  });
}

export async function editing(rounds) {
  const works = [
    ["New diagnostics in the language server", languageServer, 100],
    ["New Go output under `--watch`", watch, 300],
  ];
  const [rows, goals] = [[["After a one-line edit", "First edit", "Median", "Goal"]], []];
  for (const [work, measure, limit] of works) {
    let [first, median] = [Infinity, Infinity];
    for (let round = 0; round < rounds(5); round++) {
      const times = await measure();
      first = Math.min(first, times[0]);
      median = Math.min(median, times.toSorted((a, b) => a - b)[edits >> 1]);
    }
    rows.push([work, ...[first, median, limit].map((time) => `${figure(time)} ms`)]);
    goals.push(goal(`${work}: the slower figure, to ${limit} ms`, Math.max(first, median) / limit, { below: 1 }));
  }
  return { title: "Editing an API of 1,000 rpcs", rows, goals };
}
