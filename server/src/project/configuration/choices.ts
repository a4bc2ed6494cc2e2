import type { Platform } from '../../text/paths.ts';
import type { Context } from '../files/context.ts';
import { shorten } from '../files/host-paths.ts';
import { configuredDirectories } from './build-directory.ts';
import type { Setup } from './setup.ts';

/** What a configuration picker shows: the configuration in force, and the others on offer. Plain JSON. */
export interface Choices {
  readonly root: string;
  /** For people: `Fresh configure, Linux, preset "debug"`. */
  readonly description: string;
  readonly configured: boolean;
  /** Relative to the root if it lies below it, as the setting takes it. So are `buildDirectories`. */
  readonly buildDirectory: string;
  readonly preset: string | undefined;
  readonly platform: Platform;
  /** Undefined if no CMake was found. */
  readonly cmakeVersion: string | undefined;
  readonly presets: readonly { readonly name: string; readonly displayName?: string; readonly description?: string }[];
  /** Those that have been configured from this source tree. */
  readonly buildDirectories: readonly string[];
  /** This machine's comes first. */
  readonly platforms: readonly Platform[];
}

export function choicesOf(context: Context, { configuration, description, presets, preset }: Setup): Choices {
  const { sourceDirectory: root, binaryDirectory, configured, platform, installation } = configuration;
  const directories = new Set([
    ...configuredDirectories(context, root, presets),
    ...(configured ? [binaryDirectory] : []),
  ]);
  return {
    root,
    description,
    configured,
    buildDirectory: shorten(binaryDirectory, root),
    preset: preset?.name,
    platform,
    cmakeVersion: installation?.version,
    presets: presets.map(({ name, displayName, description }) => ({ name, displayName, description })),
    buildDirectories: [...directories].map((directory) => shorten(directory, root)),
    platforms: [...new Set<Platform>([context.system.platform, 'Linux', 'macOS', 'Windows'])],
  };
}
