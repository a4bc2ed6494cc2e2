/** What a run records. Events are immutable, and shared between analyses when work is reused. */
import type { Block, Command, Namespace, Reference } from '../syntax/tree.ts';
import type { Condition } from '../values/condition.ts';
import type { Facts } from '../values/facts.ts';
import type { Text, Value } from '../values/value.ts';
import type { PropertyOwner } from './build.ts';
import type { CacheType } from './configuration.ts';

export type Event =
  | Step
  | Read
  | Write
  | PropertyWrite
  | Decision
  | Entry
  | Definition
  | TargetDeclaration
  | PackageSearch
  | Guard
  | Problem;

/** One level of the call stack. */
export interface Frame {
  readonly kind: 'directory' | 'include' | 'function' | 'macro' | 'block' | 'eval';
  readonly parent: Frame | undefined;
  /** The command that entered it. The top directory and a function that is never called have none. */
  readonly site: Command | undefined;
  /** The list file's path, or the function's or macro's name. */
  readonly name: string;
  /** The function() or macro() that is running. */
  readonly definition: Block | undefined;
  /** The frame that owns the variables here: itself for a directory, a function or a block with a scope. */
  readonly scope: Frame;
}

/** Why code was run on the side. */
export interface Inactivity {
  /** `branch`: not taken. `loop`: no iterations. `unreachable`: after return() and the like. */
  readonly cause: 'branch' | 'loop' | 'unreachable' | 'uncalled';
  /** The if(), elseif(), loop, return() or function() that is responsible. */
  readonly command: Command;
}

/** One execution of a command. Logged for the project's files and open ones, but for no closer and no else(). */
export interface Step {
  readonly kind: 'step';
  readonly command: Command;
  readonly frame: Frame;
  /** `facts.trail` holds the unknown conditions it runs under: none if it certainly runs. */
  readonly facts: Facts;
  readonly inactive: Inactivity | undefined;
  /** What each written argument expands to, before an unquoted one is split. */
  readonly values: readonly Text[];
}

/** Logged wherever its step is, and in library code if it reads what the project or the user wrote, or fills in a template. */
export interface Read {
  readonly kind: 'read';
  readonly step: Step;
  /** Empty if the name is itself not known. */
  readonly name: string;
  readonly namespace: Namespace;
  /** The `${...}`; or the index of the written argument that names it; or undefined if the command reads it unasked. */
  readonly place: Reference | number | undefined;
  /** `defined`: only if(DEFINED). `update`: read in order to be written again, as by list(APPEND). */
  readonly purpose: 'value' | 'defined' | 'update';
  readonly value: Value;
  /** What was read, for `writesOf`. Undefined if nothing ever wrote the name. */
  readonly binding: Binding | undefined;
}

export type Binding = Write | Merge;

/** Logged for every write by a command, in library code too, except a library function's locals and CMAKE_MATCH_*. */
export interface Write {
  readonly kind: 'write';
  readonly name: string;
  readonly namespace: Namespace;
  /** Null for an unset. */
  readonly value: Value;
  readonly cause: WriteCause;
  /** Undefined for what was there before the first command, and for `cmake`. A parameter's is its call. */
  readonly step: Step | undefined;
  /** The index of the written argument that names the variable, if one does. */
  readonly argument: number | undefined;
  /** Whose variable it is; for a parameter, the call's frame. Undefined for the cache and the environment. */
  readonly scope: Frame | undefined;
  /** What that name held in that namespace and scope. */
  readonly replaced: Binding | undefined;
  readonly cache: { readonly type: CacheType; readonly help: string } | undefined;
}

