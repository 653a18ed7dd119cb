import { expect, test, vi } from "vitest";
import { format } from "../src/index.js";

// No input is known that the real printer spoils.
vi.mock("../src/tools/formatter/printer.js", () => ({ printDocument: () => "type A {}\n" }));

test.each(["type A { int n }", "// Lost.\ntype A {}"])(
  "a printer that would lose a part of %j is stopped",
  async (content) => {
    const { text, diagnostics } = await format({ path: "a.idl", content });
    expect([text, diagnostics.map(({ code }) => code)]).toEqual([undefined, ["unformattable"]]);
  },
);
