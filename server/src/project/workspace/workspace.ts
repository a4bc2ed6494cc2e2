import { isDeepStrictEqual } from 'node:util';
import type { MachineChoice } from '../../analysis/configuration.ts';
import type { Unreadable } from '../../analysis/host.ts';
import { looksLikeTemplate } from '../../analysis/templates.ts';
import { mayReachOtherFiles } from '../../analysis/unseen.ts';
import type { Parser } from '../../syntax/parser.ts';
import type { ListFile, Position } from '../../syntax/tree.ts';
import { directoryOf } from '../../text/paths.ts';
import { CACHE_FILE } from '../configuration/cache-file.ts';
import { type Choices, choicesOf } from '../configuration/choices.ts';
import type { Followed } from '../configuration/followed.ts';
import { PRESET_FILES } from '../configuration/presets/index.ts';
import { SETTINGS_FILE } from '../configuration/settings-file.ts';
import { DEFAULT_SETTINGS, type Settings, readSettings } from '../configuration/settings.ts';
import type { Wishes } from '../configuration/setup.ts';
import { Access } from '../files/access.ts';
import type { Context, Notice } from '../files/context.ts';
import { refusalOf } from '../files/decoding.ts';
import { Disk, TOO_LARGE } from '../files/disk.ts';
import { isWithin } from '../files/host-paths.ts';
import type { FileSystem, System } from '../files/system.ts';
import { isVirtual } from '../files/uris.ts';
import { View } from '../files/view.ts';
import type { Question } from './goals.ts';
import { MAX_UNOPENED_PROJECTS, candidateRoots } from './candidates.ts';
import { filesDefining } from './definition-index.ts';
import { type Clock, type Membership, Project } from './project.ts';
import { listFileIn, listFilesBelow, rootsAbove, rootsBelow } from './roots.ts';
import type { Poll } from './run.ts';
import type { Preview, Snapshot } from './snapshot.ts';

export type { Notice };

/** The files whose changes matter most. `refresh` finds the others. */
export const WATCHED_GLOBS = [
  'CMakeLists.txt',
  '*.cmake',
  '*.cmake.in',
  CACHE_FILE,
  ...PRESET_FILES,
  SETTINGS_FILE,
].map((name) => `**/${name}`);

export interface WorkspaceOptions {
  readonly parser: Parser;
  readonly folders?: readonly string[];
  /** The settings as JSON, which need not be valid. */
  readonly settings?: unknown;
  readonly trusted?: boolean;
  /** What the `machine` setting's `auto` stands for. */
  readonly defaultMachine?: MachineChoice;
  readonly notify?: (notice: Notice) => void;
  readonly system: System;
}

/** How a copy of a workspace differs from it. */
export interface Variation {
  /** Takes the place of the disk, and of the unsaved buffers too. */
  readonly fileSystem?: FileSystem;
  readonly settings?: (settings: Settings) => Settings;
}

/** The folders, buffers and settings of a front end, and the projects in them. All paths are as `normalise` gives them. */
export class Workspace {
  readonly #context: Context;
  /** The projects by their root, the least recently used first. */
  readonly #projects = new Map<string, Project>();
  /** The project that last answered for each open file. */
  readonly #homes = new Map<string, Project>();
  /** The settings by workspace folder. The empty key holds those for all other files. */
  readonly #settings = new Map<string, { readonly settings: Settings; readonly faults: readonly string[] }>();
  /** What another tool has selected, by source directory. */
  readonly #followed = new Map<string, Followed>();
  readonly #found = new Map<string, { readonly surroundings: number; readonly roots: readonly string[] }>();
  readonly #defaultMachine: MachineChoice;
  readonly #parser: Parser;
  #settingsVersion = 0;
  #revision = 0;

  constructor({ parser, folders = [], settings, trusted = true, defaultMachine, notify, system }: WorkspaceOptions) {
    this.#defaultMachine = defaultMachine ?? 'any';
    this.#parser = parser;
    const disk = new Disk(system.fileSystem, parser);
    const access = new Access(disk, { trusted, folders });
    this.#context = { system, disk, access, view: new View(disk, access, parser), report: notify ?? (() => {}) };
    this.configure(settings);
  }

