// How quickly the compiler refuses IDL past its limits, and how it grows with IDL that is large in one way.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { belowLimits, pastLimits } from "../support/large-idl.mjs";
import { requireProgram } from "../support/peers.mjs";
import { figure, goal, times } from "../support/report.mjs";
import { bestOf } from "../support/rounds.mjs";
import { emptied, inWork, measure, ours } from "../support/system.mjs";

const project = `jobs:
  a:
    inputs: [api.idl]
    outputs: [{ folder: go, parts: [server, client, openapi] }, { folder: ts, language: ts, parts: [server, client] }]
`;

function compiling(idl, status) {
  return () => {
    const cwd = emptied(inWork("limits"));
    writeFileSync(join(cwd, "api.idl"), idl);
    writeFileSync(join(cwd, "gs-http-gen.yaml"), project);
    return measure(["prlimit", `--data=${2 ** 30}`, ...ours()], { cwd, status });
  };
}

export async function compilerLimits(rounds) {
  requireProgram("time");
  const runs = [
    ...Object.entries(pastLimits).map(([name, idl]) => [`past ${name}`, compiling(idl(), 1)]),
    ...Object.entries(belowLimits).flatMap(([name, idl]) =>
      [1, 10].map((size) => [name + size, compiling(idl(size), 0)]),
    ),
  ];
  const best = await bestOf(rounds(2), Object.fromEntries(runs));
  const cell = ({ seconds, megabytes }) => `${figure(seconds)} s, ${figure(megabytes)} MB`;
  const growth = (name, unit) => best[name + 10][unit] / best[name + 1][unit];
  const [past, below] = [Object.keys(pastLimits), Object.keys(belowLimits)];
  return {
    title: "The compiler at its limits",
    rows: [
      ["IDL", "A run", "With ten times the input", "Time grows"],
      ...past.map((name) => [`Too much: ${name}`, cell(best[`past ${name}`]), "", ""]),
      ...below.map((name) => [
        `Many: ${name}`,
        cell(best[name + 1]),
        cell(best[name + 10]),
        times(growth(name, "seconds")),
      ]),
    ],
    goals: [
      goal("The compiler's slowest refusal, to 1 s", Math.max(...past.map((name) => best[`past ${name}`].seconds)), {
        below: 1,
      }),
      goal("Ten times the IDL in one way: time, worst", Math.max(...below.map((name) => growth(name, "seconds"))), {
        below: 12,
      }),
    ],
  };
}
