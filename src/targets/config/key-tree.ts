import { settingsOf, type KeyedSetting } from "../../model/config.js";
import type { Struct } from "../../model/declarations.js";

/** The settings by the words of their keys, as a file nests them. */
export interface KeyTree {
  setting?: KeyedSetting;
  /** Of the section that has this key. */
  doc?: string;
  children: Map<string, KeyTree>;
}

export function keyTreeOf(struct: Struct): KeyTree {
  const root: KeyTree = { children: new Map() };
  for (const setting of settingsOf(struct)) {
    let node = root;
    for (const field of [...setting.sections, setting.field]) {
      for (const word of field.setting!.key.split(".")) {
        if (!node.children.has(word)) node.children.set(word, { children: new Map() });
        node = node.children.get(word)!;
      }
      node.doc ||= field.doc;
    }
    node.setting ??= setting;
  }
  return root;
}
