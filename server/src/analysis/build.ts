/** The directories, targets and properties that a run leaves behind, which are what CMake generates the build from. */
import type { Condition } from '../values/condition.ts';
import { type Text, type Unknown, type Value, namedUnknown } from '../values/value.ts';
import type { Configuration } from './configuration.ts';
import type { Binding } from './events.ts';

export interface Directory {
  readonly source: string;
  readonly binary: string;
  readonly parent: Directory | undefined;
}

export interface Target {
  readonly scope: 'TARGET';
  readonly name: string;
  /** `unseen`: code that is not analysed has made it, so only its name is known. */
  readonly kind: 'built' | 'imported' | 'unseen';
  readonly directory: Directory;
}

/** A target that a name stands for, and the condition under which it does. */
export interface NamedTarget {
  readonly target: Target;
  readonly when: Condition;
  /** Set if the name is an alias: where that alias is visible. */
  readonly alias: 'global' | 'local' | undefined;
}

/** Whatever has properties. */
export type PropertyOwner =
  | Target
  | { readonly scope: 'GLOBAL' }
  | { readonly scope: 'DIRECTORY'; readonly directory: Directory }
  /** The name of a source file is its absolute path. */
  | { readonly scope: 'SOURCE' | 'TEST'; readonly directory: Directory; readonly name: string }
  | { readonly scope: 'FILE_SET'; readonly target: Target; readonly name: string }
  | { readonly scope: 'CACHE' | 'INSTALL' | 'RULE'; readonly name: string };

export const GLOBAL: PropertyOwner = { scope: 'GLOBAL' };

/** The state at the end of a run. It is read on demand, so a run that nobody asks about pays nothing for it. */
export interface Build {
  readonly configuration: Configuration;
  readonly topDirectory: Directory;
  /** Every directory of the build, each after its parent. */
  directories(): readonly Directory[];
  /** The targets that the project builds, in the order of their directories and then of their creation. */
  targets(): readonly NamedTarget[];
  /** The targets that a name may stand for in a directory. The conditions exclude each other. */
  targetsNamed(name: string, directory: Directory): readonly NamedTarget[];
  /** When code that is not analysed may have made a target of this name. */
  mayHaveUnseenTarget(name: string): Condition;
  /** What get_property() would give. */
  property(owner: PropertyOwner, name: string): Value;
  /** What the commands that could be analysed have left in the property. */
  storedProperty(owner: PropertyOwner, name: string): Value;
  /** When a command with unknown operands may have changed the property since. */
  isInDoubt(owner: PropertyOwner, name: string): Condition;
  /** Two runs that are compared give the same number if the same commands have put the owner's properties in doubt. */
  causeOfDoubt(owner: PropertyOwner): number;
  /** A variable as the directory leaves it. Only for names that pass `isReadWhenGenerating`. */
  variable(directory: Directory, name: string): { readonly value: Value; readonly binding: Binding | undefined };
  /** When policy CMP<number> is NEW: where a target was created, or at the end of a directory. */
  policy(holder: Target | Directory, number: number): Condition;
  /** `generated`: a rule of the build makes it. `unknown`: a program or unseen code may have made it. */
  fileStatus(path: string): 'exists' | 'generated' | 'missing' | 'unknown';
  /** The files that the run has written or copied, as byte strings, except those in CMake's own folders. */
  writtenFiles(): ReadonlyMap<string, Text>;
  /** Whether a shared library on the disk records the name under which it is loaded. Undefined if that is not known. */
  hasSoname(path: string): boolean | undefined;
  /** With symbolic links resolved, as far as they can be seen. */
  realPath(path: string): string;
  /** Not set if all the code has been analysed. Otherwise an unknown whose origin names the last code that has not. */
  readonly unseenCode: Value;
}

/** What CMake keeps like a property, though no command can read it. No real property has a space in its name. */
export const HIDDEN_PROPERTIES = {
  /** The arguments of add_definitions() that are not a single definition. */
  flags: 'flags of add_definitions()',
  /** The include directories that were added with SYSTEM. */
  systemIncludes: 'system include directories',
} as const;

/** Whether the variable is one of those that we need to know, in each directory, to tell how its targets are built. */
export function isReadWhenGenerating(name: string): boolean {
  return READ_WHEN_GENERATING.test(name);
}

const READ_WHEN_GENERATING = new RegExp(
  `^(?:APPLE|(?:EXECUTABLE|LIBRARY)_OUTPUT_PATH|CMAKE_(?:${[
    'BUILD_TYPE|CONFIGURATION_TYPES|GENERATOR|SYSTEM_NAME|TESTING_ENABLED|COLOR_DIAGNOSTICS|PLATFORM_\\w+_SONAME',
    'INCLUDE_CURRENT_DIR(?:_IN_INTERFACE)?|INCLUDE_DIRECTORIES_PROJECT_BEFORE|OSX_(?:SYSROOT|DEPLOYMENT_TARGET)',
    'MSVC_\\w+_DEFAULT|LINK_LIBRARY_(?:FLAG|SUFFIX)',
    '(?:EXECUTABLE|SHARED_MODULE|(?:SHARED|STATIC|IMPORT)_LIBRARY)_(?:PREFIX|SUFFIX)\\w*',
    '(?:ASM_)?[^_]+_(?:FLAGS(?!\\w*_INIT$)\\w*|COMPILE_OPTIONS_\\w+|\\w+_COMPILE_OPTION|COMPILE_FEATURES)',
    '(?:ASM_)?[^_]+_(?:COMPILER_(?:LINKER_)?(?:ID|FRONTEND_VARIANT)|COMPILER_VERSION|SIMULATE_ID)',
    '(?:ASM_)?[^_]+_(?:(?:STANDARD|IMPLICIT)_INCLUDE_DIRECTORIES|(?:STANDARD|IMPLICIT_LINK)_LIBRARIES)',
    '[^_]+_(?:(?:STANDARD|EXTENSIONS)_DEFAULT|SHARED_LIBRARY_COMPILE_DEFINITIONS)',
  ].join('|')}))$`,
);

/** Two owners have the same key if they share their properties. Directories may each import a target of one name. */
export function ownerKey(owner: PropertyOwner): string {
  switch (owner.scope) {
    case 'GLOBAL':
      return 'global';
    case 'DIRECTORY':
      return `directory/${owner.directory.binary}`;
    case 'TARGET':
      return owner.kind === 'imported' ? `imported/${owner.directory.binary}/${owner.name}` : `target/${owner.name}`;
    case 'SOURCE':
    case 'TEST':
      return `${owner.scope.toLowerCase()}/${owner.directory.binary}/${owner.name}`;
    case 'FILE_SET':
      return `${ownerKey(owner.target)}/file-set/${owner.name}`;
    case 'CACHE':
    case 'INSTALL':
    case 'RULE':
      return `${owner.scope.toLowerCase()}/${owner.name}`;
  }
}

export function propertyKey(owner: PropertyOwner, name: string): string {
  return `${ownerKey(owner)}/${name}`;
}

export function isWithinDirectory(inner: Directory | undefined, outer: Directory): boolean {
  return inner !== undefined && (inner.binary === outer.binary || isWithinDirectory(inner.parent, outer));
}

export function asOwner(directory: Directory): PropertyOwner {
  return { scope: 'DIRECTORY', directory };
}

/** In a list of libraries, CMake marks what another directory has added with that directory's address in memory. */
export function directoryAddress(directory: Directory): Unknown {
  return namedUnknown(`@${directory.binary}`, 'directory id', 'word');
}
