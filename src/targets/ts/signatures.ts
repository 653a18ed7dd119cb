import type { Operation } from "../../model/service.js";
import type { TsFile } from "./file.js";
import { docLines, quote } from "./syntax.js";

export function docOf({ summary, doc, routes }: Operation): string {
  const route = routes.map(({ method, path }) => `\`${method} ${path}\``).join(", ");
  return [...new Set([summary, doc, route])].filter(Boolean).join("\n\n");
}

export function emitInterface(
  out: TsFile,
  name: string,
  operations: Operation[],
  method: (operation: Operation) => string,
): void {
  if (!operations.length) return out.line(`export interface ${name} {}`);
  out.block(`export interface ${name}`, () => {
    for (const operation of operations) {
      out.gap();
      out.lines([...docLines(docOf(operation)), method(operation)]);
    }
  });
}

/** The properties by which both runtimes know an rpc. */
export function identityOf({ name, routes: [route] }: Operation): string[] {
  return [`name: ${quote(name)},`, `method: ${quote(route.method)},`, `route: ${quote(route.path)},`];
}
