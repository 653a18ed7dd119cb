// Runs the benchmark, and prints its tables as Markdown. docs/performance.md gives the method.
import { mkdirSync } from "node:fs";
import { cpus } from "node:os";
import { InvalidArgumentError, program, Argument } from "commander";
import { compile, scaling } from "./suites/compile.mjs";
import { compilerLimits } from "./suites/compiler-limits.mjs";
import { editing } from "./suites/editing.mjs";
import { goBuild } from "./suites/go-build.mjs";
import { goHandler } from "./suites/go-handler.mjs";
import { streams } from "./suites/streams.mjs";
import { tsServer } from "./suites/ts-server.mjs";
import { wireLimits } from "./suites/wire-limits.mjs";
import { peerVersions } from "./support/peers.mjs";
import { table } from "./support/report.mjs";
import { inWork, note, run } from "./support/system.mjs";

const suites = {
  compile,
  scaling,
  editing,
  "compiler-limits": compilerLimits,
  "go-handler": goHandler,
  "ts-server": tsServer,
  streams,
  "go-build": goBuild,
  "wire-limits": wireLimits,
};

function positive(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

program
  .name("npm run bench --")
  .addArgument(new Argument("[suites...]", "the suites to run (default: all)").choices(Object.keys(suites)))
  .option("--rounds <count>", "the rounds of every measurement, in place of its own number", positive)
  .parse();

mkdirSync(inWork(), { recursive: true });
const goals = [];
for (const name of program.args.length ? program.args : Object.keys(suites)) {
  note(`running ${name}`);
  const result = await suites[name]((usual) => program.opts().rounds ?? usual);
  console.log(`### ${result.title}\n\n${table(result.rows)}\n`);
  goals.push(...result.goals);
}
console.log(`### Ratios\n\n${table([["Work", "Ratio", "Goal", ""], ...goals])}\n`);
const tools = [`Node ${process.versions.node}`, `Go ${run(["go", "env", "GOVERSION"]).trim().slice("go".length)}`];
console.log(`${cpus().length} cores of ${cpus()[0].model}; ${[...tools, ...peerVersions()].join(", ")}.`);
