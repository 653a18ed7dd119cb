import { spawn } from "node:child_process";
import { once as nextEvent } from "node:events";
import { buildSync } from "esbuild";
import { installNodePeers } from "./peers.mjs";
import { emptied, inBench, inWork, once, ours, run } from "./system.mjs";

/** Generates a workload's TypeScript, and strips its types into peers/work/, file by file as `tsc` would. */
export const generateModules = once((workload) => {
  const source = emptied(inWork("ts", workload));
  run(ours(inBench(workload), "--server", "--client", "--language", "ts", "--output", source));
  buildSync({ entryPoints: [`${source}/**/*.ts`], outdir: emptied(inBench("peers/work", workload)), target: "node20" });
});

/** Starts a program of peers/ that prints its port. */
export async function startServer(file, ...args) {
  installNodePeers();
  const child = spawn(process.execPath, [inBench("peers", file), ...args], {
    stdio: ["ignore", "pipe", "inherit"],
    env: { ...process.env, NODE_ENV: "production" },
  });
  const stop = () => child.kill();
  process.once("exit", stop);
  const [port] = await Promise.race([nextEvent(child.stdout, "data"), nextEvent(child, "exit").then(() => [])]);
  if (!port) throw new Error(`${file} ${args.join(" ")} did not start`);
  return { url: `http://127.0.0.1:${Number(port)}`, stop };
}