export type WriteCause =
  /** A command set or unset it. */
  | 'command'
  /** A command set or unset it with PARENT_SCOPE. */
  | 'parent-scope'
  /** A side effect of a command: CMAKE_MATCH_1, PROJECT_NAME, a loop variable restored, CMP0126 OLD. */
  | 'implicit'
  /** Code that is unseen, or that writes to an unknown name, may have set it. */
  | 'possible'
  | 'parameter'
  | 'loop'
  /** set(CACHE), option() or find_*() met an entry that exists: `value` is the entry's, which stays. */
  | 'kept'
  /** CMake maintains it, like CMAKE_CURRENT_LIST_DIR. */
  | 'cmake'
  | 'cache-file'
  | 'preset'
  | 'define';

/** Two paths met. Also a normal variable that may be unset, with the cache entry that then shows. */
export interface Merge {
  readonly kind: 'merge';
  readonly value: Value;
  readonly condition: Condition;
  readonly then: Binding | undefined;
  readonly otherwise: Binding | undefined;
}

/** A command changed a property. Logged in library code too. */
export interface PropertyWrite {
  readonly kind: 'property';
  readonly step: Step;
  readonly owner: PropertyOwner;
  readonly name: string;
  readonly change: PropertyChange;
  /** What the property holds afterwards. */
  readonly value: Value;
}

export interface PropertyChange {
  readonly mode: 'set' | 'append' | 'append-string' | 'prepend';
  /** Setting null removes the property. */
  readonly value: Value;
  /** Where a new target or directory takes the value from: a directory's property of the same name, or a variable. */
  readonly from?: PropertyOwner | { readonly variable: string; readonly binding: Binding | undefined };
}

/** How an if(), elseif() or while() came out. */
export interface Decision {
  readonly kind: 'decision';
  readonly step: Step;
  readonly outcome: Condition;
}

/** A logged step went into a list file, a function or a macro. */
export interface Entry {
  readonly kind: 'entry';
  readonly step: Step;
  readonly frame: Frame;
}

/** A function() or macro() ran, in library code too. */
export interface Definition {
  readonly kind: 'definition';
  readonly step: Step;
  /** As spelled. */
  readonly name: string;
  readonly parameters: readonly string[];
  readonly block: Block;
}

export interface TargetDeclaration {
  readonly kind: 'target';
  readonly step: Step;
  readonly name: string;
  /** Its TYPE property, or ALIAS. */
  readonly type: string;
}

/** What a logged find_package() has found. There is none where that cannot be known. */
export interface PackageSearch {
  readonly kind: 'package';
  readonly step: Step;
  readonly name: string;
  readonly found: Condition;
  /** The config file or the find module that ran. */
  readonly source: PackageFile | undefined;
  /** The config files whose version did not suit. */
  readonly rejected: readonly PackageFile[];
  /** What was looked for and below which directories, if no config file suited. */
  readonly searched: { readonly fileNames: readonly string[]; readonly prefixes: readonly string[] } | undefined;
}

export interface PackageFile {
  readonly file: string;
  /** Empty if it gives none. */
  readonly version: Text;
}

/** Gives a name to a function, a macro or a target. */
export type Declaration = Definition | TargetDeclaration;

/** A variable_watch() whose callback restores the variable, or complains, when it is modified. */
export interface Guard {
  readonly kind: 'guard';
  readonly step: Step;
  readonly name: string;
}

/** Something that stops CMake, or stopped us. It is certain only if its step is active and certainly runs. */
export interface Problem {
  readonly kind: 'problem';
  readonly step: Step;
  readonly code: ProblemCode;
  readonly message: string;
  /** The index of the written argument at fault, if one is. */
  readonly argument: number | undefined;
}

export type ProblemCode =
  | 'invalid-arguments'
  /** Not raised once unseen code may have defined the command. */
  | 'unknown-command'
  | 'missing-file'
  /** This machine lacks a package, a program or an environment variable, and the run goes on with that unknown. */
  | 'missing-dependency'
  | 'fatal-message'
  /** The code asks for a later CMake than the one in use. */
  | 'old-cmake'
  | 'no-parent-scope'
  | 'analysis-limit'
  /** Code ran that we cannot see, or read variables that we cannot name. No fault, but rules must allow for it. */
  | 'unseen-code';
