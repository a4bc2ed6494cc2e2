/** On Windows and macOS, many spellings lead to one file. */
import { withActualCase } from '../../text/paths.ts';
import type { Machine } from '../machine/machine.ts';

/** The one path by which the host and the user know a list file, however the project spells it. */
export function knownAs({ configuration, state }: Machine, path: string): string {
  if (configuration.platform === 'Linux' && configuration.hostSystem) return path;
  return withActualCase(path, (part) => state.probes.ask('realPath', part), configuration.sourceDirectory);
}

/** How CMake spells a list file or a directory that it enters. On Windows it looked that up on the disk before 4.0. */
export function enteredAs(m: Machine, path: string): string {
  return m.configuration.platform === 'Windows' && !m.state.atLeast('4.0') ? knownAs(m, path) : path;
}
