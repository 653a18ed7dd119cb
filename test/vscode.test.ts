import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test, vi } from "vitest";
import { cliPath, root, scratch, writeFiles } from "./support/tools.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const { contributes } = JSON.parse(read("editors/vscode/package.json"));
const [{ text: bundle }] = buildSync({
  entryPoints: [join(root, "editors/vscode/src/extension.ts")],
  bundle: true,
  platform: "node",
  packages: "external",
  write: false,
}).outputFiles;

/** Activates the extension in a stand-in for VS Code, whose clients do not start if `refuses` says so. */
async function activate(folder, { isTrusted = true, projects = [], refuses = () => false } = {}) {
  const editor = { running: new Set(), commands: {}, errors: [] };
  const workspaceFolder = { uri: { fsPath: folder } };
  editor.workspace = {
    isTrusted,
    workspaceFolders: [workspaceFolder],
    getWorkspaceFolder: () => workspaceFolder,
    findFiles: async () => projects.map((path) => ({ fsPath: join(folder, path) })),
    onDidGrantWorkspaceTrust: (listener) => (editor.onTrust = listener),
    onDidChangeWorkspaceFolders: vi.fn(),
  };
  const recordOf = (...names) =>
    function (...values) {
      names.forEach((name, index) => (this[name] = values[index]));
    };
  const vscode = {
    workspace: editor.workspace,
    window: {
      createOutputChannel: () => ({ info: vi.fn(), warn: vi.fn(), error: vi.fn() }),
      showErrorMessage: (text) => editor.errors.push(text),
    },
    commands: { registerCommand: (name, run) => (editor.commands[name] = run) },
    tasks: { registerTaskProvider: (type, provider) => (editor.tasks = { type, ...provider }) },
    Task: recordOf("definition", "scope", "name", "source", "execution", "matcher"),
    ProcessExecution: recordOf("process", "args", "options"),
    TaskGroup: { Build: "build" },
  };
  class LanguageClient extends recordOf("id", "name", "server", "options") {
    async start() {
      if (refuses(this.server.args[0])) throw new Error("it exited");
      editor.running.add(this);
    }
    async dispose() {
      if (!editor.running.delete(this)) throw new Error("it is not running");
    }
  }
  const fakes = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const module = {};
  new Function("module", "require", bundle)(module, (name) => fakes[name] ?? createRequire(import.meta.url)(name));
  await module.exports.activate({ subscriptions: [], asAbsolutePath: () => cliPath });
  return { ...editor, ...module.exports, servers: () => [...editor.running].map(({ server }) => server.args) };
}

const installed = { "node_modules/gs-http-gen/package.json": '{ "bin": { "gs-http-gen": "own.cjs" } }' };

test("the workspace's copy runs, and files are formatted, only once it is trusted", async () => {
  const folder = scratch(installed);
  const editor = await activate(join(folder, "packages/a"), { isTrusted: false });
  const format = () =>
    [...editor.running][0].options.middleware.provideDocumentFormattingEdits(0, 0, 0, () => ["edit"]);
  expect([editor.servers(), format()]).toEqual([[[cliPath, "lsp", "--stdio"]], []]);

  editor.workspace.isTrusted = true;
  await Promise.all([editor.onTrust(), editor.commands[contributes.commands[0].command]()]);
  expect(editor.servers()).toEqual([[join(folder, "node_modules/gs-http-gen/own.cjs"), "lsp", "--stdio"]]);
  expect(format()).toEqual(["edit"]);
  await editor.deactivate();
  expect(editor.servers()).toEqual([]);
});

test("the bundled copy stands in for one that does not start", async () => {
  const folder = scratch(installed);
  const editor = await activate(folder, { refuses: (script) => script !== cliPath });
  expect([editor.servers(), editor.errors]).toEqual([[[cliPath, "lsp", "--stdio"]], []]);
  expect((await activate(folder, { refuses: () => true })).errors).toEqual([expect.stringContaining("did not start")]);
});

test("a task of tasks.json keeps its definition", async () => {
  const { tasks } = await activate(scratch());
  const definition = JSON.parse(/^\{ "type".*/m.exec(read("docs/editors.md"))[0]);
  const task = tasks.resolveTask({ definition, scope: 2 });
  expect(task.definition).toBe(definition);
  expect(task.execution.args.slice(1).join(" ")).toBe("--project api/gs-http-gen.yaml --watch --job orders");
  expect(tasks.resolveTask({ definition: { task: "other" } })).toBeUndefined();
});

test("the watch task generates, and both the extension's matcher and the page's read what it prints", async () => {
  const folder = scratch({
    "my api/gs-http-gen.yaml": "jobs:\n  a: { inputs: ., outputs: [{ folder: gen }] }",
    "my api/a.idl": "type A {\n  Nope n // b.idl:1:1: error syntax: only a comment\n  int m (jsn)\n}",
  });
  const { tasks } = await activate(folder, { projects: ["my api/gs-http-gen.yaml"] });
  const [build, watch] = await tasks.provideTasks();
  const matcherOf = (task) => contributes.problemMatchers.find(({ name }) => `$${name}` === task.matcher);
  expect([tasks.type, matcherOf(build).name]).toEqual([contributes.taskDefinitions[0].type, "gs-http-gen"]);
  expect([build.isBackground, watch.isBackground]).toEqual([false, true]);

  const child = spawn(watch.execution.process, watch.execution.args, watch.execution.options);
  onTestFinished(() => child.kill());
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  await vi.waitFor(() => expect(output).toContain("with errors; waiting"), 30_000);
  writeFiles(folder, { "my api/a.idl": "type A {}" });
  await vi.waitFor(() => expect(existsSync(join(folder, "my api/gen")) && output).toMatch(/finished; .*\n$/), 30_000);

  const named = matcherOf(watch);
  const plain = JSON.parse(/^\{\n[^]*?^\}/m.exec(read("docs/editors.md"))[0]).tasks[0].problemMatcher;
  const pattern = contributes.problemPatterns.find(({ name }) => `$${name}` === named.pattern);
  for (const matcher of [{ ...named, pattern }, plain]) {
    const events = output.split("\n").flatMap((line) => {
      if (line.match(matcher.background.beginsPattern)) return "begin";
      if (line.match(matcher.background.endsPattern)) return "end";
      const match = line.match(matcher.pattern.regexp);
      const parts = ["file", "line", "column", "severity", "code", "message"];
      return match ? parts.map((part) => match[matcher.pattern[part]]).join("|") : [];
    });
    expect([...events.slice(0, 5), events.at(-1)]).toEqual([
      "begin",
      "my api/a.idl|2|3|error|unknown-type|there is no type named `Nope`",
      expect.stringMatching(/^my api\/a.idl\|3\|10\|warning\|unknown-annotation\|/),
      "end",
      "begin",
      "end",
    ]);
  }
});

test("the manifest names the repository's grammar and schema", () => {
  const [{ path, scopeName }] = contributes.grammars;
  expect(JSON.parse(read(path)).scopeName).toBe(scopeName);
  expect(JSON.parse(read(contributes.yamlValidation[0].url)).properties).toHaveProperty("jobs");
});
