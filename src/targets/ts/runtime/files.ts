import { fromHeader } from "./bytes.js";
import type { Decoder, Key } from "./decoder.js";

export const unknownType = "application/octet-stream";

/** A header such as Content-Type: its value in lower case, and its parameters. */
export function parseMediaType(header: string): { type: string; parameters: Map<string, string> } {
  const [type = ""] = header.split(";", 1);
  const parameters = new Map<string, string>();
  for (const [, name, quoted, token] of header.matchAll(/;\s*([^\s;=]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/gs)) {
    // Browsers do not escape the backslashes of a Windows path.
    parameters.set(name!.toLowerCase(), quoted?.replace(/\\(["\\])/g, "$1") ?? token!.trimEnd());
  }
  return { type: type.trim().toLowerCase(), parameters };
}

export function readFile(value: unknown, d: Decoder, key: Key): File | undefined {
  const read = d.coerce(value, "file", key);
  return read === undefined || read instanceof File ? read : d.reject(key, "must be a file");
}

/** Reads a Content-Disposition header. The name can be used in a folder without leaving it. */
export function fileNameOf(disposition: string): string {
  const { parameters } = parseMediaType(disposition);
  let name = parameters.get("filename") ?? "";
  try {
    name = decodeURIComponent(
      /^utf-8'[^']*'(.+)/i.exec(parameters.get("filename*") ?? "")?.[1] ?? encodeURIComponent(name),
    );
  } catch {
    // The plain name will do.
  }
  return name.slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1).replace(/^\.\.?$/, "");
}

/** A name that is not plain ASCII is escaped as RFC 8187 says. */
export function dispositionOf({ name }: File): string {
  if (/^[ !#-[\]-~]*$/.test(name)) return name ? `attachment; filename="${name}"` : "attachment";
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename*=utf-8''${escaped}`;
}

export function newFile(content: Uint8Array, name: string, type: string | null | undefined): File {
  const part = content as Uint8Array<ArrayBuffer>;
  return new File([part], name, { type: type || unknownType });
}

/** A body that is one file. */
export function fileOf(content: Uint8Array, headers: { get(name: string): string | null | undefined }): File {
  const disposition = fromHeader(headers.get("content-disposition") ?? "");
  return newFile(content, typeof disposition === "string" ? fileNameOf(disposition) : "", headers.get("content-type"));
}
