import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt, ProjectFailure } from "./failure.js";
import { isIdlName } from "./inputs.js";
import { projectFileNames } from "./locate.js";

const projectFile = (
  input: string,
): string => `# yaml-language-server: $schema=./node_modules/gs-http-gen/schema/project.json
version: 1
jobs:
  api:
    inputs: [${input}]
    outputs:
      - folder: gen/api
        language: go
        parts: [server, client]
        go_package: api
      - folder: gen/ts
        language: ts
        parts: [client]
      - folder: gen
        parts: [openapi]
`;

const idl = `service Greeter {}

type Hello {
    string name (path, validate="len($) <= 20")
}

type Greeting {
    string text
}

// Greets someone by name.
rpc Greet(Hello) Greeting { route="GET /hello/{name}" }
`;

/** Writes a project file, and an IDL unless the folder has one. It gives the paths, and overwrites nothing. */
export function writeStarter(folder: string): string[] {
  const existing = projectFileNames.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (existing) throw new ProjectFailure(`${existing} exists already, and is left as it is`);
  const input = [".", "idl"].find((name) => hasIdl(join(folder, name)));
  const files = { ...(!input && { "idl/api.idl": idl }), [projectFileNames[0]]: projectFile(input ?? "idl") };
  return Object.entries(files).map(([name, content]) => {
    const path = join(folder, name);
    attempt(`write ${path}`, () => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content, { flag: "wx" });
    });
    return path;
  });
}

function hasIdl(folder: string): boolean {
  return existsSync(folder) && attempt(`read ${folder}`, () => readdirSync(folder)).some(isIdlName);
}
