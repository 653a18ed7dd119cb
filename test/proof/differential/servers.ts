// Builds servers from generated code, and starts each as a process of its own on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, expect } from "vitest";
import { formatDiagnostic, generate } from "../../../src/index.js";
import { cliPath, goModule, must, writeFiles } from "../../support/tools.js";

const stoppers = [];
afterAll(() => Promise.all(stoppers.map((stop) => stop())));

/** Gives the ports in the first line that the process prints. It lasts as long as the test file. */
function start(command, args, portPattern = /\d+/g) {
  const child = spawn(command, args);
  const closed = once(child, "close");
  stoppers.push(() => child.kill("SIGKILL") && closed);
  let log = "";
  child.stderr.on("data", (chunk) => (log = (log + chunk).slice(-2000)));
  return new Promise((resolve, reject) => {
    child.stdout.once("data", (line) => resolve(String(line).match(portPattern).map(Number)));
    closed.then(() => reject(new Error(`the server did not start: ${log}`)), reject);
  });
}

function writeGenerated(folder, model, language) {
  const { files, diagnostics } = generate(model, { language });
  expect(diagnostics.filter(({ severity }) => severity === "error").map((each) => formatDiagnostic(each))).toEqual([]);
  writeFiles(folder, Object.fromEntries(files.map(({ path, content }) => [path, content])));
}

/** Gives a port for each model. `handlersOf` gives a file of the generated package, with `func Serve() http.Handler`. */
export function startGo(folder, models, handlersOf) {
  for (const [index, model] of models.entries()) {
    writeGenerated(join(folder, `go${index}`), model, "go");
    writeFiles(folder, { [`go${index}/handlers.go`]: handlersOf(model) });
  }
  const main = `package main
import ("fmt"; "net"; "net/http"; ${models.map((_, index) => `go${index} "suite/go${index}"`).join("; ")})
func serve(handler http.Handler) int {
  listener, err := net.Listen("tcp", "127.0.0.1:0")
  if err != nil { panic(err) }
  go http.Serve(listener, handler)
  return listener.Addr().(*net.TCPAddr).Port
}
func main() {
  fmt.Println(${models.map((_, index) => `serve(go${index}.Serve())`).join(", ")})
  select {}
}`;
  writeFiles(folder, { "go.mod": goModule, "main.go": main });
  must("go", ["build", "-o", "server", "."], folder);
  return start(join(folder, "server"), []);
}

/** Gives a port for each model. `handlersOf` gives a module beside the generated ones, which exports a `listener`. */
export function startTypeScript(folder, models, handlersOf) {
  for (const [index, model] of models.entries()) {
    writeGenerated(join(folder, `ts${index}`), model, "ts");
    writeFiles(folder, { [`ts${index}/handlers.ts`]: handlersOf(model) });
  }
  const main = `import { once } from "node:events";
import { createServer } from "node:http";
${models.map((_, index) => `import { listener as ts${index} } from "./ts${index}/handlers.js";`).join("\n")}
async function serve(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server.address().port;
}
console.log([${models.map((_, index) => `await serve(ts${index})`).join(", ")}].join(" "));`;
  writeFiles(folder, { "main.ts": main });
  const outfile = join(folder, "server.mjs");
  buildSync({ entryPoints: [join(folder, "main.ts")], outfile, bundle: true, format: "esm", platform: "node" });
  return start(process.execPath, [outfile]);
}

export async function startMock(idlPath, dialect) {
  const args = [cliPath, "mock", idlPath, "--dialect", `${dialect}`, "--port", "0", "--quiet"];
  const [port] = await start(process.execPath, args, /(?<=127\.0\.0\.1:)\d+/g);
  return port;
}
