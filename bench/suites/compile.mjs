// Whole runs of the compiler beside its peers, and how they grow with the input.
import { requireProgram } from "../support/peers.mjs";
import { figure, goal, times } from "../support/report.mjs";
import { bestOf } from "../support/rounds.mjs";
import { oapiCodegen, ogen, ourCompilers, typeSpec } from "../support/scale.mjs";
import { emptied, inWork, measure } from "../support/system.mjs";

/** Every run starts with an empty folder, so that it has all of its files to write. */
function timed({ command, verify }) {
  return (round) => {
    const output = emptied(inWork("compiled"));
    const figures = measure(command(output), { cwd: output });
    if (round === 0) verify(output);
    return figures;
  };
}

const timedAll = (compilers, suffix = "") =>
  Object.fromEntries(Object.entries(compilers).map(([name, each]) => [name + suffix, timed(each)]));

const targets = ["Go", "TypeScript", "OpenAPI"];

export async function compile(rounds) {
  requireProgram("time");
  const peers = { TypeSpec: typeSpec(200), "oapi-codegen": oapiCodegen(200), ogen: ogen(200) };
  const best = await bestOf(rounds(7), timedAll({ ...ourCompilers(200), ...peers }));
  const speed = (name) => best.TypeSpec.seconds / best[name].seconds;
  return {
    title: "Compiling 1,000 rpcs",
    rows: [
      ["Compiler", "Seconds", "MB", "Speed, to TypeSpec's"],
      ...Object.entries(best).map(([name, { seconds, megabytes }]) => [
        name in peers ? `${name} to ${name === "TypeSpec" ? "OpenAPI" : "Go"}` : `gs-http-gen to ${name}`,
        figure(seconds),
        figure(megabytes),
        times(speed(name)),
      ]),
    ],
    goals: targets.flatMap((name) => [
      goal(`Compile to ${name}: speed, to TypeSpec's`, speed(name), { atLeast: 8 }),
      goal(`Compile to ${name}: memory, to TypeSpec's`, best[name].megabytes / best.TypeSpec.megabytes, { below: 0.5 }),
    ]),
  };
}

export async function scaling(rounds) {
  requireProgram("time");
  const node = () => measure([process.execPath, "-e", "0"]);
  const best = {
    ...(await bestOf(rounds(30), { node, ...timedAll(ourCompilers(2), 2) })),
    ...(await bestOf(rounds(4), { ...timedAll(ourCompilers(200), 200), ...timedAll(ourCompilers(2000), 2000) })),
  };
  const cell = ({ seconds, megabytes }) => `${figure(seconds)} s, ${figure(megabytes)} MB`;
  const worst = (ratioOf) => Math.max(...targets.map(ratioOf));
  const growth = (unit) => worst((name) => best[name + 2000][unit] / best[name + 200][unit]);
  const start = worst((name) => best[name + 2].seconds / best.node.seconds);
  return {
    title: "Small and large inputs",
    rows: [
      ["Target", "10 rpcs", "1,000 rpcs", "10,000 rpcs"],
      ...targets.map((name) => [name, ...[2, 200, 2000].map((size) => cell(best[name + size]))]),
      ["`node -e 0`", cell(best.node), "", ""],
    ],
    goals: [
      goal("Ten times the input: time, worst target", growth("seconds"), { below: 10 }),
      goal("Ten times the input: memory, worst target", growth("megabytes"), { below: 10 }),
      goal("10 rpcs: time, to `node -e 0`, worst target", start, { below: 2 }),
    ],
  };
}
