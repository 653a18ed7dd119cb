import { CodeWriter } from "../../emit/code-writer.js";
import { headerOf, type GeneratedFile, type Part } from "../../emit/generated-file.js";
import type { TargetOptions } from "../target.js";
import { localNames, type Export, type TsNames } from "./names.js";
import { specifier } from "./runtime.js";
import { docLines } from "./syntax.js";

const lineWidth = 120;

/** A module. Printing a name imports it. */
export class TsFile extends CodeWriter {
  readonly #imports = new Map<string, Map<string, { local: string; isValue: boolean }>>();
  readonly #required = new Map<string, () => void>();

  constructor(
    readonly module: string,
    readonly part: Part,
    readonly names: TsNames,
    private readonly extension: TargetOptions["importExtension"],
    readonly jsonInText: boolean,
  ) {
    super("  ");
  }

  value(symbol: Export): string {
    return this.#use(symbol, true, symbol.name);
  }

  type(symbol: Export): string {
    return this.#use(symbol, false, symbol.name);
  }

  /** A function, class or type of the runtime. */
  runtime(name: string, as: "value" | "type" = "value"): string {
    return this.#use({ module: this.names.runtimeModuleOf(name), name }, as === "value", this.names.runtime(name));
  }

  global(name: string): string {
    return this.names.authored.has(name) ? `globalThis.${name}` : name;
  }

  /** Exports names of the runtime under their public names. */
  reexport(values: string[], types: string[]): void {
    const byModule = new Map<string, string[]>();
    for (const name of [...values, ...types]) {
      const [module, exported] = [this.names.runtimeModuleOf(name), this.names.fixed(name)];
      const item = `${types.includes(name) ? "type " : ""}${name}${exported === name ? "" : ` as ${exported}`}`;
      byModule.set(module, [...(byModule.get(module) ?? []), item]);
    }
    for (const [module, items] of byModule) this.lines(listOf("export", items, this.from(module)));
  }

  from(module: string): string {
    return `from "${specifier(this.module, module, this.extension)}"`;
  }

  #use({ module, name }: Export, isValue: boolean, wanted: string): string {
    if (module === this.module) return name;
    const known = this.#imports.get(module)?.get(name);
    if (known) {
      known.isValue ||= isValue;
      return known.local;
    }
    const local = localNames.includes(wanted) ? this.names.private(wanted, `imported ${wanted}`) : wanted;
    if (!this.#imports.has(module)) this.#imports.set(module, new Map());
    this.#imports.get(module)!.set(name, { local, isValue });
    return local;
  }

  /** Starts a declaration. */
  doc(markdown: string): void {
    this.gap();
    this.lines(docLines(markdown));
  }

  /** Asks for a declaration at the end of the module, which is emitted only once. */
  require(key: string, emit: () => void): void {
    if (!this.#required.has(key)) this.#required.set(key, emit);
  }

  finish(): GeneratedFile {
    for (const emit of this.#required.values()) emit();
    const imports = [...this.#imports.keys()].sort().flatMap((module) => {
      const entries = [...this.#imports.get(module)!].sort(([a], [b]) => (a < b ? -1 : 1));
      const items = entries.map(
        ([name, { local, isValue }]) => `${isValue ? "" : "type "}${name}${local === name ? "" : ` as ${local}`}`,
      );
      return listOf("import", items, this.from(module));
    });
    const sections = [
      headerOf({ language: "ts", part: this.part }),
      imports.map((line) => `${line}\n`).join(""),
      this.toString(),
    ];
    return { path: `${this.module}.ts`, content: sections.filter(Boolean).join("\n") };
  }
}

/** A statement of nothing but types is marked as a whole, so that it leaves no import behind. */
function listOf(verb: string, items: string[], from: string): string[] {
  const onlyTypes = items.every((item) => item.startsWith("type "));
  const [head, names] = onlyTypes ? [`${verb} type`, items.map((item) => item.slice("type ".length))] : [verb, items];
  const line = `${head} { ${names.join(", ")} } ${from};`;
  return line.length <= lineWidth ? [line] : [`${head} {`, ...names.map((name) => `  ${name},`), `} ${from};`];
}
