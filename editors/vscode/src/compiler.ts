import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { workspace, type ExtensionContext } from "vscode";

/** Makes the editor's executable act as Node, so that none needs to be installed. */
export const asNode = { ELECTRON_RUN_AS_NODE: "1" };

export function bundledCommand(context: ExtensionContext): string {
  return context.asAbsolutePath(join("server", "cli.cjs"));
}

/** The command that is installed in a folder or above it. It is the workspace's code, so it needs trust. */
export function installedCommand(folder: string): string | undefined {
  if (!workspace.isTrusted) return undefined;
  const home = join(folder, "node_modules", "gs-http-gen");
  try {
    const { bin } = JSON.parse(readFileSync(join(home, "package.json"), "utf8")) as { bin: { "gs-http-gen": string } };
    return join(home, bin["gs-http-gen"]);
  } catch {
    return dirname(folder) === folder ? undefined : installedCommand(dirname(folder));
  }
}
