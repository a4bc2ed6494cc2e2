/** Which values would be known once the project has a build directory. */
import type { Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Access } from '../../queries/accesses.ts';
import { type Value, childrenOf, isKnown, isUnknown } from '../../values/value.ts';

export function waitsForConfigure({ configuration }: Snapshot, accesses: readonly Access[]): boolean {
  if (configuration.configured || configuration.mode !== 'project') return false;
  return accesses.some(({ step, value }) => !step?.inactive && mayBeSettled(value));
}

export function hasWaitingValues(snapshot: Snapshot, path: string): boolean {
  const reads = snapshot.analysis.inFile(path).filter((event) => event.kind === 'read');
  return waitsForConfigure(snapshot, reads);
}

/** Whether the value is open only because a check, a search or the detection of the compiler has yet to run. */
export function isDecidedByConfigure(
  { configuration }: Snapshot,
  values: readonly Value[],
  writes: readonly Write[],
): boolean {
  if (configuration.configured || configuration.mode !== 'project' || values.every(isKnown)) return false;
  const isResult = ({ namespace, cause, step }: Write): boolean => {
    const name = step?.command.name ?? '';
    const isOfCompiler = cause === 'implicit' && (name === 'project' || name === 'enable_language');
    return isOfCompiler
      ? values.every((value) => isUnknown(value) && value.origin.endsWith('of the compiler'))
      : namespace === 'cache' && /^(?:check|find|try)_/.test(name);
  };
  return writes.length > 0 && writes.every(isResult);
}

/** The origins of the unknowns that leave no trace in a build directory. */
const NEVER_SAVED = /^(?:\$?ENV\{|execute_process|exec_program|cmake_host_system_information)|TIMESTAMP|RANDOM/;

/** A choice between known texts counts, since most conditions that stay open are on checks and on the compiler. */
function mayBeSettled(value: Value): boolean {
  const origins = originsIn(value);
  return !isKnown(value) && (origins.length === 0 || origins.some((origin) => !NEVER_SAVED.test(origin)));
}

function originsIn(value: Value): string[] {
  if (isKnown(value)) return [];
  return value.kind === 'unknown' ? [value.origin] : childrenOf(value).flatMap(originsIn);
}