  /** Runs `action` on a copy that shares no earlier work with this workspace. */
  withVariation<Result>(
    { fileSystem, settings: vary = (same) => same }: Variation,
    action: (copy: Workspace) => Result,
  ): Result {
    const { system, access, view, report } = this.#context;
    const copy = new Workspace({
      parser: this.#parser,
      folders: access.folders,
      trusted: access.trusted,
      defaultMachine: this.#defaultMachine,
      // The other notices are about files that this workspace reports on itself.
      notify: (notice) => notice.unmet && report(notice),
      system: { ...system, fileSystem: fileSystem ?? system.fileSystem },
    });
    for (const [folder, { settings, faults }] of this.#settings)
      copy.#settings.set(folder, { settings: vary(settings), faults });
    for (const [folder, followed] of this.#followed) copy.#followed.set(folder, followed);
    const buffers = fileSystem ? [] : [...view.buffers];
    for (const [path, { source }] of buffers) copy.open(path, source.text);
    try {
      return action(copy);
    } finally {
      for (const buffer of copy.#context.view.buffers.values()) buffer.dispose();
    }
  }

  open(path: string, text: string): void {
    const { view, disk, access, report } = this.#context;
    this.#bufferAppears(path, () => view.open(path, text));
    if (!view.isOpen(path))
      return report({ file: path, message: `The file ${TOO_LARGE.reason}, and is not analysed.` });
    // The editor has decoded the file, so nothing else would show that CMake cannot.
    const refusal = access.allows(path) && view.isFile(path) ? disk.ask(path, encodingFault) : undefined;
    if (refusal?.unreadable === 'refused') report({ file: path, message: `The file ${refusal.reason}.` });
  }

  /** Edits an open buffer. Without a range, the whole text is replaced. */
  edit(path: string, range: { start: Position; end: Position } | undefined, text: string): void {
    const buffer = this.#context.view.buffers.get(path);
    if (!buffer) return;
    if (range) {
      const [start, end] = [buffer.source.offsetAt(range.start), buffer.source.offsetAt(range.end)];
      buffer.edit(Math.min(start, end), Math.max(start, end), text);
    } else buffer.replace(text);
    if (this.#context.disk.forgetAbsent()) for (const project of this.#projects.values()) project.startOver();
    this.#revision++;
  }

  close(path: string): void {
    this.#bufferAppears(path, () => this.#context.view.close(path));
    this.#homes.delete(path);
    const inUse = new Set(this.#homes.values());
    const idle = [...this.#projects.values()].filter((project) => !inUse.has(project));
    for (const { root } of idle.slice(0, -MAX_IDLE_PROJECTS)) this.#projects.delete(root);
    for (const project of this.#projects.values()) project.forgetClosed();
  }

  /** Returns the parsed buffer or file, without an analysis. */
  file(path: string): ListFile | undefined {
    return this.#context.view.readable(path);
  }

  /** Takes the paths that were created, changed or deleted, and tells whether that makes any difference. */
  changed(paths: readonly string[]): boolean {
    const { disk, access } = this.#context;
    return disk.recheck(paths.filter((path) => access.allows(directoryOf(path)) || access.allows(path)));
  }

  /** Finds changes that no watcher reports, also outside the workspace, and tells whether there were any. */
  refresh(): boolean {
    return this.#context.disk.refresh();
  }

  setFolders(folders: readonly string[]): void {
    this.#context.access.setFolders(folders);
    for (const table of [this.#settings, this.#found]) {
      for (const folder of table.keys()) if (folder !== '' && !folders.includes(folder)) table.delete(folder);
    }
    for (const root of this.#projects.keys()) {
      if (!folders.some((folder) => isWithin(root, folder))) this.#projects.delete(root);
    }
    this.#settingsVersion++;
  }

  /** Sets the settings of one folder, or of all that have none of their own. The JSON need not be valid. */
  configure(raw: unknown, folder = ''): void {
    const given = new Set([...this.#settings.values()].flatMap(({ faults }) => faults));
    const faults: string[] = [];
    const settings = readSettings(raw, (message) => faults.push(message));
    if (!isDeepStrictEqual(settings, this.#settings.get(folder)?.settings)) this.#settingsVersion++;
    this.#settings.set(folder, { settings, faults });
    for (const message of faults) if (!given.has(message)) this.#context.report({ message });
  }

  /** Takes what another tool has selected for a source directory, and tells whether that is news. */
  follow(directory: string, followed: Followed): boolean {
    if (isDeepStrictEqual(followed, this.#followed.get(directory) ?? {})) return false;
    if (isDeepStrictEqual(followed, {})) this.#followed.delete(directory);
    else this.#followed.set(directory, followed);
    this.#settingsVersion++;
    return true;
  }

  settings(path: string): Settings {
    return this.#likelyProject(path).setup(this.#clock).settings;
  }

  preview(path: string): Preview | undefined {
    return this.#likelyProject(path).preview(this.#clock);
  }

  choices(path: string): Choices {
    return choicesOf(this.#context, this.#likelyProject(path).setup(this.#clock));
  }

  /**
   * Returns the snapshot of the outermost project that reaches the file, or else of the file alone. With a `question`
   * about the file, its analysis may be incomplete.
   */
  snapshot(path: string, poll?: Poll, question?: Question): Snapshot {
    for (const root of this.#candidates(path)) {
      const project = this.#project(root);
      const snapshot = project.snapshot(this.#clock, poll, question);
      const isReached = (name: string): boolean => snapshot.analysis.files().has(name);
      if (path !== snapshot.configuration.entry && !this.#context.view.namesOf(path).some(isReached)) continue;
      if (this.#context.view.isOpen(path)) this.#homes.set(path, project);
      return snapshot;
    }
    // A template belongs to the run of the project around it, whose configure_file() fills it in.
    const around = isVirtual(path) ? undefined : rootsAbove(this.#context, path).map(listFileIn).at(-1);
    const outer = around === undefined || around === path ? undefined : this.snapshot(around, poll);
    if (outer && looksLikeTemplate(outer.analysis, path)) return outer;
    const mayRun = outer && mayReachOtherFiles(outer.analysis, outer.configuration);
    return this.alone(path, poll, mayRun ? 'Not known to be part of this build' : undefined);
  }

  /** Of the file by itself, whether or not a run reaches it. */
  alone(path: string, poll?: Poll, membership: Membership = 'Not part of this build'): Snapshot {
    const project = this.#enclosingProject(path);
    if (this.#context.view.isOpen(path)) this.#homes.set(path, project);
    return project.alone(path, membership, this.#clock, poll);
  }

  script(path: string, workingDirectory: string): Snapshot {
    return this.#enclosingProject(path).script(path, workingDirectory, this.#clock);
  }

  /** Returns the snapshots of the open files, and of the projects in those workspace folders that hold only a few. */
  snapshots(poll?: Poll): Snapshot[] {
    const tops = this.#topFiles();
    return [...new Set([...tops, ...this.#context.view.buffers.keys()].map((path) => this.snapshot(path, poll)))];
  }

  /**
   * Returns the files whose problems are reported, each with the snapshot to judge it by. They are the open files, and
   * the own files of every project that has an open file or is one of the few in a workspace folder.
   */
  filesToDiagnose(poll?: Poll): Map<string, Snapshot> {
    const { view } = this.#context;
    const open = [...view.buffers.keys()].map((path) => [path, this.snapshot(path, poll)] as const);
    const unopened = this.#topFiles().map((path) => this.snapshot(path, poll));
    // Later entries win, so a file that several projects share is judged by the outermost, as it is once it is opened.
    const projects = [...new Set([...open.map(([, snapshot]) => snapshot), ...unopened])]
      .filter(({ configuration }) => configuration.mode === 'project')
      .sort((a, b) => (a.root < b.root ? 1 : -1));
    const reached = projects.flatMap((snapshot) =>
      [snapshot.configuration.entry, ...snapshot.analysis.files().keys()]
        .filter((path) => snapshot.isOwn(path) && !view.isOpen(path) && view.isFile(path))
        .map((path) => [path, snapshot] as const),
    );
    return new Map([...reached, ...open]);
  }

  /** The topmost directories with a CMakeLists.txt at or below this one. */
  rootsIn(directory: string): readonly string[] {
    const { surroundings } = this.#clock;
    let found = this.#found.get(directory);
    if (found?.surroundings !== surroundings) {
      this.#found.set(directory, (found = { surroundings, roots: rootsBelow(this.#context.view, directory) }));
    }
    return found.roots;
  }

  filesDefining(isWanted: (name: string) => boolean): ListFile[] {
    return filesDefining(this.#context, isWanted);
  }

  listFilesIn(directory: string): string[] {
    return listFilesBelow(this.#context.view, directory);
  }

  get #clock(): Clock {
    return { surroundings: this.#context.disk.version + this.#settingsVersion, revision: this.#revision };
  }

  /** A buffer that was never saved makes a file appear, and perhaps a project. */
  #bufferAppears(path: string, change: () => void): void {
    const { view } = this.#context;
    const before = view.kind(path);
    change();
    if (view.kind(path) !== before) this.#settingsVersion++;
    this.#revision++;
  }

  #candidates(path: string): Iterable<string> {
    if (isVirtual(path)) return [];
    const [above, atHand] = [this.#rootsAbove(path), [...this.#projects.keys()].reverse()];
    return candidateRoots(this.#context, path, { above, atHand, inFolder: (folder) => this.rootsIn(folder) });
  }

  /** The top files of the projects in the workspace's folders, without those of a collection. */
  #topFiles(): string[] {
    return this.#context.access.folders
      .map((folder) => this.rootsIn(folder))
      .flatMap((roots) => (roots.length <= MAX_UNOPENED_PROJECTS ? roots.map(listFileIn) : []));
  }

  /** A directory that another tool configures comes first, the innermost one before the others. */
  #rootsAbove(path: string): string[] {
    const roots = rootsAbove(this.#context, path);
    return [...new Set([...roots.filter((root) => this.#followed.has(root)).reverse(), ...roots])];
  }

  #likelyProject(path: string): Project {
    const home = this.#homes.get(path);
    return home ? this.#project(home.root) : this.#enclosingProject(path);
  }

  #enclosingProject(path: string): Project {
    const { access } = this.#context;
    if (isVirtual(path)) return this.#project(access.folders[0] ?? directoryOf(directoryOf(path)));
    return this.#project(this.#rootsAbove(path)[0] ?? access.folderOf(path) ?? directoryOf(path));
  }

  #project(root: string): Project {
    const project = this.#projects.get(root) ?? new Project(root, this.#context, () => this.#wishes(root));
    this.#projects.delete(root);
    this.#projects.set(root, project);
    return project;
  }

  #wishes(root: string): Wishes {
    const { access } = this.#context;
    const folder = access.folderOf(root) ?? access.folders.find((inner) => isWithin(inner, root)) ?? '';
    const { settings } = this.#settings.get(folder) ?? this.#settings.get('') ?? { settings: DEFAULT_SETTINGS };
    // A selection for a workspace folder that is no project itself is meant for the only project in it.
    const isOnly = this.#followed.has(folder) && isDeepStrictEqual(this.rootsIn(folder), [root]);
    return {
      settings,
      followed: this.#followed.get(isOnly && !this.#followed.has(root) ? folder : root) ?? {},
      defaultMachine: this.#defaultMachine,
    };
  }
}

/**
 * How many projects are kept although none of their files is open, because people move back and forth between files.
 */
const MAX_IDLE_PROJECTS = 3;

function encodingFault(fileSystem: FileSystem, path: string): Unreadable | undefined {
  return refusalOf(fileSystem.read(path, 0, Buffer.alloc(4)));
}
