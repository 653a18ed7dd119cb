// The package's export `gs-http-gen/prettier`.
import type { Parser, Plugin, Printer, SupportLanguage } from "prettier";
import { hasErrors, Reporter } from "../../diagnostics/reporter.js";
import type { Document } from "../../syntax/ast.js";
import { decodeSource } from "../../syntax/decode.js";
import { parse } from "../../syntax/parser.js";
import { layOut } from "./layout.js";
import { defaultStyle, resolveStyle } from "./style.js";

/** Prettier walks a tree, and takes a property `comments` for its own to place. A function hides the document. */
interface Root {
  document: () => Document;
  length: number;
}

export const languages: SupportLanguage[] = [
  { name: "gs-http-gen IDL", parsers: ["gs-http-gen"], extensions: [".idl"], vscodeLanguageIds: ["gs-http-gen"] },
];

export const parsers: Record<"gs-http-gen", Parser<Root>> = {
  "gs-http-gen": {
    astFormat: "gs-http-gen",
    locStart: () => 0,
    locEnd: ({ length }) => length,
    parse(text, { filepath = "input.idl" }) {
      // Prettier has read the file as UTF-8, and would write these marks over the bytes that they stand for.
      if (text.includes("\ufffd"))
        throw new Error("this file has U+FFFD, so it seems not to be UTF-8; `gs-http-gen fmt` keeps its encoding");
      const reporter = new Reporter();
      const file = decodeSource(filepath, text, reporter);
      const document = file && parse(file, reporter);
      if (!document || hasErrors(reporter.diagnostics)) throw firstErrorOf(reporter);
      return { document: () => document, length: text.length };
    },
  },
};

export const printers: Record<"gs-http-gen", Printer<Root>> = {
  "gs-http-gen": {
    print({ node }, options) {
      const reporter = new Reporter();
      const laidOut = layOut(node.document(), resolveStyle(options), reporter);
      if (!laidOut) throw firstErrorOf(reporter);
      return laidOut.doc;
    },
  },
};

export const defaultOptions: Plugin["defaultOptions"] = { ...defaultStyle };

export default { languages, parsers, printers, defaultOptions } satisfies Plugin<Root>;

/** Prettier takes an error with a `loc` for a fault of the input, and shows the place. */
function firstErrorOf({ diagnostics }: Reporter): SyntaxError {
  const diagnostic = diagnostics.find(({ severity }) => severity === "error")!;
  const { message, line, column } = diagnostic;
  return Object.assign(new SyntaxError(`${message} (${line}:${column})`), { loc: { start: { line, column } } });
}
