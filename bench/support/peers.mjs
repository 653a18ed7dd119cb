// Installs the peers, at the versions that peers/package-lock.json and go/go.mod fix.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { inBench, inWork, note, once, run } from "./system.mjs";

export const installNodePeers = once(() => {
  const lock = readFileSync(inBench("peers/package-lock.json"), "utf8");
  const installed = inBench("peers/node_modules/.installed-lock.json");
  if (existsSync(installed) && readFileSync(installed, "utf8") === lock) return;
  note("installing the peers from npm");
  run(["npm", "ci", "--no-audit", "--no-fund"], { cwd: inBench("peers") });
  writeFileSync(installed, lock);
});

/** Gives the path of a generator that go.mod lists as a tool. */
export const goTool = once((name) => {
  note(`building ${name}`);
  const tool = run(["go", "list", "tool"], { cwd: inBench("go") }).match(new RegExp(`^.*/${name}$`, "m"))[0];
  run(["go", "build", "-o", inWork("bin", name), tool], { cwd: inBench("go") });
  return inWork("bin", name);
});

/** `wrk` and GNU `time` are Debian's packages of the same names. */
export const requireProgram = once((name) => {
  const isThere = (program) => !spawnSync(program, ["--version"]).error;
  if (isThere(name)) return;
  if (process.getuid?.() !== 0 || !isThere("apt-get")) throw new Error(`install ${name} with your package manager`);
  note(`installing ${name}`);
  run(["apt-get", "update", "-qq"]);
  run(["apt-get", "install", "-y", "-qq", name]);
});

export function peerVersions() {
  const { dependencies } = JSON.parse(readFileSync(inBench("peers/package.json"), "utf8"));
  const fromNpm = ["@typespec/compiler", "fastify", "hono", "@hono/node-server", "zod"];
  const fromGo = ["ogen-go/ogen", "oapi-codegen/v2", "bytedance/sonic", "goccy/go-json", "go-playground/validator/v10"];
  const goMod = readFileSync(inBench("go/go.mod"), "utf8");
  return [
    ...fromNpm.map((name) => `${name} ${dependencies[name]}`),
    ...fromGo.map((name) => `${name.replace(/\/v\d+$/, "")} ${goMod.match(new RegExp(`/${name} v(\\S+)`))[1]}`),
  ];
}
