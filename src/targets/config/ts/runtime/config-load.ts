import { Validation } from "../../../ts/runtime/validation.js";
import { ConfigBinder, type ValuePlace } from "./config-binder.js";
import { Expansion } from "./config-expansion.js";
import { ConfigError, configLimits, describeFault, type ConfigFault } from "./config-faults.js";
import { ConfigFiles } from "./config-files.js";
import { formatKey, startsWithPath, type KeyPath } from "./config-keys.js";
import { ConfigLayers } from "./config-layers.js";
import { registered, type ConfigSources, type LoadOptions } from "./config-options.js";
import { propertiesOf, type Properties } from "./config-properties.js";
import { settingsIn, unwrapped, type ConfigPlan, type KeySchema, type SettingType } from "./config-schema.js";
import {
  childrenOf,
  clashMessage,
  hasValue,
  nodeAt,
  nodesOf,
  setText,
  stepsToValue,
  type KeyNode,
} from "./config-tree.js";

/** What one load gave. */
export interface LoadedConfig<T> {
  value: T;
  place: ValuePlace;
  properties: Properties;
  files: ConfigFiles;
}

export async function loadConfig<T>(plan: ConfigPlan<T>, options: LoadOptions = {}): Promise<T> {
  return (await loadOnce(plan, options, new ConfigFiles(), warnerOf(options))).value;
}

export async function loadUntyped(plan: ConfigPlan, options: ConfigSources = {}): Promise<Properties> {
  const layers = new ConfigLayers(plan, options, new ConfigFiles());
  const [tree, { schema }] = [await layers.read(), layers.environment];
  layers.warnings.forEach(warnerOf(options));
  const faults = clashesIn(tree, schema);
  if (faults.length) throw new ConfigError(faults);
  addDefaults(tree, schema.root, schema.base);
  return propertiesOf(tree, layers.scope);
}

export function warnerOf({ onWarning }: ConfigSources): (warning: ConfigFault) => void {
  return (warning) => (onWarning ? onWarning(warning) : console.warn(`configuration: ${describeFault(warning)}`));
}

export async function loadOnce<T>(
  plan: ConfigPlan<T>,
  options: LoadOptions,
  files: ConfigFiles,
  warn: (warning: ConfigFault) => void,
  signal?: AbortSignal,
): Promise<LoadedConfig<T>> {
  const layers = new ConfigLayers(plan, options, files);
  const [tree, { schema, prefix }] = [await layers.read(signal), layers.environment];
  const expansion = new Expansion(tree, layers.scope);
  const binder = new ConfigBinder(expansion, options, prefix);
  const node = nodeAt(tree, schema.base);
  const place = { path: schema.base, origin: plan.key ? (node?.origin ?? "") : "" };
  const value = binder.bind({ ...schema.root, name: plan.name }, node, place) as T;
  const faults = [...clashesIn(tree, schema), ...brokenRules(plan, options, value, place), ...binder.faults];

  addDefaults(tree, schema.root, schema.base);
  // A misspelt key is often why a setting is missing, so warnings come even with faults.
  const faulty = new Set(faults.map(({ key }) => key));
  for (const warning of [...layers.warnings, ...unknownKeys(tree, layers)]) if (!faulty.has(warning.key)) warn(warning);
  if (faults.length) throw new ConfigError(faults);
  return { value, place, properties: propertiesOf(tree, layers.scope), files };
}

function clashesIn(tree: KeyNode, schema: KeySchema): ConfigFault[] {
  return nodesOf(tree)
    .filter(([path, node]) => node.clashesWith && startsWithPath(path, schema.base))
    .map(([path, node]) => ({ key: formatKey(path), origin: node.origin, message: clashMessage(node) }));
}

function unknownKeys(tree: KeyNode, { environment, scope, usedByNames }: ConfigLayers): ConfigFault[] {
  const [{ schema }, expansion] = [environment, new Expansion(tree, scope)];
  const isUnknown = ([path, { origin }]: [KeyPath, KeyNode]): boolean => {
    // The program may have arguments of its own.
    if (!startsWithPath(path, schema.base) || path[0] === "profile" || origin.startsWith("argument -")) return false;
    return (
      !schema.factsOf(path).isKnown && !usedByNames.has(formatKey(path)) && !expansion.isReferredTo(formatKey(path))
    );
  };
  const warnings: ConfigFault[] = [];
  for (const [path, node] of nodesOf(tree)) {
    if ((node.text === undefined && node.items?.size !== 0) || !isUnknown([path, node])) continue;
    const meant = schema.suggestionFor(path);
    const message = `is not a known key${meant ? `; did you mean ${meant}?` : ""}`;
    if (warnings.push({ key: formatKey(path), origin: node.origin, message }) >= configLimits.faults) break;
  }
  return warnings;
}

/** Puts the defaults that apply into the tree, for untyped use. */
function addDefaults(tree: KeyNode, declared: SettingType, path: KeyPath): void {
  const [type, node] = [unwrapped(declared), nodeAt(tree, path)];
  if (node?.text !== undefined || (declared !== type && !hasValue(node))) return;
  if ("element" in type && node)
    for (const [step] of childrenOf(node)) addDefaults(tree, type.element, [...path, step]);
  if (type.kind !== "section") return;
  for (const setting of settingsIn(type.section)) {
    const inner = [...path, ...setting.path];
    if (stepsToValue(node, setting.path)) continue;
    const applies = setting.default || (setting.default === "" && unwrapped(setting.type).kind === "string");
    if (applies && !nodeAt(tree, inner)) setText(tree, inner, setting.default!, "default");
    else addDefaults(tree, setting.type, inner);
  }
}

/** Runs the generated validators, and turns their paths into keys and origins. */
export function brokenRules<T>(plan: ConfigPlan<T>, options: LoadOptions, value: T, root: ValuePlace): ConfigFault[] {
  const whole = (message: string): ConfigFault => ({ key: "", origin: "", message });
  const missing = plan.calls?.filter((name) => !registered(options.validators, name)) ?? [];
  if (missing.length) return missing.map((name) => whole(`a rule calls the function ${name}; pass it in validators`));
  const validation = new Validation<never>((options.validators ?? {}) as never, Infinity);
  const faults: ConfigFault[] = [];
  try {
    plan.section.check?.(value, validation);
  } catch (thrown) {
    // The function may have been given a placeholder, or a secret.
    if (!root.failed)
      faults.push(whole(`a rule's function threw ${thrown instanceof Error ? thrown.name : "a value"}`));
  }
  for (const { path, message } of validation.faults) {
    const steps = path.flatMap((step): KeyPath | string | number => step ?? []);
    let place = root;
    while (steps.length && place.failed !== "itself" && place.below?.has(steps[0]!))
      place = place.below.get(steps.shift()!)!;
    // Steps are left where a converter made the value.
    if (!place.failed) faults.push({ key: formatKey([...place.path, ...steps]), origin: place.origin, message });
  }
  return faults;
}
