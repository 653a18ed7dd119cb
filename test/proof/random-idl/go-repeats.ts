import type { GeneratedFile } from "../../../src/index.js";

const isRuntime = (path: string): boolean =>
  /^runtime(_[a-z_]+)?\.gen\.go$/.test(path) && !/_(types|codecs)\./.test(path);

/**
 * A package without what the batch has `seen`, since checking the same runtime again would be most of the work. A function
 * of the runtime loses its body only if that is the same, letter for letter, and has no name that the project declares.
 */
export function withoutRepeats(files: GeneratedFile[], seen: Set<string>): Record<string, string> {
  const isRepeat = (text: string): boolean => seen.has(text) || !seen.add(text);
  const own = files.filter(({ path }) => path.endsWith(".go") && !path.includes("/") && !isRuntime(path));
  const declared = new Set(own.flatMap(({ content }) => content.match(/(?<=^(type|const|var|func) )\w+/gm) ?? []));

  const shorten = (source: string): string => {
    const code = source.replace(
      /^(?:\/\/.*\n)*(func .*(?<!interface )\{\n)([^]*?)^\}\n/gm,
      (whole, head: string, body: string) =>
        isRepeat(whole) && !body.match(/\w+/g)?.some((word) => declared.has(word)) ? `${head}\tpanic(0)\n}\n` : whole,
    );
    const used = new Set(
      code.replace(/"(\\.|[^"\\\n])*"|\/\/.*/g, "").match(/(?<![.\w])\w+(?=\.[A-Z])|(?<=\.\.\.)\w+/g),
    );
    return code.replace(/^import \([^)]*\)/m, (imports) =>
      imports.replace(/\t(?:(\w+) )?"(.+)"/g, (line, alias, path) =>
        used.has(alias ?? path.replace(/\/v\d+$/, "").replace(/.*[/-]/, "")) ? line : `\t_ "${path}"`,
      ),
    );
  };
  // The packages for NATS depend on nothing that a project defines.
  const kept = files.filter(({ path, content }) => !/\/.*\.go$/.test(path) || !isRepeat(content));
  return Object.fromEntries(kept.map(({ path, content }) => [path, isRuntime(path) ? shorten(content) : content]));
}
