// What a fresh process spends on one message: past each limit, and at a tenth and all of what the limits allow.
import assert from "node:assert/strict";
import { acceptedRequests, refusedRequests, refusedResponses } from "../../test/proof/wire/inputs.mjs";
import { buildPeers, measureRequest, measureResponse } from "../../test/proof/wire/peers.mjs";
import { figure, goal } from "../support/report.mjs";
import { emptied, inWork } from "../support/system.mjs";

const kinds = ["Go", "Node"];

/** For each kind, the least CPU time and the highest peak. */
async function inBoth(rounds, measure, check) {
  const results = [];
  for (const kind of kinds) {
    const all = [];
    for (let round = 0; round < rounds; round++) all.push(await measure(kind));
    for (const { answer } of all) check(answer);
    results.push({ cpu: Math.min(...all.map(({ cpu }) => cpu)), peak: Math.max(...all.map(({ peak }) => peak)) });
  }
  return results;
}

export async function wireLimits(rounds) {
  const folder = emptied(inWork("wire-limits"));
  buildPeers(folder);
  const serving = (request, status) =>
    inBoth(
      rounds(3),
      (kind) => measureRequest(folder, kind, request),
      (answer) => assert.equal(answer.status, status, answer.detail),
    );

  const [refused, accepted] = [[], []];
  for (const [name, build, { status }] of refusedRequests) refused.push([name, await serving(build(), status)]);
  for (const [name, build, outcome] of refusedResponses) {
    const response = build();
    const measure = (kind) => measureResponse(folder, kind, response);
    refused.push([`Client: ${name}`, await inBoth(rounds(3), measure, (answer) => assert.equal(answer, outcome))]);
  }
  for (const [name, build, count] of acceptedRequests)
    accepted.push([
      `${name} (${figure(count)})`,
      await serving(build(count / 10), 204),
      await serving(build(count), 204),
    ]);

  const row = ([name, ...sizes]) => [
    name,
    ...kinds.flatMap((_, kind) =>
      ["cpu", "peak"].map((what) => sizes.map((results) => figure(Math.round(results[kind][what]))).join(" → ")),
    ),
  ];
  const most = (cases, value) => Math.max(...cases.map(([, ...sizes]) => value(...sizes)));
  return {
    title: "One message to a fresh process: CPU time and peak memory",
    rows: [
      ["Past a limit", "Go: ms", "MB", "TypeScript: ms", "MB"],
      ...refused.map(row),
      ["**Below: 1× → 10× (its count)**", "", "", "", ""],
      ...accepted.map(row),
    ],
    goals: ["Go", "TypeScript"].flatMap((language, kind) => [
      goal(`Limits in ${language}: the slowest refusal, to 1 s`, most(refused, (results) => results[kind].cpu) / 1000, {
        below: 1,
      }),
      goal(
        `Limits in ${language}: the highest peak, to 1 GB`,
        most([...refused, ...accepted], (...sizes) => sizes.at(-1)[kind].peak) / 1000,
        { below: 1 },
      ),
      goal(
        `Limits in ${language}: the steepest time at 10×`,
        most(accepted, (small, large) => large[kind].cpu / small[kind].cpu),
        { below: 20 },
      ),
    ]),
  };
}
