import type { Context } from '../files/context.ts';
import { followedDefines, isFollowing } from './followed.ts';
import { type Setup, knowsMachine } from './setup.ts';

/** How to start the run of CMake that is predicted. The server never does so itself. */
export interface Invocation {
  readonly program: string;
  readonly arguments: readonly string[];
  /** The variables to lay over the inherited ones. Null removes one. */
  readonly environment: Readonly<Record<string, string | null>>;
  /** Whether the tool that is followed should configure instead, since the build directory is its own. */
  readonly belongsToTool: boolean;
}

/** Undefined if the configure cannot run here, or would not change what is shown. */
export function invocationOf(context: Context, setup: Setup): Invocation | undefined {
  const { configuration, settings, preset, followed, givenEnvironment } = setup;
  const { entry, sourceDirectory, binaryDirectory, configured, platform, installation, generator } = configuration;
  const canRun = installation && knowsMachine(context, platform) && context.view.isFile(entry);
  if (!canRun || settings.fresh) return undefined;
  const defines = [
    ...followedDefines(followed, configured ? configuration.cache : undefined, platform),
    ...settings.defines,
  ];
  const known = [...givenEnvironment].filter((entry): entry is [string, string | null] => entry[1] !== undefined);
  const addsToTool = settings.defines.size > 0 || settings.environment.size > 0;
  // The tool takes no arguments from us. Without a preset, though, only it knows which compilers to use.
  const needsTool = followed.buildDirectory !== undefined && !preset;
  return {
    program: installation.command,
    arguments: [
      ...(preset ? ['--preset', preset.name] : []),
      ...['-S', sourceDirectory, '-B', binaryDirectory],
      ...(generator && !preset ? ['-G', generator] : []),
      ...defines.flatMap(([name, value]) => (value === null ? [] : `-D${name}=${value}`)),
    ],
    environment: Object.fromEntries(known),
    belongsToTool: needsTool || (isFollowing(followed) && !addsToTool),
  };
}
