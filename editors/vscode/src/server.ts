import { window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { asNode, bundledCommand, installedCommand } from "./compiler.js";

/** The window's one language server. */
export class Server {
  readonly #output = window.createOutputChannel("gs-http-gen", { log: true });
  #client: LanguageClient | undefined;
  /** Starts and stops wait for each other, so that two servers never run. */
  #queue: Promise<void> = Promise.resolve();

  constructor(private readonly context: ExtensionContext) {
    context.subscriptions.push(this.#output);
  }

  restart(): Promise<void> {
    return (this.#queue = this.stop().then(() => this.#start()));
  }

  stop(): Promise<void> {
    return (this.#queue = this.#queue.then(() => this.#dispose()));
  }

  async #start(): Promise<void> {
    const installed = (workspace.workspaceFolders ?? []).map(({ uri }) => installedCommand(uri.fsPath)).find(Boolean);
    // An installed copy may be too old to have a server.
    for (const script of [...(installed ? [installed] : []), bundledCommand(this.context)]) {
      this.#output.info(`starting ${script}`);
      try {
        return await (this.#client = this.#clientFor(script)).start();
      } catch (error) {
        this.#output.error(`cannot start ${script}: ${String(error)}`);
        await this.#dispose();
      }
    }
    void window.showErrorMessage("The gs-http-gen language server did not start; its output channel says why.");
  }

  #clientFor(script: string): LanguageClient {
    return new LanguageClient(
      "gs-http-gen",
      "gs-http-gen",
      { command: process.execPath, args: [script, "lsp", "--stdio"], options: { env: { ...process.env, ...asNode } } },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "gs-http-gen" })),
        outputChannel: this.#output,
        middleware: {
          // Formatting loads Prettier's configuration, which may be a program of the workspace.
          provideDocumentFormattingEdits: (document, options, token, next) =>
            workspace.isTrusted ? next(document, options, token) : [],
        },
      },
    );
  }

  async #dispose(): Promise<void> {
    // A client that failed to start refuses to stop.
    await this.#client?.dispose().catch((error: unknown) => this.#output.warn(String(error)));
    this.#client = undefined;
  }
}
