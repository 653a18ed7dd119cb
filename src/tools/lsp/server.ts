import { join } from "node:path";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { version } from "../../common/version.js";
import { rehearse } from "../../project/rehearsal.js";
import { pathOf, rangeOf } from "./buffers.js";
import { completeAt } from "./completion.js";
import { Publisher, quickFixes } from "./diagnostics.js";
import { clientWatchers, DiskWatch } from "./disk-watch.js";
import { formattingEdits } from "./formatting.js";
import { hoverAt } from "./hover.js";
import { definitionsAt, referencesAt } from "./navigation.js";
import { prepareRename, rename } from "./rename.js";
import { documentSymbols, workspaceSymbols } from "./symbols.js";
import { Workspace } from "./workspace.js";

const capabilities: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: [".", "(", "<", '"', "/"] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentFormattingProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Milliseconds for more changes to come: keys that queued up during a check, or the several events of one save. */
const settleTime = { typing: 2, disk: 25 };

/** Serves until the client says `exit`, or goes away. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = lsp.createConnection(input, output);
  const documents = new lsp.TextDocuments(TextDocument);
  const publisher = new Publisher();
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (!warned.has(message))
      void connection.sendNotification(lsp.ShowMessageNotification.type, { type: lsp.MessageType.Warning, message });
    warned.add(message);
  };
  const disk = new DiskWatch(() => (workspace.invalidate(), schedule(settleTime.disk)), warn);
  const workspace: Workspace = new Workspace(disk.follow);
  const { buffers } = workspace;

  let timer: NodeJS.Timeout | undefined;
  let isEdited = false;
  function schedule(delay: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => void publish(), delay);
  }
  async function publish(): Promise<void> {
    const own = timer;
    try {
      await Promise.all(publisher.changes(workspace).map((params) => connection.sendDiagnostics(params)));
      if (timer !== own) return;
      workspace.snapshot.failures.forEach(warn);
      if (!isEdited)
        await rehearse(
          () => workspace.dryRun(),
          () => timer === own,
        );
    } catch (error) {
      // The next edit may well get past it, and an editor restarts a server only a few times.
      connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
      warn("gs-http-gen failed to check the IDL, which is a bug; the server's log has the cause");
    }
  }

  let client: lsp.ClientCapabilities = {};
  let clientWatches = false;
  const pathsOf = (folders: { uri: string }[]): string[] => folders.flatMap(({ uri }) => pathOf(uri) ?? []);
  const setRoots = (roots: string[]): void => {
    workspace.roots = roots;
    disk.covered = clientWatches ? roots : [];
    disk.restart();
  };
  let firstRoots: string[] = [];
  connection.onInitialize(({ capabilities: theirs, workspaceFolders, rootUri }) => {
    client = theirs;
    firstRoots = pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    return { capabilities, serverInfo: { name: "gs-http-gen", version } };
  });
  connection.onInitialized(() => {
    setRoots(firstRoots);
    if (client.workspace?.workspaceFolders)
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
        setRoots([...workspace.roots.filter((root) => !pathsOf(removed).includes(root)), ...pathsOf(added)]),
      );
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers: clientWatchers }).then(
      () => ((clientWatches = true), setRoots(workspace.roots)),
      () => connection.console.info("the client refused to watch files, so the server watches them"),
    );
  });
  connection.onShutdown(() => (clearTimeout(timer), disk.close()));

  connection.onDidChangeWatchedFiles(({ changes }) => pathsOf(changes).forEach((path) => disk.report(path)));
  documents.onDidChangeContent(({ document }) => {
    isEdited ||= !!buffers.get(document.uri);
    workspace.invalidate(buffers.set(document.uri, document.version, document.getText()));
    schedule(settleTime.typing);
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.invalidate(buffers.get(uri));
    buffers.delete(uri);
    schedule(settleTime.typing);
  });

  connection.onDocumentFormatting(({ textDocument: { uri } }) => {
    const text = documents.get(uri)?.getText();
    // An untitled document takes the settings of the workspace.
    const path = pathOf(uri) ?? join(workspace.roots[0] ?? ".", "untitled.idl");
    return text === undefined || !workspace.viewsOf(uri).length ? [] : formattingEdits(path, text);
  });
  answerRequests(connection, workspace);
  documents.listen(connection);
  connection.listen();
}

function answerRequests(connection: lsp.Connection, workspace: Workspace): void {
  const { buffers } = workspace;
  connection.onCompletion((params) => completeAt(workspace, params));
  connection.onHover((params) => hoverAt(workspace, params));
  connection.onDefinition((params) => definitionsAt(workspace, params));
  connection.onReferences((params) =>
    referencesAt(workspace, params)
      .filter(({ role }) => params.context.includeDeclaration || role !== "declaration")
      .map(({ span }) => buffers.locationOf(span)),
  );
  connection.onDocumentHighlight((params) =>
    referencesAt(workspace, params)
      .filter(({ span }) => buffers.uriOf(span.file) === params.textDocument.uri)
      .map(({ span, role }) => ({
        range: rangeOf(span),
        kind: role === "declaration" ? lsp.DocumentHighlightKind.Write : lsp.DocumentHighlightKind.Read,
      })),
  );
  connection.onPrepareRename((params) => prepareRename(workspace, params));
  connection.onRenameRequest((params) => rename(workspace, params, params.newName));
  connection.onDocumentSymbol(({ textDocument }) =>
    workspace
      .viewsOf(textDocument.uri)
      .slice(0, 1)
      .flatMap(({ document }) => documentSymbols(document)),
  );
  connection.onWorkspaceSymbol(({ query }) => workspaceSymbols(workspace, query));
  connection.onCodeAction(({ textDocument, range, context: { only } }) =>
    !only || only.includes(lsp.CodeActionKind.QuickFix) ? quickFixes(workspace, textDocument.uri, range) : [],
  );
}
