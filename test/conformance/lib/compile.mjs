// Accepted sources must give code that builds cleanly; rejected ones a located diagnostic and no output.
//
// A case: name; accept or reject (one source, or file names to sources); says (a pattern for the diagnostics).
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { exec, generate, project, projectTool } from "./tools.mjs";

const filesOf = (source) => (typeof source === "string" || Buffer.isBuffer(source) ? { "api.idl": source } : source);

function rejectionFault(c, { status, stderr, text }, out) {
  if (status !== 1) return `exit status ${status}: ${text}`;
  if (/^\s+at .*:\d+:\d+\)?$|^goroutine /m.test(text)) return `a stack trace: ${text}`;
  if (existsSync(out) && readdirSync(out).length) return "wrote output";
  const marked = Object.entries(filesOf(c.reject)).flatMap(([file, source]) =>
    String(source)
      .split("\n")
      .flatMap((line, i) => (line.includes("// <-") ? [`${file}:${i + 1}`] : [])),
  );
  const errors = [...stderr.matchAll(/([\w.-]+:\d+):\d+: error [\w-]+: /g)].map((m) => m[1]);
  if (String(errors.sort()) !== String(marked.sort())) return `one error each should be at ${marked}: ${text}`;
  if (c.says && !c.says.test(text)) return `should say ${c.says}: ${text}`;
}

/** Builds all accepted cases in one run of the toolchain, and returns what it printed. */
function build(language, root) {
  if (language === "go") {
    writeFileSync(join(root, "go.mod"), "module suite\n\ngo 1.24\n");
    const vet = exec("go", ["vet", "./..."], root);
    return {
      status: vet.status,
      text: vet.text + exec("gofmt", ["-l", "."], root).text.replace(/\.go$/gm, "$&: not gofmt-clean"),
    };
  }
  const strict = [
    "strict",
    "noUncheckedIndexedAccess",
    "exactOptionalPropertyTypes",
    "noUnusedLocals",
    "noUnusedParameters",
    "noImplicitOverride",
    "verbatimModuleSyntax",
    "erasableSyntaxOnly",
    "noEmit",
    "skipLibCheck",
  ];
  const compilerOptions = {
    ...Object.fromEntries(strict.map((flag) => [flag, true])),
    target: "es2022",
    module: "nodenext",
    lib: ["es2023", "dom", "dom.iterable", "dom.asynciterable"],
    types: ["node"],
    typeRoots: [join(project, "node_modules/@types")],
  };
  writeFileSync(join(root, "package.json"), '{ "type": "module" }');
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  return projectTool("tsc", ["-p", root, "--pretty", "false"]);
}

export function runCompile({ target, cases, scratch, report }) {
  const built = join(scratch, "built");
  const accepted = [];
  mkdirSync(built);
  for (const [i, c] of cases.entries()) {
    const input = join(scratch, `in${i}`);
    const out = c.reject ? join(scratch, `out${i}`) : join(built, `case${i}x`);
    for (const dir of [input, out]) mkdirSync(dir);
    const files = { "meta.json": '{ "name": "Suite" }', ...filesOf(c.accept ?? c.reject) };
    for (const [file, source] of Object.entries(files)) writeFileSync(join(input, file), source);
    const done = generate(["--language", target, "--server", "--client", "--output", out], input);
    if (c.reject) report(c.name, rejectionFault(c, done, out));
    else if (done.status !== 0 || !readdirSync(out).length) report(c.name, done.text || "no output");
    else if (c.says && !c.says.test(done.text)) report(c.name, `should say ${c.says}: ${done.text}`);
    else accepted.push([c.name, `case${i}x`]);
  }
  if (!accepted.length) return;
  const { status, text } = build(target, built);
  const blamed = status === 0 || /case\d+x/.test(text);
  for (const [name, dir] of accepted)
    report(
      name,
      blamed
        ? text
            .split("\n")
            .filter((l) => l.includes(dir))
            .join("\n")
        : text || "the build failed",
    );
}
