// Builds a suite's server from generated code and starts it on a free loopback port.
import { spawn } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { exec, generate, must, projectTool } from "./tools.mjs";

const echoes = (suite) => [...readFileSync(join(suite, "api.idl"), "utf8").matchAll(/^rpc (\w+)\((\w+)\) \2 \{/gm)];

function buildGo(suite, dir) {
  mkdirSync(join(dir, "proto"));
  must(generate(["--server", "--output", join(dir, "proto")], suite));
  const handlers = readFileSync(join(suite, "handlers.go"), "utf8");
  const method = handlers.includes("InitRouter")
    ? (type) => `*proto.${type} { return r }`
    : (type) => `(*proto.${type}, error) { return r, nil }`;
  const methods = echoes(suite).map(
    ([, name, type]) => `func (service) ${name}(_ context.Context, r *proto.${type}) ${method(type)}`,
  );
  writeFileSync(join(dir, "go.mod"), "module suite\n\ngo 1.24\n");
  writeFileSync(join(dir, "handlers.go"), handlers);
  writeFileSync(
    join(dir, "main.go"),
    `package main
import ("context"; "fmt"; "net"; "net/http"; "suite/proto")
type service struct{}
${methods.join("\n")}
func main() {
  h := handler()
  l, err := net.Listen("tcp", "127.0.0.1:0")
  if err != nil { panic(err) }
  fmt.Println(l.Addr().(*net.TCPAddr).Port)
  panic(http.Serve(l, h))
}`,
  );
  must(exec("go", ["build", "-o", "server", "."], dir));
  return [join(dir, "server")];
}

const listeners = {
  "ts-node": `import { createListener } from "./gen/node.js";
const listener = createListener(service, options);`,
  "ts-fetch": `import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createHandler } from "./gen/server.js";
const handler = createHandler(service, options);
const listener = async (req, res) => {
  const gone = new AbortController();
  res.on("close", () => res.writableFinished || gone.abort());
  const headers = Object.entries(req.headersDistinct).flatMap(([name, all]) => all.map((value) => [name, value]));
  const body = ["GET", "HEAD"].includes(req.method) ? null : req.iterator({ destroyOnReturn: false });
  const reply = await handler(new Request("http://localhost" + req.url, { method: req.method, headers, body, duplex: "half", signal: gone.signal }));
  res.writeHead(reply.status, [...reply.headers].flat());
  reply.body ? await pipeline(Readable.fromWeb(reply.body), res).catch(() => {}) : res.end();
};`,
};

function buildTs(suite, dir, target) {
  must(generate(["--language", "ts", "--server", "--output", join(dir, "gen")], suite));
  const methods = echoes(suite).map(([, name]) => `${name[0].toLowerCase()}${name.slice(1)}: async (r) => r,`);
  copyFileSync(join(suite, "handlers.ts"), join(dir, "handlers.ts"));
  writeFileSync(
    join(dir, "main.ts"),
    `import { createServer } from "node:http";
import { handlers, options } from "./handlers.js";
const service = { ${methods.join(" ")} ...handlers };
${listeners[target]}
const server = createServer(listener).listen(0, "127.0.0.1", () => console.log(String(server.address().port)));`,
  );
  const out = join(dir, "server.mjs");
  must(
    projectTool("esbuild", [join(dir, "main.ts"), "--bundle", "--platform=node", "--format=esm", `--outfile=${out}`]),
  );
  return [process.execPath, out];
}

export async function startServer(suite, target, dir) {
  if (target !== "go" && !listeners[target]) throw new Error(`no such server: ${target}`);
  const [command, ...args] = target === "go" ? buildGo(suite, dir) : buildTs(suite, dir, target);
  const child = spawn(command, args);
  let log = "";
  child.stderr.on("data", (chunk) => (log = (log + chunk).slice(-2000)));
  const port = await new Promise((resolve, reject) => {
    child.stdout.once("data", (line) => resolve(parseInt(line)));
    child.once("close", () => reject(new Error(`the server did not start: ${log}`)));
  });
  return { port, stop: () => child.kill("SIGKILL") };
}
