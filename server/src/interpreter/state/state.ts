import type { Target } from '../../analysis/build.ts';
import { type Configuration, isAtLeast } from '../../analysis/configuration.ts';
import type { Binding } from '../../analysis/events.ts';
import type { Host } from '../../analysis/host.ts';
import type { Command, ListFile, Statement } from '../../syntax/tree.ts';
import { childOf, isWithin } from '../../text/paths.ts';
import type { Directory } from '../machine/call.ts';
import { MEANINGS, type Meaning } from './command-table.ts';
import { DEFERRED_CALLS, type DeferredCall } from './deferred-calls.ts';
import { GrowingSet } from './growing-set.ts';
import { Needed } from './needed.ts';
import { LAST_KNOWN_POLICY, LAST_REMOVED_POLICY, POLICIES, type Policies, lastPolicyOf } from './policies.ts';
import { Probes } from './probes.ts';
import { Properties } from './properties.ts';
import type { Shadow } from './shadows.ts';
import { NEVER_MERGED, Slot, Slots, type Table } from './slots.ts';
import { Store } from './store.ts';
import { Variables } from './variables.ts';

/** Generated code is parsed once for each text. A loop around cmake_language(EVAL) must not keep them all. */
const MAX_GENERATED_FILES = 500;

/** For what a directory leaves behind. If two paths have both added the directory, nothing is known of it. */
const ON_ONE_PATH = { merge: <Content>(_: unknown, a?: Content, b?: Content) => (a && b ? undefined : (a ?? b)) };

/** Ends the path that CMake shows for the code of a cmake_language(EVAL). */
export const EVALUATED = ':EVAL';

/** Code of which a run notes that it has been there, even on a path that it has undone. */
export type Visitable = readonly Statement[] | Command;

/** What CMake will look up in a directory when it generates the build, besides the variables that it has set itself. */
export interface DirectoryRecord {
  readonly shadows: readonly Shadow[] | undefined;
  readonly policies: Policies;
}

/** The store and its tables. They outlive a run, so that the next can compare what it finds with what was read. */
export class State {
  readonly store = new Store();
  readonly needed = new Needed();
  readonly variables: Variables;
  readonly properties: Properties;
  readonly probes: Probes;
  readonly commands = new Slots<Meaning>(MEANINGS);
  readonly policies = new Slot(POLICIES, 'policies');
  /** By source and by binary path. */
  readonly directories = new Slots<Directory>(NEVER_MERGED as Table<Directory>);
  /** By binary path: the variables that a directory had set by its end. */
  readonly finalVariables = new Slots<ReadonlyMap<string, Binding | undefined>>(ON_ONE_PATH);
  /** By binary path: those of the variables that a directory began with which CMake reads when it generates. */
  readonly inheritedVariables = new Slots<ReadonlyMap<string, Binding>>(ON_ONE_PATH);
  /** By binary path. */
  readonly finishedDirectories = new Slots<DirectoryRecord>(ON_ONE_PATH);
  /** By ID. The ID tells all that a command can ask about the target, so any target with the same ID serves. */
  readonly targets = new Slots<{ readonly target: Target; readonly policies: Policies }>({
    merge: (_, a, b) => a ?? b,
    stillServes: (recorded, current) => recorded !== undefined && current !== undefined,
  });
  /** By binary path. */
  readonly deferredCalls = new Slots<readonly DeferredCall[]>(DEFERRED_CALLS);
  /** The policies up to the first are always NEW, and the installation knows none after the second. */
  readonly policyRange: readonly [number, number];
  /** Work recorded under an earlier generation is not reused. */
  generation = 0;
  /** The names that some run has defined a function or a macro under. */
  readonly commandNames = new GrowingSet<string>(this.store, (name) => !this.store.read(this.commands.get(name)));
  private readonly visits = new WeakMap<Visitable, Slot<true>>();
  private readonly touched = new Map<string, GrowingSet<string>>();
  private readonly generated = new Map<string, ListFile>();
  private readonly versions = new Map<string, boolean>();

  constructor(
    readonly host: Host,
    readonly configuration: Configuration,
  ) {
    this.variables = new Variables(this.store, configuration, this.needed);
    this.properties = new Properties(this.store, configuration);
    this.probes = new Probes(this.store, host);
    const { installation } = configuration;
    const lastPolicy = installation ? lastPolicyOf(installation.version) : LAST_KNOWN_POLICY;
    this.policyRange = [this.atLeast('4.0') ? LAST_REMOVED_POLICY : -1, lastPolicy];
  }

  atLeast(version: string): boolean {
    let answer = this.versions.get(version);
    if (answer === undefined) this.versions.set(version, (answer = isAtLeast(this.configuration, version)));
    return answer;
  }

  /** Whose code a list file is: CMake's own, an SDK's or a package's, or the project's. Evaluated code is the project's. */
  originOf(path: string): 'cmake' | 'library' | 'project' {
    if (path.endsWith(EVALUATED)) return 'project';
    const root = this.configuration.installation?.root;
    if (root !== undefined && isWithin(path, root)) return 'cmake';
    return this.probes.ask('isLibrary', path) ? 'library' : 'project';
  }

  /** What some run has written, made or removed below a directory, as relative paths. */
  touchedIn(directory: string): GrowingSet<string> {
    let paths = this.touched.get(directory);
    if (!paths) {
      paths = new GrowingSet(this.store, (name) => this.properties.get(changeKey(childOf(directory, name))) === null);
      this.touched.set(directory, paths);
    }
    return paths;
  }

  /** The names of the functions and macros that may be defined now. */
  definedCommands(): string[] {
    return this.commandNames.list().filter((name) => this.store.read(this.commands.get(name)));
  }

  visitSlot(code: Visitable): Slot<true> {
    let slot = this.visits.get(code);
    if (!slot) this.visits.set(code, (slot = new Slot(NEVER_MERGED as Table<true>, '')));
    return slot;
  }

  parseGenerated(path: string, text: string): ListFile {
    const key = `${path}\0${text}`;
    let file = this.generated.get(key);
    if (!file) {
      if (this.generated.size >= MAX_GENERATED_FILES) this.generated.clear();
      this.generated.set(key, (file = this.host.parse(path, text)));
    }
    return file;
  }
}

/** The property that says what the run has done to a path. */
export function changeKey(path: string): string {
  return `file/change/${path}`;
}
