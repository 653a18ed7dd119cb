import { LSPErrorCodes, ResponseError, type TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { ProjectFailure } from "../../project/failure.js";
import { formatFile } from "../formatter/index.js";

/** Nothing for a text with a syntax error, which its diagnostics already show. */
export async function formattingEdits(path: string, before: string): Promise<TextEdit[]> {
  const { text: after } = await formatFile(path, before).catch((error: unknown) => {
    throw error instanceof ProjectFailure ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  });
  if (after === undefined || after === before) return [];

  // Lines that stay are left out of the edit, so that the cursor and marks on them stay too.
  const [old, fresh] = [before, after].map((text) => text.split(/(?<=\n)/)) as [string[], string[]];
  const common = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < common && old[head] === fresh[head]) head++;
  while (head + tail < common && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const document = TextDocument.create("", "", 0, before);
  const [start, end] = [head, old.length - tail].map((lines) =>
    document.positionAt(old.slice(0, lines).join("").length),
  );
  return [{ range: { start: start!, end: end! }, newText: fresh.slice(head, fresh.length - tail).join("") }];
}
