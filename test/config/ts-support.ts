import { join } from "node:path";
import { onTestFinished } from "vitest";
import { generate } from "../../src/index.js";
import { modelOf } from "../support/model.js";
import { scratch, writeFiles } from "../support/tools.js";

/** Generates an IDL's TypeScript server into a folder. */
export function generateInto(folder, idl, options = {}) {
  const { files, diagnostics } = generate(modelOf(idl), { language: "ts", ...options });
  if (!files.length) throw new Error(JSON.stringify(diagnostics.map(({ message }) => message)));
  writeFiles(folder, Object.fromEntries(files.map(({ path, content }) => [path, content])));
  return files;
}

/** Makes a new folder, with these files below conf/, the working directory until the test ends. */
export function enter(files = {}) {
  const [before, folder] = [process.cwd(), scratch()];
  writeFiles(join(folder, "conf"), files);
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}

function matched(pattern, text) {
  const match = pattern.exec(text);
  if (!match) throw new Error(`cannot read ${text}`);
  return match;
}

/** The functions that api.idl needs, and nothing from the test's own process. */
export const shopOptions = {
  env: {},
  args: [],
  splitters: { Points: (text) => text.split(";") },
  converters: {
    Point(text) {
      const [, x, y] = matched(/^(\d+)\/(\d+)$/, text);
      return { x: Number(x), y: Number(y) };
    },
    Size(text) {
      const [, digits, unit] = matched(/^(\d+)(KB)?$/, text);
      return Number(digits) * (unit ? 1024 : 1);
    },
  },
};
