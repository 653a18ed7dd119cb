// Where the benchmark keeps its files, and how it runs other programs.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const inBench = (...path) => join(fileURLToPath(new URL("..", import.meta.url)), ...path);
export const inWork = (...path) => inBench("work", ...path);
export const cli = inBench("..", "dist", "cli.cjs");

// Node reads these certificates at every start, which would add the same time to each side of a ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function emptied(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Gives what the command prints, and throws unless it ends with `status`. */
export function run([command, ...args], { status: wanted = 0, ...options } = {}) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (status !== wanted)
    throw new Error(`${[command, ...args].join(" ")} failed: ${error?.message ?? stderr + stdout}`);
  return stdout;
}

export const ours = (...args) => [process.execPath, cli, "--quiet", "--no-format", ...args];

/** The wall time and the peak resident memory of a whole process. */
export function measure(command, options) {
  const report = inWork("memory.txt");
  const start = performance.now();
  run(["time", "--quiet", "--format=%M", `--output=${report}`, ...command], { env, ...options });
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(readFileSync(report, "utf8")) / 1024 };
}

export function note(text) {
  console.error(`- ${text}`);
}

/** Does the work at the first call only. */
export function once(work) {
  const results = new Map();
  return (key) => {
    if (!results.has(key)) results.set(key, work(key));
    return results.get(key);
  };
}
