// Runs the seeds of the fuzz tests that lie beside the Go runtimes. A long run fuzzes each for five minutes.
import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { goModuleWithDeps } from "../support/go-deps.js";
import { isLong } from "../support/proof.js";
import { must, root, scratch, withGo } from "../support/tools.js";

const runtimes = ["go", "config/go", "grpc/go"].map((target) => join(root, "src/targets", target, "runtime"));

const fuzzTests = runtimes
  .flatMap((runtime) => readdirSync(runtime).map((name) => join(runtime, name)))
  .filter((path) => path.endsWith("_test.go"))
  .flatMap((path) => readFileSync(path, "utf8").match(/(?<=^func )Fuzz\w+/gm) ?? []);

/** A feature's runtime is a part of the core's package. The protobuf reader builds without gRPC, which is large. */
function joinedRuntimes(): string {
  const folder = scratch();
  for (const runtime of runtimes)
    cpSync(runtime, folder, { recursive: true, filter: (path) => !/\bgrpc_\w+\.go$/.test(path) });
  return goModuleWithDeps(folder);
}

withGo("the fuzz tests of the Go runtimes", () => {
  test("pass on their seeds", () => {
    const output = must("go", ["test", "-vet=off", "-count=1", "-v", "-run=^Fuzz"], joinedRuntimes());
    expect(output.match(/(?<=^--- PASS: )\w+/gm).sort()).toEqual(fuzzTests.toSorted());
  });

  test.each(isLong ? fuzzTests : [])("%s finds nothing in five minutes", async (name) => {
    const cwd = joinedRuntimes();
    const flags = ["-run=^$", `-fuzz=^${name}$`, "-fuzztime=5m", "-fuzzminimizetime=500x"];
    const { stdout, stderr } = await promisify(execFile)("go", ["test", ...flags], { cwd }).catch((failure) => failure);
    // The folder is removed after the test, so the input that failed goes into the message.
    const path = /Failing input written to (\S+)/.exec(stdout)?.[1];
    expect(stdout, stderr + (path ? readFileSync(join(cwd, path), "utf8") : "")).toMatch(/^ok /m);
    process.stderr.write(`${name}: ${stdout.match(/(?<=execs: )\d+/g).at(-1)} inputs\n`);
  });
});
