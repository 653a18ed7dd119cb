// `npm start`: generates the bookshelf example, and shows what it made.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const output = "generated";
const args = ["idl-examples/bookshelf", "--server", "--client", "--output", output, "--go_package", "bookshelf"];
const read = (name) => readFileSync(join(output, name), "utf8");

console.log(readFileSync("idl-examples/bookshelf/bookshelf.idl", "utf8"));
console.log(`$ gs-http-gen ${args.join(" ")}`);
execFileSync(process.execPath, ["dist/cli.cjs", ...args], { stdio: "inherit" });
for (const name of readdirSync(output))
  console.log(`  ${name.padEnd(26)}${String(read(name).split("\n").length).padStart(6)} lines`);
console.log(`\n${/^type \w+Service interface \{[^]*?^\}/m.exec(read("service.gen.go"))[0]}`);
console.log("\nTo run a server that implements it: go run -C idl-examples ./bookshelf/server");
