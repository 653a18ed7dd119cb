import { expect, onTestFinished, test } from "vitest";
import { modelOf } from "../support/model.js";
import { isLong, seed } from "../support/proof.js";
import { scratch, withGo } from "../support/tools.js";
import { bytesOf, Connection } from "./differential/connection.js";
import { Dice } from "./differential/dice.js";
import { readsOf, verdictOf } from "./differential/rule-reference.js";
import { declarations, optionalOf, scalarTypes, subject, valueTypes } from "./differential/rule-subjects.js";
import { constDeclarations, quoteForIdl, RuleMaker, textOf } from "./differential/rule-trees.js";
import { startGo, startTypeScript } from "./differential/servers.js";

// A request has a field for each rule of its batch, and the answer names those that fail.
const batchSize = 50;
const [batchCount, rounds] = isLong ? [80, 100] : [4, 30];

/** A rule on a struct, on a value, or on each element of a list. */
function ruleOf(dice, name) {
  const isEach = dice.chance(0.1);
  const plain = isEach ? dice.pick(scalarTypes) : dice.chance(0.7) ? subject : dice.pick(valueTypes);
  const type = dice.chance(plain === subject ? 0.1 : 0.5) ? optionalOf(plain) : plain;
  const tree = new RuleMaker(dice, type).condition(dice.between(0, 3));
  const notes = [...type.notes, `${isEach ? "validate_each" : "validate"}=${quoteForIdl(textOf(tree))}`];
  // On a long text, a random pattern can backtrack for hours in JavaScript.
  const shortText = /match\(|regexp\(/.test(textOf(tree));
  const needs = { fields: new Set(readsOf(tree).flatMap(({ path }) => path)), shortText };
  return {
    tree,
    field: isEach ? `${name}[0]` : name,
    line: `${isEach ? `list<${type.idl}>` : type.idl} ${name} (${notes.join(", ")})`,
    draw() {
      const { value, json } = type.make(dice, needs);
      return { value, member: `"${name}":${isEach ? `[${json}]` : json}` };
    },
  };
}

/** Rules that TypeScript once took to hold for these values: NaN equals nothing, and an astral character has no inside. */
const found = {
  idl: `type Found { float nan (validate="$ * $ * 0 in [$ * $ * 0]"); string astral (validate="match($, '\\\\B')") }
rpc CheckFound(Found) { route="POST /found" }`,
  request: { method: "POST", target: "/found", headers: [], body: bytesOf('{"nan":1e308,"astral":"a😀a"}') },
};

function idlOf(batches) {
  const rpcs = batches.map(
    (rules, at) => `type Batch${at} {\n${rules.map(({ line }) => line).join("\n")}\n}
rpc Check${at}(Batch${at}) { route="POST /${at}" }`,
  );
  return [declarations, constDeclarations, 'type Custom string (validate="Short($)")', ...rpcs, found.idl].join("\n");
}

const goHandlers = ({ operations }) => `package proto
import ("context"; "net/http")
type checker struct{}
${operations.map(({ name, request }) => `func (checker) ${name}(context.Context, *${request.name}) error { return nil }`).join("\n")}
func Serve() http.Handler {
  Short = func(text string) bool { return len([]rune(text)) < 3 }
  return NewHandler(checker{})
}`;

const tsHandlers = ({ operations }) => `import { createListener } from "./node.js";
const service = { ${operations.map(({ name }) => `${name.replace("C", "c")}() {}`)} };
export const listener = createListener(service, { validators: { Short: (text) => [...text].length < 3 } });`;

async function failingFields(connection, request) {
  const { status, body } = await connection.send(request);
  if (status === 204) return [];
  const { errors } = JSON.parse(body);
  if (!errors?.every(({ message }) => message.startsWith("must satisfy"))) expect.fail(`no verdict: ${body}`);
  return errors.map(({ field }) => field);
}

withGo("random rules", () => {
  test("get the verdict of a reference evaluator from Go and TypeScript", async () => {
    const batches = Array.from({ length: batchCount }, (_, batch) =>
      Array.from({ length: batchSize }, (_, at) => ruleOf(new Dice(seed, batch * batchSize + at), `r${at}`)),
    );
    const [folder, models] = [scratch(), [modelOf(idlOf(batches))]];
    const ports = [
      ...(await startGo(folder, models, goHandlers)),
      ...(await startTypeScript(folder, models, tsHandlers)),
    ];

    for (const connection of ports.map((port) => new Connection(port))) {
      expect(await failingFields(connection, found.request)).toEqual(["nan", "astral"]);
      connection.close();
    }

    const tally = { holds: 0, fails: 0, skipped: 0, faults: 0 };
    const wrong = new Map();
    async function check(rules, batch) {
      const connections = ports.map((port) => new Connection(port));
      onTestFinished(() => connections.forEach((connection) => connection.close()));
      for (let round = 0; round < rounds; round++) {
        const samples = rules.map((rule) => rule.draw());
        const body = bytesOf(`{${samples.map(({ member }) => member)}}`);
        const request = { method: "POST", target: `/${batch}`, headers: [], body };
        const answers = await Promise.all(connections.map((connection) => failingFields(connection, request)));
        for (const [at, { tree, field, line }] of rules.entries()) {
          const verdict = verdictOf(tree, samples[at].value);
          const [go, ts] = answers.map((fields) => !fields.includes(field));
          tally[verdict]++;
          if (go !== ts || go !== (verdict === "holds" || verdict === "skipped"))
            wrong.set(
              line,
              `${line}\n  with ${samples[at].member}: ${verdict}, but Go says ${go} and TypeScript ${ts}`,
            );
        }
      }
    }
    const queue = batches.entries();
    const work = async () => {
      for (const [batch, rules] of queue) await check(rules, batch);
    };
    await Promise.all(Array.from({ length: 8 }, work));
    if (isLong) process.stderr.write(`${batchCount * batchSize} rules: ${JSON.stringify(tally)}\n`);

    const shortest = [...wrong.values()].sort((a, b) => a.length - b.length).slice(0, 20);
    if (wrong.size) expect.fail(`${wrong.size} rules are misjudged:\n${shortest.join("\n")}`);
    for (const times of Object.values(tally)) expect(times).toBeGreaterThan((batchCount * batchSize * rounds) / 100);
  });
});
