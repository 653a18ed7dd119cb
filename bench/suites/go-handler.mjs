// A Go handler that reads, decodes, validates and encodes an order, in process.
import { bodyNames, labelOf, writeBodies } from "../support/bodies.mjs";
import { goProgram } from "../support/go-programs.mjs";
import { figure, goal } from "../support/report.mjs";
import { run } from "../support/system.mjs";

export function goHandler(rounds) {
  const flags = ["-bodies", writeBodies(), "-rounds", `${rounds(100)}`];
  const results = JSON.parse(run([goProgram("handlers"), ...flags, ...bodyNames]));
  const on = (body) => results.filter((result) => result.body === body);
  const goals = bodyNames.flatMap((body) => {
    const [own, ...peers] = on(body);
    const lowest = (unit) => Math.min(...peers.map((peer) => peer[unit]));
    const ogen = peers.find(({ name }) => name === "ogen");
    const work = `Go handler, ${body}`;
    return [
      goal(`${work}: speed, to the fastest peer's`, lowest("microseconds") / own.microseconds, { atLeast: 1 }),
      goal(`${work}: speed, to ogen's`, ogen.microseconds / own.microseconds, { atLeast: 2.5 }),
      goal(`${work}: allocations, to the fewest`, own.allocations / lowest("allocations"), { below: 1 }),
    ];
  });
  const cell = ({ microseconds, allocations }) => `${figure(microseconds)} (${allocations.toLocaleString("en-US")})`;
  return {
    title: "Go handler: µs a call (allocations)",
    rows: [
      ["Handler", "Validates", ...bodyNames.map(labelOf)],
      ...on("small").map(({ name, validates }, index) => [
        name,
        validates ? "yes" : "no",
        ...bodyNames.map((body) => cell(on(body)[index])),
      ]),
    ],
    goals,
  };
}
