import { baseName, type SourceFile } from "../common/source-file.js";
import type { Declaration } from "../model/declarations.js";

/** The declarations of each `.idl` file, under a stem that is safe in a file name on any system. */
export function groupBySource(declarations: Declaration[]): Map<string, Declaration[]> {
  const stems = new Map<SourceFile, string>();
  const groups = new Map<string, Declaration[]>();
  for (const declaration of declarations) {
    const { file } = declaration.span;
    if (!stems.has(file)) {
      const words = baseName(file.path)
        .replace(/\.idl$/i, "")
        .toLowerCase()
        .match(/[a-z0-9]+/g);
      const wanted = words?.join("_").slice(0, 100) ?? "api";
      let stem = wanted;
      for (let count = 2; groups.has(stem); count++) stem = `${wanted}_${count}`;
      stems.set(file, stem);
      groups.set(stem, []);
    }
    groups.get(stems.get(file)!)!.push(declaration);
  }
  return groups;
}
