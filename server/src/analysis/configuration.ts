import type { LexicalPath } from '../text/lexical-path.ts';
import { type Platform, isWithin } from '../text/paths.ts';
import { compareVersions } from '../text/versions.ts';

/** The run of CMake that is predicted. Paths are absolute, with forward slashes. */
export interface Configuration {
  /** The top CMakeLists.txt, or the file itself in the other two modes. */
  readonly entry: string;
  /**
   * `script` is `cmake -P`, with the two directories as the working directory. `alone` is a file that no run
   * reaches: what it has not set itself is unknown.
   */
  readonly mode: 'project' | 'script' | 'alone';
  readonly sourceDirectory: string;
  readonly binaryDirectory: string;
  /** The system that CMake runs on. */
  readonly platform: Platform;
  /**
   * `this` predicts CMake as started from here: the environment is known, and the find commands search the disk.
   * `any` predicts a configure anywhere, for which neither is known.
   */
  readonly machine: MachineChoice;
  /** Facts about this machine. Undefined when `platform` is another one. */
  readonly hostSystem: HostSystem | undefined;
  readonly installation: Installation | undefined;
  /** Whether `cache` began as the build directory's CMakeCache.txt. */
  readonly configured: boolean;
  /** The cache as CMake starts: CMakeCache.txt, then the preset, then the user's defines. */
  readonly cache: ReadonlyMap<string, CacheEntry>;
  /**
   * The environment as CMake starts, by `environmentKey`. Null is not set, and undefined is set to something that
   * cannot be known. A name that is not listed is not set on `this` machine, and unknown on `any`.
   */
  readonly environment: ReadonlyMap<string, string | null | undefined>;
  /** The preset's generator, if it names one. */
  readonly generator: string | undefined;
}

export type MachineChoice = 'this' | 'any';

/** Windows ignores the letter case in the names of environment variables. */
export function environmentKey(platform: Platform, name: string): string {
  return platform === 'Windows' ? name.toUpperCase() : name;
}

/** What an environment variable holds as CMake starts: null if it is not set, and undefined if that is not known. */
export function startingVariable(configuration: Configuration, name: string): string | null | undefined {
  const { environment, machine, platform } = configuration;
  const key = environmentKey(platform, name);
  return machine === 'this' && !environment.has(key) ? null : environment.get(key);
}

/** Whether the installation is at least this version. True without an installation. */
export function isAtLeast({ installation }: Configuration, version: string): boolean {
  return !installation || compareVersions(installation.version, version) >= 0;
}

/** The first release of CMake that came out after this code was written. */
export const FIRST_UNFAMILIAR_VERSION = '4.6';

/** Whether the installation may have commands, keywords, operators and policies that we have not heard of. */
export function isUnfamiliar(configuration: Configuration): boolean {
  return configuration.installation !== undefined && isAtLeast(configuration, FIRST_UNFAMILIAR_VERSION);
}

/**
 * As cmake_path(IS_ABSOLUTE). Where another system is made to look like Windows, the directories of the project and of
 * CMake stand for ones with a drive.
 */
export function isAbsoluteIn(configuration: Configuration, path: LexicalPath): boolean {
  if (path.isAbsolute || path.text[0] !== '/') return path.isAbsolute;
  const { sourceDirectory, binaryDirectory, installation } = configuration;
  return [sourceDirectory, binaryDirectory, installation?.root ?? sourceDirectory].some(
    (top) => isWithin(path.text, top) || isWithin(top, path.text),
  );
}

/** Matches the names of the generators that build several configurations in one build directory. */
export const MULTI_CONFIG = /^(?:Visual Studio|Xcode|Ninja Multi-Config)/;

export interface HostSystem {
  /** As `uname -m` and `uname -r` print them. */
  readonly processor: string;
  readonly release: string;
}

export interface Installation {
  /** CMAKE_COMMAND. */
  readonly command: string;
  /** CMAKE_ROOT: holds Modules/ and Help/. */
  readonly root: string;
  /** CMAKE_VERSION. */
  readonly version: string;
}

export type CacheType = 'BOOL' | 'PATH' | 'FILEPATH' | 'STRING' | 'INTERNAL' | 'STATIC' | 'UNINITIALIZED';

export interface CacheEntry {
  /** Null if it is set to something that cannot be known, such as a preset's `$env{}` that we do not have. */
  readonly value: string | null;
  /** The environment variable for want of which a preset's value is not known. */
  readonly missingVariable?: string;
  /** UNINITIALIZED for a define without a type. */
  readonly type: CacheType;
  readonly help: string;
  readonly origin: 'cache-file' | 'preset' | 'define';
  /** ADVANCED, STRINGS and MODIFIED, from the cache file. */
  readonly properties?: ReadonlyMap<string, string>;
}
