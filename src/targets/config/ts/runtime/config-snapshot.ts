import { isDeepStrictEqual } from "node:util";
import { own, put } from "../../../ts/runtime/json.js";
import { markSecrets } from "./config-binder.js";
import { formatKey, type KeyPath } from "./config-keys.js";
import { settingsIn, type SectionTable } from "./config-schema.js";

/** What a refresh did. */
export interface ConfigChange<T> {
  readonly old: T;
  /** The same object as `old` if nothing has changed. */
  readonly new: T;
  /** The dynamic keys that have a new value. */
  readonly changed: readonly string[];
  /** The other keys whose sources differ from the value in use. */
  readonly needRestart: readonly string[];
}

type Fields = Record<string, unknown>;

/** The old static fields with the new dynamic ones. */
export function changeBetween<T>(table: SectionTable<T>, old: T, loaded: T): ConfigChange<T> {
  const [changed, needRestart] = [new Set<string>(), new Set<string>()];
  const combine = (section: SectionTable, before: Fields, now: Fields, above: KeyPath, isDynamic: boolean): object => {
    const result = {};
    for (const { property, type, path, dynamic, default: fallback } of settingsIn(section)) {
      const [was, is, key] = [own(before, property), own(now, property), [...above, ...path]];
      const mayChange = isDynamic || !!dynamic;
      let value = was;
      if (type.kind === "section" && !fallback)
        value = combine(type.section, was as Fields, is as Fields, key, mayChange);
      else if (!isDeepStrictEqual(was, is)) {
        (mayChange ? changed : needRestart).add(formatKey(key));
        if (mayChange) value = is;
      }
      if (value !== undefined) put(result, property, value);
    }
    return markSecrets(section, result);
  };
  const combined = combine(table, old as Fields, loaded as Fields, [], false) as T;
  const keys = { changed: [...changed].sort(), needRestart: [...needRestart].sort() };
  return deepFreeze({ old, new: changed.size ? combined : old, ...keys });
}

/** Bytes cannot be frozen. */
export function deepFreeze<T>(value: T): T {
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
