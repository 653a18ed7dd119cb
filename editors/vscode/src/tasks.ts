import { dirname, relative, resolve, sep } from "node:path";
import * as vscode from "vscode";
import { asNode, bundledCommand, installedCommand } from "./compiler.js";

interface Definition extends vscode.TaskDefinition {
  task: "build" | "watch";
  project?: string;
  args?: string[];
}

/** Offers `build` and `watch` for each project file, and completes those of tasks.json. */
export function taskProvider(context: vscode.ExtensionContext): vscode.TaskProvider {
  function taskOf(definition: Definition, folder: vscode.WorkspaceFolder): vscode.Task {
    const { task: kind, project, args = [] } = definition;
    const watches = kind === "watch";
    // The matchers take paths to be from the workspace's folder.
    const cwd = folder.uri.fsPath;
    const script = installedCommand(project ? dirname(resolve(cwd, project)) : cwd) ?? bundledCommand(context);
    const flags = [...(project ? ["--project", project] : []), ...(watches ? ["--watch"] : []), ...args];
    const task = new vscode.Task(
      definition,
      folder,
      project ? `${kind} - ${project}` : kind,
      "gs-http-gen",
      new vscode.ProcessExecution(process.execPath, [script, ...flags], { cwd, env: asNode }),
      watches ? "$gs-http-gen-watch" : "$gs-http-gen",
    );
    task.group = vscode.TaskGroup.Build;
    task.isBackground = watches;
    return task;
  }

  function tasksOf(file: vscode.Uri): vscode.Task[] {
    const folder = vscode.workspace.getWorkspaceFolder(file);
    if (!folder) return [];
    const path = relative(folder.uri.fsPath, file.fsPath).replaceAll(sep, "/");
    const place = path.includes("/") ? { project: path } : {};
    return (["build", "watch"] as const).map((task) => taskOf({ type: "gs-http-gen", task, ...place }, folder));
  }

  return {
    provideTasks: async () =>
      (await vscode.workspace.findFiles("**/gs-http-gen.{yaml,yml}", "**/node_modules/**")).flatMap(tasksOf),
    resolveTask({ definition, scope }) {
      const folder = typeof scope === "object" ? scope : vscode.workspace.workspaceFolders?.[0];
      const isKnown = definition.task === "build" || definition.task === "watch";
      return folder && isKnown ? taskOf(definition as Definition, folder) : undefined;
    },
  };
}
