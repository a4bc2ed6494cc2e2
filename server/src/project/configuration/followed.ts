/** What another tool, such as CMake Tools, passes to CMake when it configures a project. */
import { type Configuration, MULTI_CONFIG } from '../../analysis/configuration.ts';
import type { Platform } from '../../text/paths.ts';
import type { Environment } from './environment.ts';
import type { Settings } from './settings.ts';

/** In the tables, null is a value that the tool will give, but that cannot be known. */
export interface Followed {
  readonly buildDirectory?: string;
  readonly preset?: string;
  readonly cmakePath?: string;
  readonly generator?: string;
  /** It is passed as CMAKE_BUILD_TYPE, unless the generator builds several configurations. */
  readonly buildType?: string;
  /** All of its `-D` arguments, from `NAME` or `NAME:TYPE` to the value. Undefined if they are not known. */
  readonly defines?: Readonly<Record<string, string | null>>;
  readonly environment?: Readonly<Record<string, string | null>>;
}

/** The tool's arguments go with its build directory, so they are followed together or not at all. */
export function inForce(followed: Followed, { preset, buildDirectory }: Settings): Followed {
  return preset === '' && buildDirectory === '' ? followed : { cmakePath: followed.cmakePath };
}

/** Whether the tool has a say in the project's configure. */
export function isFollowing({ buildDirectory, preset, defines }: Followed): boolean {
  return (buildDirectory ?? preset ?? defines) !== undefined;
}

/** The tool's environment variables, except those that the `environment` setting gives. */
export function followedEnvironment({ environment = {} }: Followed, settings: Settings): Environment {
  const entries = Object.entries(environment).filter(([name]) => !settings.environment.has(name));
  return new Map(entries.map(([name, value]) => [name, value ?? undefined]));
}

/** The tool's `-D` arguments, in order. `saved` is the build directory's cache. */
export function followedDefines(
  { buildDirectory, buildType, generator, defines = {} }: Followed,
  saved: Configuration['cache'] | undefined,
  platform: Platform,
): [string, string | null][] {
  const used = saved?.get('CMAKE_GENERATOR')?.value ?? generator;
  // A tool that has no build directory yet did not write this cache, and its build type is only a default.
  const isOthers = saved !== undefined && buildDirectory === undefined;
  if (!buildType || isOthers || MULTI_CONFIG.test(used ?? '')) return Object.entries(defines);
  const mayBeVisualStudio = used === undefined && platform === 'Windows';
  return [['CMAKE_BUILD_TYPE:STRING', mayBeVisualStudio ? null : buildType], ...Object.entries(defines)];
}

/** A tool may pass arguments after the preset's. If those are not known, only the cache shows what they changed. */
export function cacheWinsOverPreset({ buildDirectory, defines }: Followed): boolean {
  return buildDirectory !== undefined && defines === undefined;
}
