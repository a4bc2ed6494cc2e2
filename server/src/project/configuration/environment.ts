/** The environment variables that the predicted run of CMake starts with. */
import { type Configuration, environmentKey } from '../../analysis/configuration.ts';
import type { Platform } from '../../text/paths.ts';
import type { System } from '../files/system.ts';

export type Environment = Configuration['environment'];

/** A variable of the environment that CMake Lens itself was started in. */
export function inheritedVariable(system: System, name: string): string | undefined {
  return inheritedEnvironment(system).get(environmentKey(system.platform, name));
}

export function inheritedEnvironment({ platform, environment }: System): Map<string, string> {
  const entries = Object.entries(environment).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return new Map(entries.map(([name, value]) => [environmentKey(platform, name), value]));
}

/** Lays tables of variables over each other, the last on top. */
export function layered(platform: Platform, ...layers: readonly Environment[]): Environment {
  return new Map(layers.flatMap((layer) => [...layer].map(([name, value]) => [environmentKey(platform, name), value])));
}
