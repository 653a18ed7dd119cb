// Generates generated-samples/ from idl-examples/. Arguments, such as --check, are passed on to the command.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("..", import.meta.url));

for (const name of ["bookshelf", "chat"]) {
  const args = [
    `idl-examples/${name}`,
    "--server",
    "--client",
    "--output",
    `generated-samples/${name}/go`,
    "--go_package",
    name,
  ];
  const { status } = spawnSync(process.execPath, ["dist/cli.js", ...args, ...process.argv.slice(2)], {
    cwd,
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
