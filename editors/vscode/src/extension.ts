import { commands, tasks, workspace, type ExtensionContext } from "vscode";
import { Server } from "./server.js";
import { taskProvider } from "./tasks.js";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  server = new Server(context);
  const restart = server.restart.bind(server);
  context.subscriptions.push(
    tasks.registerTaskProvider("gs-http-gen", taskProvider(context)),
    commands.registerCommand("gs-http-gen.restartServer", restart),
    // Either can change which copy of the compiler is the right one.
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
