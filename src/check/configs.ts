import { limits } from "../common/limits.js";
import { code, place } from "../diagnostics/catalogue/entry.js";
import { settingsOf, structsIn, variableOf, type Config, type KeyedSetting } from "../model/config.js";
import { describeType, withoutOptional } from "../model/types.js";
import type * as ast from "../syntax/ast.js";
import { readAnnotations, reportInvalid } from "./annotations.js";
import type { Context } from "./context.js";
import { settingOf } from "./settings.js";

/** To the rest of the checker, a config is a struct. */
export function structOfConfig(definition: ast.Config): ast.Struct {
  return { ...definition, kind: "struct", parameters: [], isConfig: true };
}

/** Gives each field that a config holds its setting, and checks the keys of each config against one another. */
export function checkConfigs(context: Context): Config[] {
  const configs: Config[] = [];
  const withoutPrefix = new Set<Config>();
  for (const [struct, { definition }] of context.structs) {
    if (definition.kind !== "struct" || !definition.isConfig) continue;
    const prefix = readAnnotations(context, definition.annotations, "config").get("env_prefix");
    if (prefix && !/^([A-Za-z_]\w*)?$/.test(prefix.text))
      reportInvalid(context, prefix, "must be the start of a variable's name", 'write env_prefix="SHOP_"');
    configs.push({ struct, envPrefix: prefix?.text ?? "" });
    if (!prefix) withoutPrefix.add(configs.at(-1)!);
  }
  for (const struct of structsIn(configs)) context.configStructs.add(struct);
  const fields = new Set([...context.configStructs].flatMap((struct) => struct.fields));
  for (const field of fields) field.setting = settingOf(context, field);
  reportIdleAnnotations(context, new Set([...fields].map(({ span }) => span)));
  if ([...fields].some(({ setting }) => !setting)) return configs;
  for (const config of configs) checkKeys(context, config);
  for (const config of withoutPrefix) reportSystemVariables(context, config);
  return configs;
}

/** Fields are told by their place, as each instance of a generic has its own. */
function reportIdleAnnotations({ settingAnnotations, reporter }: Context, used: Set<object>): void {
  for (const [field, annotations] of settingAnnotations) {
    for (const { name, nameSpan } of used.has(field.span) ? [] : annotations.all) {
      if (name === "value" || name === "dynamic")
        reporter.report("ignored-annotation", nameSpan, name, "no config holds this field");
    }
  }
}

const systemVariables = /^(HOME|HOSTNAME|LANG|LOGNAME|OS|PATH|PWD|SHELL|TEMP|TERM|TMP|TMPDIR|USER|USERNAME)$/;

function reportSystemVariables({ reporter }: Context, config: Config): void {
  for (const { setting, type, span } of config.struct.fields) {
    const variable = variableOf(config, setting!.key);
    // A loader takes no variable for a section, unless it has a prefix.
    if (systemVariables.test(variable) && withoutOptional(type).kind !== "struct")
      reporter.report("system-variable", span, setting!.key, variable);
  }
}

function checkKeys({ reporter }: Context, config: Config): void {
  const byKey = new Map<string, KeyedSetting>();
  const byVariable = new Map<string, KeyedSetting>();
  const typeOf = ({ field }: KeyedSetting): string => describeType(withoutOptional(field.type));
  const clash = ({ field }: KeyedSetting, other: KeyedSetting, cause: string): undefined =>
    reporter.report("key-conflict", field.span, `${cause} (${place(other.field.span)})`, other.field.span);

  let count = 0;
  for (const setting of settingsOf(config.struct)) {
    if (++count > limits.settings)
      return reporter.report(
        "limit-exceeded",
        config.struct.span,
        "this config has too many settings",
        limits.settings,
      );
    const { key } = setting;
    const variable = variableOf(config, key);
    const other = byKey.get(key) ?? byVariable.get(variable);
    if (!other) {
      byKey.set(key, setting);
      byVariable.set(variable, setting);
    } else if (other.key !== key)
      clash(setting, other, `the variable ${code(variable)} would set both ${code(key)} and ${code(other.key)}`);
    else if (typeOf(other) !== typeOf(setting))
      clash(
        setting,
        other,
        `the key ${code(key)} is bound as ${code(typeOf(setting))} here, and as ${code(typeOf(other))}`,
      );
  }

  for (const [key, setting] of byKey) {
    for (const { index } of key.matchAll(/\./g)) {
      const above = byKey.get(key.slice(0, index));
      const type = above && withoutOptional(above.field.type);
      const isEntry = type?.kind === "map" && describeType(withoutOptional(type.element)) === typeOf(setting);
      if (above && !isEntry && type?.kind !== "struct")
        clash(
          setting,
          above,
          `the key ${code(key)} lies below ${code(above.key)}, which is bound as ${code(typeOf(above))}`,
        );
    }
  }
}
