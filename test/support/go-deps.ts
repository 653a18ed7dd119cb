import { cpSync } from "node:fs";
import { join } from "node:path";
import { root } from "./tools.js";

/** Makes a folder the Go module `suite`, with the modules that the features beyond HTTP import. */
export function goModuleWithDeps(folder) {
  cpSync(join(root, "test/support/go-deps"), folder, { recursive: true });
  return folder;
}
