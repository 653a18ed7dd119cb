import { exportedName } from "../../../common/casing.js";
import { convertiblesIn, splittersIn, structsIn, type Config } from "../../../model/config.js";
import type { Struct } from "../../../model/declarations.js";
import { functionsCalledBy, reachableFrom } from "../../../model/walk.js";
import type { GoFile } from "../../go/file.js";
import { quote } from "../../go/syntax.js";
import { goType } from "../../go/types.js";
import { sectionOf } from "./settings.js";

/** Emits the loaders of the configs, of their sections, and of untyped keys. */
export function emitLoaders(out: GoFile, configs: Config[]): void {
  const { names } = out;
  const options = `options ...${names.fixed("ConfigOption")}`;
  const done = new Set(configs.map(({ struct }) => struct));
  for (const { struct, envPrefix } of configs) {
    const type = names.of(struct);
    const [load, open] = ["Load", "Open"].map((verb) => names.private(verb + type, `${verb} config ${type}`));
    const schema = names.private(`schemaOf${type}`, `config schema ${type}`);
    out.func(
      `${load}(${options}) (*${type}, error)`,
      `return loadConfig(${schema}(), options)`,
      `${load} reads and validates the configuration. The error is a *${names.fixed("ConfigError")} with every fault.`,
    );
    out.func(
      `${open}(${options}) (*${names.fixed("LiveConfig")}[${type}], error)`,
      `return openConfig(${schema}(), options)`,
      `${open} is ${load} for a configuration that can be refreshed.`,
    );
    out.func(`${schema}() configSchema[${type}]`, () => emitSchema(out, struct, envPrefix, "return ", ""));
  }
  for (const config of configs) {
    for (const struct of structsIn([config]).filter((each) => !done.has(each))) {
      done.add(struct);
      const type = names.of(struct);
      const load = names.private(`Load${type}`, `Load config ${type}`);
      out.func(
        `${load}(key string, ${options}) (*${type}, error)`,
        () => emitSchema(out, struct, config.envPrefix, "return loadConfig(", ", options)", [["key:", "key,"]]),
        `${load} reads and validates the section below key, and no other.`,
      );
    }
  }
  const untyped = names.fixed("LoadProperties");
  out.func(
    `${untyped}(${options}) (*${names.fixed("Properties")}, error)`,
    "return loadUntypedConfig(declaredConfigs(), options)",
    `${untyped} merges the layers, and binds nothing.`,
  );
  const roots = configs.map(({ struct, envPrefix }) => `configOf(${quote(envPrefix)}, ${sectionOf(out, struct)}),`);
  out.func("declaredConfigs() []configRoot", () => out.wrap("return []configRoot{", () => out.lines(roots), "}"));
}

function emitSchema(
  out: GoFile,
  struct: Struct,
  envPrefix: string,
  before: string,
  after: string,
  firstRows: string[][] = [],
): void {
  const functions = functionsCalledBy(reachableFrom([{ kind: "struct", declaration: struct }]))
    .map((custom) => out.names.of(custom))
    .map((name) => `{${quote(name)}, ${name} != nil}`);
  const rows = [
    ...firstRows,
    ["envPrefix:", `${quote(envPrefix)},`],
    ["section:", `${sectionOf(out, struct)},`],
    ["configs:", "declaredConfigs(),"],
    ...(functions.length ? [["functions:", `[]customFunction{${functions.join(", ")}},`]] : []),
  ];
  const open = `${before}configSchema[${out.names.of(struct)}]{`;
  out.wrap(open, () => out.table(rows.map((cells) => ({ cells }))), `}${after}`);
}

/** Emits the options that register converters and splitters. */
export function emitOptions(out: GoFile, configs: Config[]): void {
  const option = out.names.fixed("ConfigOption");
  for (const [name, type] of convertiblesIn(configs)) {
    const wanted = out.names.private(`With${exportedName(name)}Converter`, `converter ${name}`);
    out.func(
      `${wanted}(convert func(text string) (${goType(out, type)}, error)) ${option}`,
      `return withConverter(${quote(name)}, convert)`,
      `${wanted} reads each ${name} that is given as one text, defaults too.`,
    );
  }
  for (const name of splittersIn(configs)) {
    const wanted = out.names.private(`With${exportedName(name)}Splitter`, `splitter ${name}`);
    out.func(
      `${wanted}(split func(text string) ([]string, error)) ${option}`,
      `return withSplitter(${quote(name)}, split)`,
      `${wanted} supplies the splitter ${name}, which cuts a text into a list's elements.`,
    );
  }
}
