// Generates generated-samples/ from idl-examples/. Arguments, such as --check, are passed on to the command.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("..", import.meta.url));

for (const name of ["bookshelf", "chat"]) {
  for (const language of ["go", "ts"]) {
    const output = ["--language", language, "--output", `generated-samples/${name}/${language}`, "--go_package", name];
    // The samples show the emitter's own layout.
    const args = [
      "dist/cli.js",
      `idl-examples/${name}`,
      "--server",
      "--client",
      "--no-format",
      ...output,
      ...process.argv.slice(2),
    ];
    if (spawnSync(process.execPath, args, { cwd, stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
