import { resolve } from "node:path";
import { SourceFile } from "../../common/source-file.js";
import { Reporter } from "../../diagnostics/reporter.js";
import { ProjectFailure } from "../../project/failure.js";
import { decode } from "./encoding.js";
import { format, type Formatting } from "./format.js";
import { resolveStyle, type Style } from "./style.js";

/**
 * Formats with the Prettier and EditorConfig settings that apply to the path, and throws a `ProjectFailure` if they are
 * faulty. Bytes that are not UTF-8 are lone surrogates in the text, which `encode` turns back.
 */
export async function formatFile(path: string, content: string | Uint8Array): Promise<Formatting> {
  const text = typeof content === "string" ? content : decode(content);
  if (text !== undefined) return format({ path, content: text }, await styleOf(path));
  const reporter = new Reporter();
  const whole = { file: new SourceFile(path, ""), start: 0, end: 0 };
  reporter.report("invalid-encoding", whole, "this file is UTF-16, and ends in the middle of a character");
  return { diagnostics: reporter.diagnostics };
}

async function styleOf(path: string): Promise<Style> {
  const { resolveConfig } = await import("prettier");
  try {
    // A language server outlives changes to the settings.
    return resolveStyle((await resolveConfig(resolve(path), { editorconfig: true, useCache: false })) ?? {});
  } catch (error) {
    throw new ProjectFailure(`cannot use the Prettier settings for ${path}: ${(error as Error).message}`);
  }
}
