import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectCleanGo, goModule, must, root, scratch, withGo } from "./support/tools.js";

const user = `import { compile, generate, type Model } from "gs-http-gen";
const model: Model | undefined = compile([{ path: "a.idl", content: "type A {}" }]).model;
console.log(model && generate(model).files.length);`;

withGo("the packed package", () => {
  test("installs elsewhere, generates an example that builds, and is a typed library", () => {
    // A copy is packed, because packing builds, and other tests are using dist/.
    const copy = scratch();
    for (const name of ["package.json", "README.md", "LICENSE", "dist", "docs", "grammar", "idl-examples"]) {
      cpSync(join(root, name), join(copy, name), { recursive: true });
    }
    must("npm", ["pkg", "delete", "scripts.prepare"], copy);
    const folder = scratch({ "package.json": '{ "type": "module" }', "api/go.mod": goModule, "user.ts": user });
    must("npm", ["pack", "--pack-destination", folder], copy);
    must(
      "npm",
      ["install", "--prefer-offline", `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`],
      folder,
    );

    const example = "node_modules/gs-http-gen/idl-examples/chat";
    must(join(folder, "node_modules/.bin/gs-http-gen"), [example, "--server", "--client", "--output", "api"], folder);
    expectCleanGo(join(folder, "api"));

    must(join(root, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "user.ts"], folder);
    expect(Number(must(process.execPath, ["user.js"], folder))).toBeGreaterThan(0);
  });
});
