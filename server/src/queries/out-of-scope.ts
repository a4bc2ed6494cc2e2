import { callStack } from '../analysis/analysis.ts';
import type { Read, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { isFilled } from '../values/value.ts';
import { memoized } from './building.ts';
import { eventsNamed } from './by-name.ts';

/** For reads that all find nothing: the write that the first of them misses. */
export function outOfScopeWrite(snapshot: Snapshot, accesses: readonly (Read | Write)[]): Write | undefined {
  const [first] = accesses;
  if (first?.kind !== 'read' || !accesses.every((access) => access.kind === 'read' && findsNothing(access)))
    return undefined;
  // `explain` asks about lines that do not read the variable, so the run may not have this read.
  let write: Write | undefined;
  for (const event of eventsNamed(snapshot, 'write', first.name).some(givesValue) ? snapshot.analysis.events() : []) {
    if (event === first.step) break;
    if (event.kind === 'write' && event.name === first.name) write = latestAfter(event, write);
  }
  return write && hasEnded(write, first) ? write : undefined;
}

/** Maps each read that finds nothing to the latest write in a function, block or directory that has ended. */
export const outOfScopeReads = memoized((snapshot: Snapshot): ReadonlyMap<Read, Write> => {
  const found = new Map<Read, Write>();
  const latest = new Map<string, Write | undefined>();
  for (const event of snapshot.analysis.events()) {
    if (event.kind === 'write' && event.scope) latest.set(event.name, latestAfter(event, latest.get(event.name)));
    if (event.kind !== 'read' || !findsNothing(event)) continue;
    const write = latest.get(event.name);
    if (write && hasEnded(write, event)) found.set(event, write);
  }
  return found;
});

/** Completes "in ...": `the function find_plugins()`, `the directory maths` or `a block()`. */
export function describeScopeOf({ scope }: Write): string {
  if (scope?.kind === 'function') return `the function ${scope.name}()`;
  return scope?.kind === 'directory' ? `the directory ${scope.name.split('/').at(-2)}` : 'a block()';
}

/** Code that empties a variable itself does not expect an earlier value. */
function latestAfter(write: Write, earlier: Write | undefined): Write | undefined {
  if (givesValue(write)) return write;
  return write.cause === 'command' && !write.step?.inactive ? undefined : earlier;
}

function hasEnded({ scope }: Write, { step }: Read): boolean {
  return !callStack(step.frame).includes(scope!);
}

function findsNothing({ namespace, value }: Read): boolean {
  return namespace === 'variable' && (value === null || value === '');
}

/** Parameters, loop variables and parsed arguments are left out, since nobody expects them to outlast their scope. */
function givesValue({ scope, step, cause, value }: Write): boolean {
  if (!scope || !step || step.inactive || isFilled(value) === false) return false;
  return cause === 'command' || cause === 'parent-scope' || (cause === 'implicit' && step.command.name === 'project');
}
