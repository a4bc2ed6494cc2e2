import type { MachineChoice } from '../../analysis/configuration.ts';
import type { Platform } from '../../text/paths.ts';
import type { Context } from '../files/context.ts';
import { shorten } from '../files/host-paths.ts';
import { configuredDirectories } from './build-directory.ts';
import { isFollowing } from './followed.ts';
import { type Invocation, invocationOf } from './invocation.ts';
import { type Setup, knowsMachine } from './setup.ts';

/** What a configuration picker shows: the configuration in force, and the others on offer. Plain JSON. */
export interface Choices {
  readonly root: string;
  /** For people: `As on a first configure, Linux, preset "debug"`. */
  readonly description: string;
  readonly configured: boolean;
  /** Relative to the root if it lies below it, as the setting takes it. */
  readonly buildDirectory: string;
  readonly preset: string | undefined;
  readonly platform: Platform;
  readonly machine: MachineChoice;
  /** Undefined if no CMake was found. */
  readonly cmakeVersion: string | undefined;
  readonly presets: readonly { readonly name: string; readonly displayName?: string; readonly description?: string }[];
  /** The directories that have been configured from this source tree, spelled like `buildDirectory`. */
  readonly buildDirectories: readonly string[];
  /** This machine's platform comes first. */
  readonly platforms: readonly Platform[];
  /** Without `this` in an untrusted workspace, and for another platform than the host's. */
  readonly machines: readonly MachineChoice[];
  /** Whether another tool's selection is in force. */
  readonly isFollowing: boolean;
  readonly invocation: Invocation | undefined;
}

export function choicesOf(context: Context, setup: Setup): Choices {
  const { configuration, description, presets, preset } = setup;
  const { sourceDirectory: root, binaryDirectory, configured, platform, machine, installation } = configuration;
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
    machine,
    cmakeVersion: installation?.version,
    presets: presets.map(({ name, displayName, description }) => ({ name, displayName, description })),
    buildDirectories: [...directories].map((directory) => shorten(directory, root)),
    platforms: [...new Set<Platform>([context.system.platform, 'Linux', 'macOS', 'Windows'])],
    machines: knowsMachine(context, platform) ? ['this', 'any'] : ['any'],
    isFollowing: isFollowing(setup.followed),
    invocation: invocationOf(context, setup),
  };
}
