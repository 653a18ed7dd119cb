// Generates generated-samples/ from idl-examples/. Arguments, such as --check, are passed on to the command.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("..", import.meta.url));

function generate(...args) {
  const { status } = spawnSync(process.execPath, ["dist/cli.cjs", ...args, ...process.argv.slice(2)], {
    cwd,
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}

for (const name of ["bookshelf", "chat"]) {
  const [input, output] = [`idl-examples/${name}`, `generated-samples/${name}`];
  generate(input, "--openapi", "--output", output);
  for (const language of ["go", "ts"]) {
    // The samples show the emitter's own layout.
    const options = ["--no-format", "--language", language, "--go_package", name];
    generate(input, "--server", "--client", ...options, "--output", `${output}/${language}`);
  }
}
