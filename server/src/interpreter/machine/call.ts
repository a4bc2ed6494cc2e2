/**
 * What a built-in command is written against.
 *
 * A handler is written for known strings. Where it asks for one (`word`, `known`, `decide`, `count`...) and only an
 * abstract value is there, that method throws. The dispatcher undoes the attempt and, if the value is a choice,
 * runs the handler again once for each alternative and joins the results. If it is unknown, it calls `approximate`,
 * or makes the `outputs` unknown. So a handler never catches these, and keeps no state outside the call.
 */
import type { Directory, PropertyOwner, Target } from '../../analysis/build.ts';
import type { CacheType, Configuration } from '../../analysis/configuration.ts';
import type { Binding, PackageSearch, ProblemCode, PropertyChange } from '../../analysis/events.ts';
import type { ListFile } from '../../syntax/tree.ts';
import type { Condition } from '../../values/condition.ts';
import type { Word } from '../../values/lists.ts';
import type { Shape, Text, Unknown, Value } from '../../values/value.ts';
import type { Files } from './file-system.ts';

export type CommandTable<Given = Call> = Readonly<Record<string, Handler<Given> | Subcommands<Given>>>;

export interface Handler<Given = Call> {
  /** Does what the command does. Without it, the command only makes its outputs unknown. */
  readonly run?: (call: Given) => void;
  /** The least and the most arguments, the subcommand's name included. Checked when their number is known. */
  readonly arity?: readonly [number, number?];
  /** The arguments that name variables it writes; a negative index counts from the end. */
  readonly outputs?: readonly number[] | ((words: readonly Text[]) => readonly number[]);
  /** What is certain about an output that is unknown. */
  readonly shape?: Shape;
  /** Runs instead of making the outputs unknown. It must ask for nothing to be known. */
  readonly approximate?: (call: Given) => void;
  /** The first version of CMake that has it, as "3.20". */
  readonly since?: string;
}

/** A command whose first argument chooses the handler. */
export interface Subcommands<Given = Call> {
  readonly subcommands: Readonly<Record<string, Handler<Given>>>;
}

export interface Call {
  /** The command's name, in lower case. */
  readonly name: string;
  /** The arguments as far as they are known, counting an optional or spread one as one. Never throws. */
  readonly texts: readonly Text[];
  /** The number of arguments. Asks for it to be known. */
  readonly count: number;
  /** Whether there is an argument at `index`. Asks for no more than it takes to tell. */
  has(index: number): boolean;
  /** The argument at `index`, possibly abstract. Asks for its position to be known; fails if there is none. */
  text(index: number): Text;
  /** The argument at `index`. Asks for its text to be known. */
  word(index: number): string;
  /** The known arguments from `from` up to `to`. Indices are those of `texts`. */
  words(from?: number, to?: number): string[];
  /** The arguments from `from` up to `to` as they are: optional, spread or unknown. Never throws. */
  rest(from: number, to?: number): readonly Word[];
  /** The arguments from `from` up to `to`, with semicolons between them. Never throws. */
  list(from: number, to?: number): Text;

  known(value: Text): string;
  known(value: Value): string | null;
  decide(condition: Condition): boolean;
  /** Gives up: the result cannot be known, for the reason given. */
  undecidable(origin?: string): never;
  /** A new unknown that names this command, or what made its input unknown. */
  unknown(shape?: Shape): Unknown;
  /** Runs both, each from the present state, and joins what they did. */
  branch(condition: Condition, then: () => void, otherwise?: () => void): void;

  /** Reads a variable. It is given by the index of the argument that names it, or by its name if none does. */
  get(variable: number | string): Value;
  /** Reads a variable only in order to write it again, as list(APPEND) does. */
  getForUpdate(variable: number | string): Value;
  /** Reads a variable that a template names. */
  getPlaceholder(name: string): Value;
  /** Reads a variable that CMake looks at behind the scenes. The read is not recorded. */
  peek(name: string): Value;
  /** The writes behind what `peek` gives. */
  bindingOf(name: string): Binding | undefined;
  /** Writes a variable in the current scope. Null unsets it. */
  set(variable: number | string, value: Value): void;
  /** Writes a value that the command replaces at once, so that only a variable_watch() callback can see it. */
  setInPassing(argument: number, value: string): void;
  /** Read and write CMAKE_MATCH_<part> or `MATCH_COUNT`. Neither is recorded; a write is found through its readers. */
  match(part: number): Value;
  setMatch(part: number, value: Value): void;
  environment(name: string): Value;
  /** Reads an environment variable that CMake looks at behind the scenes. The read is not recorded. */
  peekEnvironment(name: string): Value;
  /** The cache entry's value, past any normal variable. */
  cached(variable: number | string): Value;
  /** Writes the entry whatever it held, and leaves a normal variable alone. Null removes it. */
  setCached(variable: number | string, value: Value, type: CacheType, help: Text): void;
  /** Records that this command declares an entry that exists, and leaves its value. */
  keepCached(variable: number | string): void;
  /** The variables and cache entries with this prefix that may be set now. */
  namesWithPrefix(prefix: string): string[];
  /** The names that may be set now and pass a test. Its answers are kept, so it must be one constant function. */
  namesThat(fit: (name: string) => boolean): string[];
  /** The sorted names of the cache entries that may exist now. Any new one then spoils reuse. */
  cacheNames(): string[];

