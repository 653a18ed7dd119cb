// Builds and drives peer.go and peer.ts, for the tests of limits and load, and for the benchmark. It needs Linux's /proc.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "../../..");

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const largeTypes = `
type Wide { ${lines(50, (index) => `string f${index}`)} }
type Stuffed { int n; string text = "${"x".repeat(1000)}" }
enum Big { ${lines(5000, (index) => `M${index} = ${index}`)} }
`;

export function buildPeers(folder) {
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
  mkdirSync(join(folder, "tmp"), { recursive: true });
  for (const name of ["api.idl", "peer.go", "peer.ts"]) cpSync(join(here, name), join(folder, name));
  writeFileSync(join(folder, "large.idl"), largeTypes);
  writeFileSync(join(folder, "go.mod"), "module suite\n\ngo 1.24\n");
  const generate = [join(root, "dist/cli.cjs"), "--no-format", "--server", "--client"];
  run(process.execPath, ...generate, "--output", "proto");
  run(process.execPath, ...generate, "--output", "gen", "--language", "ts");
  run("go", "build", "-buildvcs=false", "-o", "peer", ".");
  const [entryPoints, outfile] = [[join(folder, "peer.ts")], join(folder, "peer.mjs")];
  const nodePaths = [join(root, "node_modules")];
  buildSync({ entryPoints, outfile, nodePaths, bundle: true, format: "esm", platform: "node", target: "node20" });
}

/** `kind` is Go, Node or Fetch. A peer ends by itself when its input does. */
export function startPeer(folder, kind) {
  const [command, ...args] = kind === "Go" ? [join(folder, "peer")] : [process.execPath, "--expose-gc", "peer.mjs"];
  const env = { ...process.env, TMPDIR: join(folder, "tmp"), NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(command, args, { cwd: folder, env, stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  // A peer that has ended is reported when its answer is read.
  child.stdin.on("error", () => {});

  async function ask(what, more = {}) {
    child.stdin.write(`${JSON.stringify({ do: what, ...more })}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error(`the ${kind} peer has ended`);
    return JSON.parse(value);
  }

  return {
    ask,
    serve: async (options) => `http://127.0.0.1:${await ask("serve", { ...options, asFetch: kind === "Fetch" })}`,
    /** `tasks` are goroutines, or timers. `files` are descriptors, of sockets and temporary files too. `peak` is in MB. */
    state: async () => ({
      ...(await ask("state")),
      files: readdirSync(`/proc/${child.pid}/fd`).length,
      peak: (/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1] * 1024) / 1e6,
    }),
    stop: () => void child.kill("SIGKILL"),
  };
}

/** Gives the status and the problem, which may come before the body has gone. */
export function post(url, { path = "/take", type = "application/json", body, isChunked }) {
  return new Promise((resolve, reject) => {
    const length = isChunked ? { "transfer-encoding": "chunked" } : { "content-length": Buffer.byteLength(body) };
    const headers = { "content-type": type, connection: "keep-alive", ...length };
    const sending = request(url + path, { method: "POST", headers, agent: false }, (response) => {
      response.toArray().then((chunks) => {
        sending.destroy();
        resolve({ status: response.statusCode, ...JSON.parse(Buffer.concat(chunks).toString() || "{}") });
      }, reject);
    });
    sending.on("error", reject).end(body);
  });
}

/** The answer of a fresh server, with the CPU time (ms) and the peak memory (MB) that it took, and its memory before. */
export async function measureRequest(folder, kind, sent, options) {
  const peer = startPeer(folder, kind);
  try {
    const url = await peer.serve(options);
    await post(url, { body: "{}" });
    return await measured(peer, () => post(url, sent));
  } finally {
    peer.stop();
  }
}

/** The same for a fresh client that gets this answer. */
export async function measureResponse(folder, kind, { rpc, body }) {
  const type = rpc === "ticks" ? "text/event-stream" : "application/json";
  const server = createServer((_, response) => response.writeHead(200, { "content-type": type }).end(body));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const peer = startPeer(folder, kind);
  try {
    return await measured(peer, async () => {
      await peer.ask("start", { rpc, count: 1, url: `http://127.0.0.1:${server.address().port}` });
      return (await peer.ask("outcomes"))[0];
    });
  } finally {
    peer.stop();
    server.close().closeAllConnections();
  }
}

async function measured(peer, work) {
  const before = await peer.state();
  const answer = await work();
  const { cpu, peak } = await peer.state();
  return { answer, cpu: cpu - before.cpu, peak, idle: before.peak };
}
