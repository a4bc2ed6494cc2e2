import * as vscode from 'vscode';
import type { Followed } from '../server/src/lsp/protocol.ts';
import { followedOf, type Preset, sourceDirectoriesOf, type ToolSettings } from './cmake-tools-settings.ts';
import { SECTION, type Server } from './server.ts';

/** The part of CMake Tools' interface that we use. Its members vary between releases, so each may be absent. */
interface CMakeTools {
  getApi?(version: number): Api | undefined;
}

interface Api {
  readonly onActiveProjectChanged?: vscode.Event<unknown>;
  /** Returns a new object at every call, even for the same project. */
  getProject?(directory: vscode.Uri): Promise<Project | undefined>;
}

interface Project {
  readonly useCMakePresets?: boolean;
  readonly configurePreset?: Preset;
  readonly onSelectedConfigurationChanged?: vscode.Event<unknown>;
  readonly onCodeModelChanged?: vscode.Event<unknown>;
  readonly onConfigureResult?: vscode.Event<unknown>;
  getBuildDirectory?(): Promise<string | undefined>;
  getActiveBuildType?(): Promise<string | undefined>;
  configure?(): Promise<void>;
}

const EXTENSION = 'ms-vscode.cmake-tools';
const API_VERSION = 1;

/** Tells the server how Microsoft's CMake Tools configures each project, if that extension is there. */
export function followCMakeTools(server: Server): vscode.Disposable[] {
  let listeners: vscode.Disposable[] = [];
  /** What the server was last told, by the URI of the source directory. */
  let told = new Map<string, Followed>();
  let updating = Promise.resolve();
  let isWaiting = false;

  /** Updates run one after another, and all events that come during one lead to a single further one. */
  function schedule(): void {
    if (isWaiting) return;
    isWaiting = true;
    updating = updating.then(() => {
      isWaiting = false;
      return update();
    });
  }

  /** Projects cannot be told apart, so every update replaces all the listeners of the one before. */
  async function update(): Promise<void> {
    const replaced = listeners;
    const found = new Map<string, Followed>();
    listeners = [];
    for (const { uri } of vscode.workspace.workspaceFolders ?? []) {
      try {
        for await (const [directory, followed] of projectsIn(uri, (event) => event?.(schedule, undefined, listeners))) {
          found.set(vscode.Uri.file(directory).toString(), followed);
        }
      } catch (error) {
        server.log.warn(`Cannot follow CMake Tools in ${uri.fsPath}: ${String(error)}`);
      }
    }
    vscode.Disposable.from(...replaced).dispose();
    for (const folder of new Set([...told.keys(), ...found.keys()])) server.follow({ folder, ...found.get(folder) });
    told = found;
  }

  return [
    server.onStarted(schedule),
    vscode.extensions.onDidChange(schedule),
    vscode.workspace.onDidChangeWorkspaceFolders(schedule),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (['cmake', `${SECTION}.followCMakeTools`].some((section) => event.affectsConfiguration(section))) schedule();
    }),
    new vscode.Disposable(() => vscode.Disposable.from(...listeners).dispose()),
  ];
}

/** Has CMake Tools configure the project. Returns false if it cannot be asked to. */
export async function configureWithCMakeTools(sourceDirectory: string): Promise<boolean> {
  const project = await (await findApi())?.getProject?.(vscode.Uri.file(sourceDirectory));
  // CMake Tools shows its own output and errors.
  await project?.configure?.().catch(() => {});
  return project?.configure !== undefined;
}

async function findApi(): Promise<Api | undefined> {
  return (await vscode.extensions.getExtension<CMakeTools>(EXTENSION)?.activate())?.getApi?.(API_VERSION);
}

/** Yields each source directory that CMake Tools has in the folder. `listen` is given the events that outdate it. */
async function* projectsIn(
  folder: vscode.Uri,
  listen: (event: vscode.Event<unknown> | undefined) => void,
): AsyncGenerator<[string, Followed]> {
  // The settings of an untrusted workspace must not choose a program or reveal the environment.
  if (!vscode.workspace.isTrusted || !vscode.workspace.getConfiguration(SECTION, folder).get('followCMakeTools'))
    return;
  const api = await findApi();
  listen(api?.onActiveProjectChanged);
  const settings = vscode.workspace.getConfiguration(undefined, folder).get<ToolSettings>('cmake', {});
  const workspaceFolder = folder.fsPath;
  for (const [index, sourceDirectory] of sourceDirectoriesOf(settings, workspaceFolder).entries()) {
    // Asked about the workspace folder itself, CMake Tools answers with the first project in it.
    if (index > 0 && sourceDirectory === workspaceFolder) continue;
    const project = await api?.getProject?.(vscode.Uri.file(sourceDirectory));
    if (!project) continue;
    [project.onSelectedConfigurationChanged, project.onCodeModelChanged, project.onConfigureResult].forEach(listen);
    const buildDirectory = await project.getBuildDirectory?.();
    const buildType = await project.getActiveBuildType?.();
    const usesPresets = project.useCMakePresets ?? project.configurePreset !== undefined;
    const preset = usesPresets ? project.configurePreset : undefined;
    const selection = { workspaceFolder, sourceDirectory, buildDirectory, buildType, usesPresets, preset };
    yield [sourceDirectory, followedOf(settings, selection)];
  }
}
