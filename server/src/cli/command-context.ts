import { statSync } from 'node:fs';
import { nodeSystem } from '../node/system.ts';
import { isWithin, normalise } from '../project/files/host-paths.ts';
import { listFileIn } from '../project/workspace/roots.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { type Notice, Workspace } from '../project/workspace/workspace.ts';
import type { Parser } from '../syntax/parser.ts';
import { withActualCase } from '../text/paths.ts';
import { type Flags, settingsOf } from './arguments.ts';
import { Failure, type Terminal, displayPath, inert } from './terminal.ts';

/** What a command is given to work with. */
export interface CommandLine {
  readonly operands: readonly string[];
  readonly flags: Flags;
  readonly parser: Parser;
  readonly terminal: Terminal;
}

/** A run, and the part of it that was asked about. */
export interface Subject {
  readonly snapshot: Snapshot;
  /** The own files that it reaches there, sorted. */
  readonly files: readonly string[];
  /** Undefined if only one file was asked about. */
  readonly directory: string | undefined;
}

/** The workspace for the paths on a command line. */
export class CommandContext {
  readonly workspace: Workspace;
  /** What went wrong without stopping the rest of the work. */
  readonly faults = new Set<string>();
  readonly #targets: readonly Target[];

  constructor(
    private readonly commandLine: CommandLine,
    written: readonly string[],
  ) {
    const { parser, flags, terminal } = commandLine;
    this.#targets = (written.length > 0 ? written : ['.']).map((path) => targetOf(path, terminal));
    this.workspace = new Workspace({
      system: nodeSystem(),
      parser,
      folders: this.#targets.filter(({ kind }) => kind === 'directory').map(({ path }) => path),
      settings: settingsOf(flags, terminal.workingDirectory),
      notify: (notice) => this.#tell(notice),
    });
  }

  /** Analyses the text as it now stands. */
  subjects(): Subject[] {
    return this.#targets.flatMap(({ kind, path }) => (kind === 'file' ? this.#file(path) : this.#directory(path)));
  }

  /** For a command that works on exactly one project. */
  project(command: string): Snapshot {
    const snapshots = new Set(this.subjects().map(({ snapshot }) => snapshot));
    const projects = [...snapshots].filter(({ configuration }) => configuration.mode === 'project');
    for (const fault of this.faults) throw new Failure(fault);
    if (projects.length === 1) return projects[0];
    const found = projects.length === 0 ? 'belongs to none' : `holds ${projects.length}`;
    throw new Failure(
      `${command} needs one project, but ${this.commandLine.operands[0] ?? 'the working directory'} ${found}.`,
    );
  }

  /** The top file of the one project. A project's root needs no analysis for that. */
  topListFile(command: string): string {
    const [{ kind, path }] = this.#targets;
    const preview =
      kind === 'directory' && this.workspace.rootsIn(path)[0] === path
        ? this.workspace.preview(listFileIn(path))
        : undefined;
    return (preview?.configuration.sourceDirectory === path ? preview : this.project(command)).configuration.entry;
  }

  snapshot(path: string): Snapshot {
    const { flags, terminal } = this.commandLine;
    const snapshot = flags.script
      ? this.workspace.script(path, terminal.workingDirectory)
      : this.workspace.snapshot(path);
    const file = snapshot.host.listFile(path);
    if (!file || 'unreadable' in file) {
      this.faults.add(`${displayPath(terminal, path)} ${file?.reason ?? 'does not exist'}.`);
    }
    return snapshot;
  }

  /** Prints the faults, and gives the exit status: 2 if there were any. */
  finish(status: number): number {
    for (const fault of this.faults) this.commandLine.terminal.err(`cmake-lens: ${inert(fault)}\n`);
    return this.faults.size > 0 ? 2 : status;
  }

  #file(path: string): Subject {
    return { snapshot: this.snapshot(path), files: [path], directory: undefined };
  }

  #directory(top: string): Subject[] {
    const { flags, terminal } = this.commandLine;
    if (flags.script) throw new Failure(`--script takes a file, and ${displayPath(terminal, top)} is a folder.`);
    const roots = this.workspace.rootsIn(top);
    const projects = roots.map((directory): Subject => {
      const snapshot = this.snapshot(listFileIn(directory));
      const wanted = (path: string): boolean => snapshot.root === directory || isWithin(path, directory);
      const reached = [...new Set([listFileIn(directory), ...snapshot.analysis.files().keys()])];
      return { snapshot, files: reached.filter((path) => snapshot.isOwn(path) && wanted(path)).sort(), directory };
    });
    if (roots[0] === top) return projects;
    const covered = new Set(projects.flatMap(({ files }) => files));
    const loose = this.workspace
      .listFilesIn(top)
      .filter((path) => !covered.has(path) && !roots.some((root) => isWithin(path, root)));
    if (roots.length + loose.length === 0) {
      throw new Failure(`There is no CMakeLists.txt and no .cmake file in ${displayPath(terminal, top)}.`);
    }
    return [...projects, ...loose.map((path) => this.#file(path))];
  }

  /** What a flag asks for must be there. What a file asks for is only reported, as in an editor. */
  #tell({ message, file, unmet }: Notice): void {
    const { flags, terminal } = this.commandLine;
    if (unmet && { preset: flags.preset ?? flags['with-preset'], cmakePath: flags.cmake }[unmet])
      throw new Failure(message);
    terminal.err(`cmake-lens: ${inert(file ? `${displayPath(terminal, file)}: ${message}` : message)}\n`);
  }
}

interface Target {
  readonly kind: 'file' | 'directory';
  readonly path: string;
}

function targetOf(written: string, { workingDirectory }: Terminal): Target {
  const path = normalise(written, workingDirectory);
  try {
    const kind = statSync(path).isDirectory() ? 'directory' : 'file';
    return { kind, path: withActualCase(path, nodeSystem().fileSystem.realPath, workingDirectory) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Failure(
      `${written} ${code === 'ENOENT' || code === 'ENOTDIR' ? 'does not exist' : `cannot be read (${code})`}.`,
    );
  }
}
