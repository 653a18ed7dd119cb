import { posix } from "node:path";
import type { Diagnostic, GenerateOptions } from "../../../src/index.js";
import * as declare from "./declarations.js";
import { Dice } from "./dice.js";
import { defineConfig, defineCron, defineEvent } from "./features.js";
import { defineRpc } from "./rpcs.js";
import { awkwardString, awkwardText, quote, remarks } from "./texts.js";
import { World, type Definition } from "./world.js";

export interface Project {
  files: { path: string; definitions: Definition[] }[];
  meta?: string;
  lineEnd: string;
  options: GenerateOptions;
}

const paths =
  "api.idl API_test.idl index.idl runtime.idl sub/api.idl a_windows.idl _x.idl 名.idl a.codecs.idl con.idl service.idl 1.idl".split(
    " ",
  );

/** The same project for the same seed. One in four breaks the language's rules here and there. */
export function randomProject(seed: number): Project {
  const dice = new Dice(seed);
  if (dice.chance(0.25)) dice.carelessness = dice.pick([0.005, 0.02, 0.06]);
  const world = new World(dice, dice.chance(0.25) ? 2 : 1);
  const [hasConfig, hasEvents, hasCrons, grpc] = dice.some(4, 4, () => dice.chance(0.15));
  const several = (least: number, most: number, define: (name: string, index: number) => void): void => {
    const taken = new Set<string>();
    dice.some(least, most, (index) => define(world.names.fresh(taken), index));
  };

  const serviceName = world.names.fresh(new Set());
  world.composites.push(
    ...dice.some(1, 4, () => ({ text: world.globalName(), kind: dice.word("struct struct oneof") })),
  );
  dice.some(0, 3, () => declare.defineConst(world));
  dice.some(0, 2, () => declare.defineEnum(world));
  for (const { text, kind } of world.composites) {
    if (dice.chance(0.5)) declare.defineNamedType(world);
    if (dice.chance(0.3)) declare.defineGeneric(world);
    (kind === "struct" ? declare.defineStruct : declare.defineOneof)(world, text);
  }
  if (hasConfig) dice.some(1, 2, () => defineConfig(world));
  several(grpc ? 1 : 0, 4, (name, index) => defineRpc(world, name, index, grpc && (!index || dice.chance(0.7))));
  if (hasEvents) several(1, 3, (name, index) => defineEvent(world, name, index));
  if (hasCrons) several(1, 3, (name, index) => defineCron(world, name, index));
  dice.some(0, 10, () => declare.defineBystander(world));
  const meta = describeService(world, serviceName);

  const files = [...new Set(dice.some(1, 3, () => dice.pick(paths)))].map((path) => ({ path, definitions: [] }));
  for (const definition of world.definitions) {
    const { definitions } = dice.pick(files);
    definitions.splice(dice.below(definitions.length + 1), 0, definition);
  }
  for (const { path, definitions } of files.filter(() => dice.chance(0.3)))
    definitions.unshift({ head: `import ${quote(posix.relative(posix.dirname(path), dice.pick(files).path))}` });
  const [server, client] = dice.pick([
    [true, true],
    [true, true],
    [true, true],
    [true, false],
    [false, true],
  ]);
  return { files, meta, lineEnd: dice.chance(0.1) ? "\r\n" : "\n", options: { server, client, grpc } };
}

/** Defines the service block, or gives the text of a meta.json, or neither. */
function describeService(world: World, name: string): string | undefined {
  const { dice, dialect } = world;
  if (dialect === 1 && dice.chance(0.15)) return undefined;
  if (dice.chance(0.25))
    return JSON.stringify({
      name: dice.chance(0.5) ? name : awkwardText(dice),
      version: awkwardText(dice),
      description: awkwardText(dice),
      dialect,
    });
  const settings = [
    `title=${awkwardString(dice)}`,
    `version=${awkwardString(dice)}`,
    `tags=${awkwardString(dice)}`,
    `base_path="${dice.word("/v1 /a/b/ / /é`")}"`,
    `docs_path="${dice.word("/openapi.json /docs/a.yaml")}"`,
    `grpc_package="${dice.word("a.v1 google.api message.option a")}"`,
  ];
  world.define(`service ${name}`, [
    `dialect=${dialect}`,
    ...settings.filter(() => dice.chance(0.25)),
    ...remarks(dice),
  ]);
  return undefined;
}

const piecesOf = ({ head, members }: Definition): string[] => (members ? [`${head} {`, ...members, "}"] : [head]);

export function sourcesOf({ files, meta, lineEnd }: Project): { path: string; content: string }[] {
  const sources = files.map(({ path, definitions }) => ({
    path,
    content: `${definitions.flatMap(piecesOf).join("\n")}\n`.replaceAll("\n", lineEnd),
  }));
  return meta ? [...sources, { path: "meta.json", content: meta }] : sources;
}

/** The project without the members and definitions that have these errors, so that what the compiler let pass is built. */
export function without(project: Project, errors: Diagnostic[]): Project {
  const files = project.files.map(({ path, definitions }) => {
    let next = 1;
    const isSound = (piece: string): boolean => {
      const first = next;
      next += piece.split("\n").length;
      return !errors.some((error) => error.path === path && error.line >= first && error.line < next);
    };
    const kept = definitions.flatMap((definition) => {
      const [hasHead, ...rest] = piecesOf(definition).map(isSound);
      return hasHead ? [{ ...definition, members: definition.members?.filter((_, index) => rest[index]) }] : [];
    });
    return { path, definitions: kept };
  });
  return { ...project, files };
}
