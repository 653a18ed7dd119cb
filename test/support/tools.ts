import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export function run(command, args, options = {}) {
  const done = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 26, ...options });
  const [stdout, stderr] = [done.stdout ?? "", done.stderr ?? ""];
  return { status: done.status, stdout, stderr, text: stdout + stderr + (done.error?.message ?? "") };
}

/** Runs a command that has to succeed, and gives what it printed. */
export function must(command, args, cwd = root) {
  const { status, text } = run(command, args, { cwd });
  expect(status, `${command} ${args.join(" ")}\n${text}`).toBe(0);
  return text;
}

export const cliPath = join(root, "dist/cli.js");
export const cli = (args, cwd = root) => run(process.execPath, [cliPath, ...args], { cwd });
export const mustGenerate = (args, cwd = root) => must(process.execPath, [cliPath, ...args], cwd);

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

export function readFiles(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

/** A folder with these files, which is removed after the test. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "gs-http-gen-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** A `describe` for tests that need a tool: without it they are skipped loudly, or fail under CI=true. */
export function needs(tool, isPresent) {
  if (isPresent) return describe;
  return (name, body) => {
    if (process.env.CI === "true") return test(name, () => expect.fail(`${tool} is missing, and CI may skip nothing`));
    process.stderr.write(`\n!!! SKIPPED, because ${tool} is missing: ${name}\n`);
    return describe.skip(name, body);
  };
}

export const hasGo = run("go", ["version"]).status === 0;
export const withGo = needs("Go", hasGo);

export const goModule = "module suite\n\ngo 1.24\n";

/** The race detector needs a C compiler. */
export function goTest(folder) {
  const canRace = run("go", ["env", "CGO_ENABLED"]).stdout.trim() === "1";
  if (!canRace) {
    expect(process.env.CI, "go test -race needs a C compiler").not.toBe("true");
    process.stderr.write("\n!!! The race detector is SKIPPED, because a C compiler is missing\n");
  }
  const output = must("go", ["test", ...(canRace ? ["-race"] : []), "-count=1", "./..."], folder);
  expect(output).toMatch(/^ok /m);
}

export function expectCleanGo(folder) {
  must("go", ["vet", "./..."], folder);
  expect(must("gofmt", ["-d", "."], folder)).toBe("");
}

export const staticcheck = hasGo
  ? ["staticcheck", join(run("go", ["env", "GOPATH"]).stdout.trim(), "bin/staticcheck")].find(
      (path) => run(path, ["-version"]).status === 0,
    )
  : undefined;
