// The compiler under test and the toolchains that build its output.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";

export const project = process.cwd();

export function exec(command, args, cwd) {
  const done = spawnSync(command, args, { cwd, encoding: "utf8", timeout: 300_000, maxBuffer: 1 << 26 });
  return {
    status: done.status,
    stderr: done.stderr ?? "",
    text: `${done.stdout ?? ""}${done.stderr ?? ""}${done.error?.message ?? ""}`,
  };
}

export function must({ status, text }) {
  if (status !== 0) throw new Error(text || `exit status ${status}`);
}

export function generate(args, cwd) {
  if (process.env.GS_HTTP_GEN) return exec(process.env.GS_HTTP_GEN, args, cwd);
  const { bin } = JSON.parse(readFileSync(resolve(project, "package.json"), "utf8"));
  return exec(process.execPath, [resolve(project, bin["gs-http-gen"] ?? bin), ...args], cwd);
}

export const projectTool = (name, args) => exec(resolve(project, "node_modules/.bin", name), args, project);
