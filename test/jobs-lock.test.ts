import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Kvm } from "@nats-io/kv";
import { connect } from "@nats-io/transport-node";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { generateBoth } from "./jobs/support.js";
import { goModuleWithDeps } from "./support/go-deps.js";
import { startNats, withNats } from "./support/nats.js";
import { expectCleanTypeScript, load, must, root, run, sharedScratch, withGo } from "./support/tools.js";

const folder = sharedScratch();
const patiently = { timeout: 40_000 };
let startJobs, createNatsLock;
beforeAll(async () => {
  const [, idl] = /```idl\n([^`]*)/.exec(readFileSync(join(root, "docs/jobs.md"), "utf8"));
  generateBoth(goModuleWithDeps(folder), idl.replace("@every 30s", "@every 1s"));
  for (const name of ["docs.ts", "docs_test.go", "lock_test.go"])
    cpSync(join(root, "test/jobs", name), join(folder, name));
  ({ startJobs } = await load(join(folder, "gen/jobs.ts")));
  ({ createNatsLock } = await load(join(folder, "gen/natslock.ts")));
});

async function connectTo({ url }) {
  const connection = await connect({ servers: url });
  onTestFinished(() => connection.close());
  return connection;
}

const keysOf = async (bucket) => {
  const keys = [];
  for await (const key of await bucket.keys()) keys.push(key);
  return keys.sort();
};

async function outcome(lock, tick) {
  let result = "taken";
  const { busy } = await lock.run("job", new Date(tick), async () => void (result = "ran"));
  return busy ? "busy" : result;
}

withNats("the TypeScript lock", () => {
  test("runs the page's example", async () => {
    expectCleanTypeScript(folder, ["docs.ts"]);
    const { runJobs, calls } = await load(join(folder, "docs.ts"));
    await runJobs(
      await connectTo(await startNats()),
      vi.waitUntil(() => calls.length, patiently),
    );
    expect(calls).toContain("sweep false");
  });

  test("lets one of many win, whatever their clocks say, and keeps one key", async () => {
    const buckets = new Kvm(await connectTo(await startNats()));
    const locks = await Promise.all([1, 2, 3].map(() => createNatsLock(buckets, "b")));
    const start = Date.now();
    for (let tick = start; tick < start + 20; tick++)
      expect((await Promise.all(locks.map((lock) => outcome(lock, tick)))).sort()).toEqual(["ran", "taken", "taken"]);
    expect(await outcome(locks[0], start - 3_600_000)).toBe("taken");
    await expect(outcome(locks[0], start + 3_600_000)).rejects.toThrow("ahead of the NATS server");
    expect(await (await buckets.open("b")).status()).toMatchObject({ values: 2 });
  });

  test("keeps a long run's lease, aborts the run without NATS, and lets another go on", async () => {
    const [nats, start] = [await startNats(), Date.now()];
    const connection = await connectTo(nats);
    const lock = await createNatsLock(new Kvm(connection), "b", { lease: 2000 });
    const other = await createNatsLock(new Kvm(await connectTo(nats)), "b");
    const running = lock.run("job", new Date(start), async (lost) => {
      await sleep(2300);
      expect([await outcome(other, start + 60_000), lost.aborted]).toEqual(["busy", false]);
      await connection.close();
      await vi.waitUntil(() => lost.aborted, patiently);
    });
    await expect(running).rejects.toThrow("lease was lost");
    await expect(outcome(lock, start + 1)).rejects.toThrow(/closed/);
    await vi.waitUntil(async () => (await outcome(other, start + 1)) === "ran", patiently);
  });

  test("refuses what is unfit", async () => {
    const connection = await connectTo(await startNats());
    const buckets = new Kvm(connection);
    await buckets.create("ttl", { ttl: 60_000 });
    await expect(createNatsLock(buckets, "ttl")).rejects.toThrow("has a TTL");
    await expect(createNatsLock(buckets, "b", { lease: 30 })).rejects.toThrow("milliseconds");
    await expect(createNatsLock(connection, "b")).rejects.toThrow("new Kvm");
    const [bucket, lock] = [await buckets.create("b", { history: 3 }), await createNatsLock(buckets, "b")];
    await bucket.put("job", "{}");
    await expect(outcome(lock, 1)).rejects.toThrow("other than a lock");
    await bucket.delete("job");
    expect(await outcome(lock, 1)).toBe("ran");
  });
});

withGo("with Go", () =>
  withNats("the lock", () => {
    const program = join(folder, "suite.test");
    const envOf = ({ url }) => ({ ...process.env, TEST_NATS_URL: url });
    beforeAll(() => {
      const race = must("go", ["env", "CGO_ENABLED"]).trim() === "1" ? ["-race"] : [];
      must("go", ["test", "-c", ...race, "-o", program], folder);
    }, 300_000);

    async function startReplica(nats) {
      const go = spawn(program, ["-test.run=Replica"], { env: envOf(nats) });
      onTestFinished(() => void go.kill());
      let printed = "";
      go.stdout.on("data", (chunk) => (printed += chunk));
      const inGo = () => Array.from(printed.matchAll(/^ran (\d+)\n/gm), ([, tick]) => Number(tick));
      await vi.waitUntil(() => inGo().length, patiently);
      return { go, inGo, printed: () => printed };
    }

    test("passes Go's tests", async () => {
      const flags = ["-test.skip=Replica", "-test.parallel=8", "-test.timeout=1m"];
      expect(run(program, flags, { env: envOf(await startNats()) }).text).toBe("PASS\n");
    });

    test("remembers its ticks when NATS restarts, and Go's runner goes on", async () => {
      const nats = await startNats();
      const { inGo } = await startReplica(nats);
      await nats.stop();
      await nats.start();
      const [lock, restarted] = [await createNatsLock(new Kvm(await connectTo(nats)), "both"), Date.now()];
      const work = vi.fn();
      await lock.run("sweep.carts", new Date(inGo()[0]), work);
      expect(work).not.toHaveBeenCalled();
      await vi.waitUntil(() => inGo().at(-1) > restarted, patiently);
    });

    test("has a Go and a TypeScript runner run each tick once", async () => {
      const nats = await startNats();
      const buckets = new Kvm(await connectTo(nats));
      const { go, inGo, printed } = await startReplica(nats);

      const [inTs, tried, reports] = [[], [], []];
      const lock = await createNatsLock(buckets, "both");
      const watched = { run: (job, tick, work) => (tried.push(Number(tick)), lock.run(job, tick, work)) };
      const jobs = { sendDigest() {}, sweep: ({ tick }) => void inTs.push(Number(tick)) };
      const runner = startJobs(jobs, { lock: watched, onError: (error) => reports.push(error) });
      await vi.waitUntil(() => tried.length >= 4, patiently);
      go.stdin.end();
      expect(await once(go, "close")).toEqual([0, null]);
      const before = inTs.length;
      await vi.waitUntil(() => inTs.length > before, patiently);
      await runner.stop();

      const ran = [...inGo(), ...inTs];
      expect(new Set(ran).size).toBe(ran.length);
      // On a crowded machine a run may last until the next tick.
      expect(reports.filter(({ kind }) => kind !== "busy" && kind !== "missed")).toEqual([]);
      expect(printed()).not.toContain("lock failed");
      expect(tried.filter((tick) => !ran.includes(tick) && !reports.some((each) => +each.tick === tick))).toEqual([]);
      expect((await keysOf(await buckets.open("both"))).filter((key) => key !== "send_digest")).toEqual([
        "_clock",
        "sweep.carts",
      ]);
    });
  }),
);
