import { capitalise } from "../../../common/casing.js";
import { convertiblesIn, splittersIn, structsIn, type Config } from "../../../model/config.js";
import type { Struct } from "../../../model/declarations.js";
import { withoutOptional } from "../../../model/types.js";
import { functionsCalledBy, reachableFrom } from "../../../model/walk.js";
import type { TsExtension } from "../../ts/extension.js";
import type { TsFile } from "../../ts/file.js";
import { quote, typeKey } from "../../ts/syntax.js";
import { tsType } from "../../ts/types.js";
import { validatorsType } from "../../ts/validators.js";
import { configRuntime } from "./runtime-sources.js";
import { emitTable, literalOf, tableName } from "./tables.js";

const exportedValues = ["ConfigError", "Properties", "PropertiesFile"];
const exportedTypes =
  "ConfigChange ConfigFault ConfigProvider ConfigReader ConfigSources ConfigValues ConfigWatch LiveConfig".split(" ");

export const tsConfig: TsExtension = {
  isUsed: ({ configs }) => configs.length > 0,
  part: "server",
  runtime: configRuntime,
  fixedNames: [...exportedValues, ...exportedTypes, "ConfigOptions", "loadProperties"],
  emit(file, { configs }) {
    const out = file("config");
    const structs = structsIn(configs);
    // Public names are claimed first, so that none gives way to a private one.
    for (const { struct } of configs) for (const verb of ["load", "open"]) loaderName(out, verb, struct);
    for (const struct of structs) loaderName(out, "load", struct);

    out.reexport(exportedValues, exportedTypes);
    emitOptions(out, configs);
    for (const config of configs) emitConfigLoaders(out, config);
    const sections = structs.filter((struct) => !configs.some((config) => config.struct === struct));
    for (const struct of sections)
      emitSectionLoader(
        out,
        struct,
        configs.find((each) => structsIn([each]).includes(struct))!,
      );
    emitUntypedLoader(out, configs[0]!);
    for (const struct of structs) emitTable(out, struct);
    out.gap();
    out.line(`const ${configsName(out)} = [${configs.map(({ struct }) => tableName(out, struct)).join(", ")}];`);
  },
};

const configsName = (out: TsFile): string => out.names.private("configs", "the configs");

function loaderName(out: TsFile, verb: string, { name }: Struct): string {
  return out.names.private(verb + capitalise(name), `${verb} ${name}`);
}

function emitOptions(out: TsFile, configs: Config[]): void {
  const emitFunctions = (name: string, doc: string, members: string[]): void => {
    if (!members.length) return;
    out.line(`/** ${doc} */`);
    out.wrap(`${name}?: {`, () => out.lines(members), "};");
  };
  // Every object has a `toString`, which would not pass for a function of these types.
  const member = (name: string, result: () => string): string =>
    name in Object.prototype ? `${typeKey(name)}?: unknown;` : `${typeKey(name)}?: (text: string) => ${result()};`;
  out.doc("Where settings come from, and the functions of yours that read and check them.");
  out.block(
    `export interface ${out.names.fixed("ConfigOptions")} extends ${out.runtime("ConfigSources", "type")}`,
    () => {
      emitFunctions(
        "converters",
        "Each reads every text of its type, and throws if it cannot.",
        [...convertiblesIn(configs)].map(([name, type]) => member(name, () => tsType(out, withoutOptional(type)))),
      );
      emitFunctions(
        "splitters",
        "Each cuts a text into the elements of a list.",
        splittersIn(configs).map((name) => member(name, () => "string[]")),
      );
      out.line("/** The functions that rules call. */");
      out.line(`validators?: ${out.global("Partial")}<${validatorsType(out)}>;`);
    },
  );
}

function planOf(out: TsFile, struct: Struct, { envPrefix }: Config, isSection = false): string {
  const calls = functionsCalledBy(reachableFrom([{ kind: "struct", declaration: struct }]));
  return literalOf({
    name: quote(struct.name),
    section: tableName(out, struct),
    key: isSection && "key",
    envPrefix: quote(envPrefix),
    configs: configsName(out),
    calls: calls.length > 0 && `[${calls.map(({ name }) => quote(name)).join(", ")}]`,
  });
}

function emitLoader(out: TsFile, head: string, result: string, runtime: string, plan: string): void {
  out.block(`export function ${head}: ${out.global("Promise")}<${result}>`, () =>
    out.line(`return ${out.runtime(runtime)}(${plan}, options);`),
  );
}

function emitConfigLoaders(out: TsFile, config: Config): void {
  const { struct } = config;
  const [type, plan] = [out.type(out.names.of(struct)), planOf(out, struct, config)];
  const parameters = `(options?: ${out.names.fixed("ConfigOptions")})`;
  out.doc(`Loads and validates {@link ${type}}, or throws a \`${out.names.fixed("ConfigError")}\` with every fault.`);
  emitLoader(out, loaderName(out, "load", struct) + parameters, type, "loadConfig", plan);
  out.doc(`Loads {@link ${type}} as a live configuration, whose \`dynamic\` fields can be refreshed.`);
  const live = `${out.runtime("LiveConfig", "type")}<${type}>`;
  emitLoader(out, loaderName(out, "open", struct) + parameters, live, "openConfig", plan);
}

function emitSectionLoader(out: TsFile, struct: Struct, config: Config): void {
  const type = out.type(out.names.of(struct));
  const head = `${loaderName(out, "load", struct)}(key: string, options?: ${out.names.fixed("ConfigOptions")})`;
  out.doc(`Loads and validates {@link ${type}} alone, from the keys below \`key\`.`);
  emitLoader(out, head, type, "loadConfig", planOf(out, struct, config, true));
}

function emitUntypedLoader(out: TsFile, config: Config): void {
  const head = `${out.names.fixed("loadProperties")}(options?: ${out.runtime("ConfigSources", "type")})`;
  out.doc(`Merges the layers, with the defaults and the variables of \`${config.struct.name}\`, and binds nothing.`);
  emitLoader(out, head, out.runtime("Properties", "type"), "loadUntyped", planOf(out, config.struct, config));
}
