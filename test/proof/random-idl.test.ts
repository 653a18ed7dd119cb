import { expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { modelOf } from "../support/model.js";
import { isLong, seed } from "../support/proof.js";
import { scratch, withGo } from "../support/tools.js";
import {
  compileOrPrune,
  expectNoBreakWithItself,
  expectSoundDocuments,
  expectStableFormat,
} from "./random-idl/judge.js";
import { randomProject, sourcesOf } from "./random-idl/project.js";
import { shrunk } from "./random-idl/shrunk.js";
import { GoToolchain, TypeScriptToolchain, type Batch } from "./random-idl/toolchains.js";

// A project is named after its seed: `SEED=7 PROJECTS=1` repeats p7, and prints its sources if it fails.
const count = Number(process.env.PROJECTS ?? (isLong ? 2000 : 10));
const batchSize = 100;

withGo("random IDL", () => {
  // It keeps the libraries that it has parsed.
  const typeScript = new TypeScriptToolchain();

  test("what once failed is accepted, and passes every check", async () => {
    const [inGo, inTypeScript]: Batch[] = [new Map(), new Map()];
    for (const [name, content] of Object.entries(shrunk)) {
      const [model, source] = [modelOf(content), { path: "api.idl", content }];
      const options = { server: true, client: true, grpc: !!model.grpc };
      inGo.set(name, generate(model, options).files);
      inTypeScript.set(name, generate(model, { ...options, language: "ts" }).files);
      expectSoundDocuments(model, [source], 0);
      expectNoBreakWithItself(model, [source]);
      await expectStableFormat(source);
    }
    expect([...inGo, ...inTypeScript].filter(([, files]) => !files.length)).toEqual([]);
    expect([...new GoToolchain(scratch()).check(inGo), ...typeScript.check(inTypeScript)]).toEqual([]);
  });

  test("a project is refused at a place, or builds in both languages; it formats once and for all, and does not break itself", async () => {
    const go = new GoToolchain(scratch());
    const tally = { accepted: 0, refused: 0, built: 0, lines: 0, config: 0, event: 0, cron: 0, grpc: 0 };
    const faults: string[] = [];

    for (let done = 0; done < count; done += batchSize) {
      const [inGo, inTypeScript]: Batch[] = [new Map(), new Map()];
      const found: string[] = [];
      for (let own = seed + done; own < seed + Math.min(count, done + batchSize); own++) {
        const project = randomProject(own);
        try {
          const { refusals, accepted } = compileOrPrune(project);
          tally[refusals.length ? "refused" : "accepted"]++;
          if (accepted) {
            const { model, sources } = accepted;
            inGo.set(`p${own}`, accepted.go);
            inTypeScript.set(`p${own}`, accepted.ts);
            const lines = sources.flatMap(({ content }) => content.split("\n")).length;
            const features = {
              config: model.configs[0],
              event: model.events[0],
              cron: model.crons[0],
              grpc: model.grpc,
            };
            for (const [feature, isUsed] of Object.entries(features)) if (isUsed) tally[feature]++;
            tally.built++;
            tally.lines += lines;
            expectSoundDocuments(model, sources, own);
            expectNoBreakWithItself(model, sources);
          }
          for (const source of sourcesOf(project)) if (source.path.endsWith(".idl")) await expectStableFormat(source);
        } catch (error) {
          found.push(`p${own}: ${error.stack}\n${JSON.stringify([error.actual, error.expected])}`);
        }
      }
      if (inGo.size) found.push(...go.check(inGo), ...typeScript.check(inTypeScript));
      faults.push(...found);
      if (isLong) process.stderr.write([...found, `${JSON.stringify(tally)}\n`].join("\n"));
    }

    const sources = count === 1 ? sourcesOf(randomProject(seed)) : [];
    expect(faults, sources.map(({ path, content }) => `--- ${path}\n${content}`).join("")).toEqual([]);
    // A generator whose projects are all refused would prove nothing.
    if (count >= 10) expect(tally.accepted).toBeGreaterThan(count / 3);
  });
});
