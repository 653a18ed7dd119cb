import { Fields } from "./fields.js";
import { ruleOn } from "./rules.js";
import { quote, remarks } from "./texts.js";
import { anyType, builtIn, isScalar, leafOf, listOf, mapOf, optionalOf, scalarType, textOf } from "./types.js";
import type { Type, World } from "./world.js";

const looseKey = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** A config, or at a `depth` one of its sections. */
export function defineConfig(world: World, depth = 0): Type {
  const { dice } = world;
  const fields = new Fields(world);
  const keys = new Set<string>();
  dice.some(depth ? 0 : 1, 5, () => {
    const scalar = scalarType(world);
    const leaf =
      depth < 2 && dice.chance(0.2) ? defineConfig(world, depth + 1) : dice.chance(0.05) ? builtIn("bytes") : scalar;
    const wrap = (type: Type): Type =>
      dice.pick([type, type, type, optionalOf(type), listOf(type), mapOf(dice.word("string int"), type)]);
    const type = dice.slips() ? anyType(world) : dice.chance(0.2) ? wrap(wrap(leaf)) : wrap(leaf);
    const dynamic = dice.chance(0.25) ? ["dynamic"] : [];
    if (dice.chance(0.5)) return fields.add(type, "setting", dynamic);

    const key = [world.names.fresh(keys, looseKey), ...dice.some(0, 1, () => dice.word("a b-c d_e"))].join(".");
    const canDefault = !leafOf(type).isNarrow && !type.isNarrow && (isScalar(type) || type.element);
    const fallback = dice.tries(0.5, canDefault) ? `:=${textOf(world, type) ?? ""}` : "";
    const splitter = dice.tries(0.3, type.kind === "list") ? `>>${world.names.any()}` : "";
    const rule = !fallback && dice.chance(0.3) ? [ruleOn(world, type)] : [];
    const goType = dice.tries(0.15, type.text === "string")
      ? [`go.type="${dice.word("net/netip.Addr slog.Level suite/foreign/max.T")}"`]
      : [];
    fields.addBare("", type, [`value=${quote(`\${${key}${fallback}}${splitter}`)}`, ...dynamic, ...rule, ...goType]);
  });
  const name = world.globalName();
  if (depth && dice.chance(0.15)) fields.addBare("", listOf({ text: name, kind: "struct" }), []);
  if (depth) return fields.define(name);
  const type = fields.define(name, dice.chance(0.5) ? [`env_prefix="${dice.word("APP_ _ a")}"`] : [], "config");
  world.types.push(type);
  return type;
}

export function defineEvent(world: World, name: string, index: number): void {
  const { dice } = world;
  const payload = dice.slips() ? anyType(world) : dice.pick(world.composites);
  const annotations = [...(dice.chance(0.5) ? [`type="e${index}.${world.names.any()}"`] : []), ...remarks(dice)];
  world.define(`event ${name}(${payload.text})`, annotations.length ? annotations : undefined);
}

export function defineCron(world: World, name: string, index: number): void {
  const { dice } = world;
  world.define(`cron ${name}`, [
    `expr="${dice.pick(["0 7 * * MON-FRI", "*/5 * * * *", "@every 30s", "@daily", "0 0 29 2 *", "1,2 3-9/2 * JAN *"])}"`,
    ...(dice.chance(0.3) ? [`zone="${dice.word("UTC Europe/Berlin Asia/Kathmandu")}"`] : []),
    ...(dice.chance(0.3) ? ['timeout="5m"'] : []),
    ...(dice.chance(0.3) || name.startsWith("_") ? [`name="job.${index}"`] : []),
    ...remarks(dice),
  ]);
}
