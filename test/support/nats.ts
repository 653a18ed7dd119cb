import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { freePort, goProgram, needs, scratch } from "./tools.js";

const natsServer = goProgram("nats-server");
export const withNats = needs("nats-server", natsServer);

/** Runs a server with JetStream on loopback until the test ends. `start` after `stop` keeps its port and its store. */
export async function startNats() {
  const port = await freePort();
  const args = ["--addr", "127.0.0.1", "--port", port, "--jetstream", "--store_dir", scratch()];
  let child;
  const start = () =>
    new Promise((resolve, reject) => {
      let log = "";
      child = spawn(natsServer, args).on("exit", () => reject(new Error(log)));
      child.stderr.on("data", (chunk) => (log += chunk).includes("Server is ready") && resolve());
    });
  const stop = async (signal = "SIGTERM") => {
    if (child.exitCode === null && child.kill(signal)) await once(child, "exit");
  };
  onTestFinished(() => stop("SIGKILL"));
  await start();
  return { url: `nats://127.0.0.1:${port}`, start, stop };
}
