import { expect } from "vitest";
import { compile, formatDiagnostic, generate } from "../../src/index.js";

const sourcesOf = (files) =>
  Object.entries(typeof files === "string" ? { "api.idl": files } : files).map(([path, content]) => ({
    path,
    content,
  }));

/** The compiler's diagnostics and the Go target's, for one source or for sources by path. */
export function diagnosticsOf(files) {
  const { model, diagnostics } = compile(sourcesOf(files));
  return [...diagnostics, ...(model ? generate(model).diagnostics : [])];
}

export function modelOf(files) {
  const { model, diagnostics } = compile(sourcesOf(files));
  expect(diagnostics.filter(({ severity }) => severity === "error").map((each) => formatDiagnostic(each))).toEqual([]);
  return model;
}

export const declared = (model, name) => model.declarations.find((declaration) => declaration.name === name);
