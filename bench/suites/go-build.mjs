// The size of the Go for 1,000 rpcs, and the time that `go build` takes over it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { requireProgram } from "../support/peers.mjs";
import { figure, goal } from "../support/report.mjs";
import { bestOf } from "../support/rounds.mjs";
import { ogen, ourCompilers, textIn } from "../support/scale.mjs";
import { emptied, inBench, measure, run } from "../support/system.mjs";

function built(name, { command, verify }) {
  const cwd = emptied(inBench("go/generated", `scale-${name}`));
  run(command(cwd), { cwd });
  verify(cwd);
  const text = textIn(cwd, ".go");
  const imports = run(["go", "list", "-f", '{{join .Imports " "}}'], { cwd }).trim().split(" ");
  run(["go", "build", ...imports], { cwd });
  return () => {
    // A changed file makes Go compile this package again, and only this one.
    writeFileSync(join(cwd, "round.go"), `${text.match(/^package \w+/m)[0]}\n\nconst Round = ${Date.now()}\n`);
    return { ...measure(["go", "build"], { cwd }), lines: text.split("\n").length - 1 };
  };
}

export async function goBuild(rounds) {
  requireProgram("time");
  const contenders = { "gs-http-gen": built("ours", ourCompilers(200).Go), ogen: built("ogen", ogen(200)) };
  const best = await bestOf(rounds(2), contenders);
  const own = best["gs-http-gen"];
  return {
    title: "Building the Go for 1,000 rpcs",
    rows: [
      ["Generator", "Lines", "Seconds", "MB"],
      ...Object.entries(best).map(([name, { lines, seconds, megabytes }]) => [
        name,
        ...[lines, seconds, megabytes].map(figure),
      ]),
    ],
    goals: [
      goal("Go for 1,000 rpcs: lines, to 150,000", own.lines / 150_000, { below: 1 }),
      goal("Go for 1,000 rpcs: `go build` time, to ogen's", own.seconds / best.ogen.seconds, { below: 0.25 }),
    ],
  };
}
