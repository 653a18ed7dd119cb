import { existsSync } from "node:fs";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { isLong } from "../support/proof.js";
import { hasGo, needs, sharedScratch } from "../support/tools.js";
import { acceptedRequests, form, list, parts, refusedRequests, refusedResponses } from "./wire/inputs.mjs";
import { buildPeers, measureRequest, measureResponse, post, startPeer } from "./wire/peers.mjs";

/** In MB, of the whole process and without any cap that would make its collector work harder. */
const maxPeak = 1000;
const chosen = (cases) => cases.filter(([, , , slow]) => isLong || !slow);

needs("Go on Linux", hasGo && existsSync("/proc/self/status"))("limits", () => {
  const folder = sharedScratch();
  beforeAll(() => buildPeers(folder));

  async function serve(kind, options?) {
    const peer = startPeer(folder, kind);
    onTestFinished(peer.stop);
    const url = await peer.serve(options);
    return (request) => post(url, request);
  }

  describe.each(["Go", "Node"])("%s", (kind) => {
    test.each(chosen(refusedRequests))("a server refuses: %s", async (_, build, refusal) => {
      const { answer, peak } = await measureRequest(folder, kind, build());
      expect(answer).toMatchObject(refusal);
      expect(peak).toBeLessThan(maxPeak);
    });

    test.each(chosen(refusedResponses))("a client refuses: %s", async (_, build, outcome) => {
      const { answer, peak } = await measureResponse(folder, kind, build());
      expect(answer).toBe(outcome);
      expect(peak).toBeLessThan(maxPeak);
    });

    if (isLong) {
      test.each(acceptedRequests)("a server takes the most that it allows: %s", async (_, build, count) => {
        const { answer, peak } = await measureRequest(folder, kind, build(count));
        expect(answer).toEqual({ status: 204 });
        expect(peak).toBeLessThan(maxPeak);
      });
    } else {
      test("a server takes a hundredth of each costly request", async () => {
        const send = await serve(kind);
        for (const [name, build, count] of acceptedRequests)
          expect(await send(build(count / 100)), name).toEqual({ status: 204 });
      });
    }

    test("brackets in a string are no nesting, in a large body either", async () => {
      const send = await serve(kind);
      const texts = ["\\", `"${"[{".repeat(2 ** 19)}`];
      expect(await send({ body: JSON.stringify({ texts }) })).toEqual({ status: 204 });
    });

    test("unique finds a repeat among structs, however it is spelt", async () => {
      const send = await serve(kind);
      const distinct = Array.from({ length: 1000 }, (_, n) => `{"n":${n}}`);
      expect(await send(list("distinct", [...distinct, "{}"]))).toMatchObject({ errors: [{ field: "distinct" }] });
    });

    test("the decoded size is the estimate that the manual gives", async () => {
      const maxDecodedSize = 100_000;
      const send = await serve(kind, { maxDecodedSize });
      // Mixed has 15 lists, 3 maps and 2 other fields.
      const room = maxDecodedSize - (15 * 32 + 3 * 64 + 2 * 16);
      for (const [field, item, size] of [
        ["wide", "{}", 50 * 16],
        ["wide", '{"f0":"sent","f1":null}', 50 * 16],
        ["stuffed", "{}", 2 * 16 + 1000],
        ["hollow", '{"a":{}}', 2 * 64 + 32 + 256],
        ["outer", "{}", 2 * (16 + 8 * 16)],
        ["outer", '{"eight":{}}', 2 * (16 + 8 * 16)],
        ["either", '{"n":1}', 2 * 16 + 8 * 16],
        ["either", '{"eight":{}}', 2 * 16 + 2 * 8 * 16],
        ["maps", '{"a":{},"b":{}}', 384 + 2 * 8 * 16],
        ["free", '{"a":[{}]}', 384],
      ]) {
        const statusOf = async (count) => (await send(list(field, Array(count).fill(item)))).status;
        const most = Math.floor(room / size);
        expect([await statusOf(most), await statusOf(most + 1)], `${field} ${item}`).toEqual([204, 413]);
      }
      const wide = (count) => form(Array.from({ length: count }, (_, index) => `wide[${index}].f0=x`).join("&"));
      expect([(await send(wide(124))).status, (await send(wide(125))).status]).toEqual([204, 413]);
      // Only the last of a repeated key counts.
      expect(await send({ body: `{"wide":[${Array(200).fill("{}")}],"wide":[]}` })).toEqual({ status: 204 });
    });

    test("the limit on keys counts parts too, and no empty field", async () => {
      const send = await serve(kind, { maxFormKeys: 2 });
      const statuses = [];
      for (const request of [form("&texts=a&&other&"), form("texts=a&texts=b&other"), parts(2), parts(3)])
        statuses.push((await send(request)).status);
      expect(statuses).toEqual([204, 413, 204, 413]);
    });
  });
});
