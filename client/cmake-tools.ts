import * as vscode from 'vscode';
import { SECTION, type Server } from './server.ts';

/** The part of CMake Tools' interface that we use. Its members vary between releases, so each may be absent. */
interface CMakeTools {
  getApi?(version: number): Api | undefined;
}

interface Api {
  readonly onActiveProjectChanged?: vscode.Event<unknown>;
  getProject?(folder: vscode.Uri): Promise<Project | undefined>;
}

interface Project {
  readonly configurePreset?: { readonly name: string };
  readonly onSelectedConfigurationChanged?: vscode.Event<unknown>;
  readonly onCodeModelChanged?: vscode.Event<unknown>;
  getBuildDirectory?(): Promise<string | undefined>;
}

const EXTENSION = 'ms-vscode.cmake-tools';
const API_VERSION = 1;

/** Tells the server which build directory and preset are selected in Microsoft's CMake Tools, if that is there. */
export function followCMakeTools(server: Server): vscode.Disposable[] {
  const subscriptions = new Map<Api | Project, (vscode.Disposable | undefined)[]>();

  async function projectOf(folder: vscode.Uri): Promise<Project | undefined> {
    if (!vscode.workspace.getConfiguration(SECTION, folder).get('followCMakeTools')) return undefined;
    const api = (await vscode.extensions.getExtension<CMakeTools>(EXTENSION)?.activate())?.getApi?.(API_VERSION);
    if (api && !subscriptions.has(api)) subscriptions.set(api, [api.onActiveProjectChanged?.(update)]);
    const project = await api?.getProject?.(folder);
    if (project && !subscriptions.has(project)) {
      subscriptions.set(project, [
        project.onSelectedConfigurationChanged?.(update),
        project.onCodeModelChanged?.(update),
      ]);
    }
    return project;
  }

  async function update(): Promise<void> {
    for (const { uri } of vscode.workspace.workspaceFolders ?? []) {
      try {
        const project = await projectOf(uri);
        const buildDirectory = await project?.getBuildDirectory?.();
        server.follow({ folder: uri.toString(), buildDirectory, preset: project?.configurePreset?.name });
      } catch (error) {
        server.log.warn(`Cannot follow CMake Tools in ${uri.fsPath}: ${String(error)}`);
      }
    }
  }

  return [
    server.onStarted(update),
    vscode.extensions.onDidChange(update),
    vscode.workspace.onDidChangeWorkspaceFolders(update),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration(`${SECTION}.followCMakeTools`) && update(),
    ),
    new vscode.Disposable(() => [...subscriptions.values()].flat().forEach((subscription) => subscription?.dispose())),
  ];
}