  /**
   * All other state: properties, targets, tests. It is journalled, joined and reused like variables. A key is any
   * text; what was never written is null. Keep keys fine-grained: a write invalidates reuse for every reader of it.
   * `cache/NAME/TYPE` and `cache/NAME/HELPSTRING` (and ADVANCED, STRINGS) are kept by `setCached`.
   */
  state(key: string): Value;
  setState(key: string, value: Value): void;

  readonly files: Files;
  readonly configuration: Configuration;
  /** Where the command runs; its own variables may have been overwritten, these have not. */
  readonly directory: Directory;
  /** Whether policy CMP<number> is NEW. */
  policy(number: number): boolean;
  /** Whether the installation is at least this version. True without an installation. */
  atLeast(version: string): boolean;
  /** A variable as it stands, or finally stood, in another directory. */
  directoryVariable(directory: Directory, name: string): Value;
  /** A directory that has been entered, by its source or binary path. */
  findDirectory(path: string): Directory | undefined;

  /** Undefined where `question`, which must write nothing, cannot be decided. */
  attempt<Answer>(question: () => Answer): Answer | undefined;

  /** Runs a list file in the current scope, as include() does. */
  include(path: string, policyScope?: 'own' | 'shared'): void;
  /** The commands that a list file with this content may have. */
  sketch(path: string, bytes: Text): ListFile;
  /** Where include() finds a module: on CMAKE_MODULE_PATH or in the installation. */
  findModule(fileName: string): string | undefined;
  /** Runs a command, if it is defined. */
  invoke(name: string, args: readonly Text[]): void;
  /** A function is called more often than we can follow: whatever it may write becomes unknown. */
  doubtOutputsOf(name: string): void;
  /** Runs `action` in a scope of its own for variables and policies. */
  scoped(action: () => void): void;
  /** Saves these variables, runs `action` and puts them back. */
  preserving(names: readonly string[], action: () => void): void;
  /** Code that we cannot see ran. It may have set any unset name with these prefixes, and what its kind allows. */
  unseen(origin: string, prefixes: readonly string[], kind?: UnseenKind): void;
  /** Whether unseen code has run on this path, so that a missing target or property may exist after all. */
  readonly afterUnseenCode: boolean;
  /** Whether that was more than a package, such as a toolchain file or an SDK, which may change where searches look. */
  readonly afterUnseenSetup: boolean;
  /** Not set until unseen code runs, and different each time that more does. */
  readonly unseenCode: Value;
  declareTarget(name: string, type: string): void;
  /** Keeps a target under an ID, with the policies that are in force now. The state refers to it by that ID. */
  keepTarget(id: string, target: Target): void;
  keptTarget(id: string): Target;
  /** Gives a property the value that results from a change, and records the change in the property's history. */
  setProperty(owner: PropertyOwner, name: string, value: Value, change: PropertyChange): void;
  recordPackage(outcome: Omit<PackageSearch, 'kind' | 'step'>): void;

  /** CMake rejects the command. The message is a sentence that names the cause; the outputs become unknown. */
  fail(message: string, argument?: number, code?: ProblemCode): never;
  /** A budget was hit: reports `analysis-limit` here, and the outputs become unknown. */
  limit(message: string): never;
  /** Records a problem and goes on. */
  report(code: ProblemCode, message: string, argument?: number): void;
  /** CMake stops here. Under an unknown condition this path is dropped once the handler returns. */
  stop(code: ProblemCode, message: string): void;
  /** Counts heavy work against the step budget. One step is about a microsecond. */
  spend(steps: number): void;
}

/**
 * What unseen code may have done.
 *
 * - `data` may define commands, and targets that are named after its arguments. It sets only the names that its caller states.
 * - All other kinds may define any target, and set any name that the project reads and does not write.
 * - A `package` may extend CMAKE_MODULE_PATH.
 * - A `directory` may declare the cache entries that projects share, such as BUILD_SHARED_LIBS.
 * - A `command` may do that too, and set the names that an SDK reads and build settings such as CMAKE_CXX_STANDARD.
 * - A `file` may do all that, and change the compiler's flags, the default build type and the install prefix.
 */
export type UnseenKind = 'data' | 'package' | 'directory' | 'command' | 'file';

export type { Directory };
