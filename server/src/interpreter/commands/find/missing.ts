/**
 * A search that finds nothing on this machine and so stops CMake. The user's shell may have a longer PATH or
 * CMAKE_PREFIX_PATH than we do, so that is no error: the search is repeated with its outcome unknown.
 */
import type { Event, Problem } from '../../../analysis/events.ts';
import type { Condition } from '../../../values/condition.ts';
import type { Call } from '../../machine/call.ts';
import { Log } from '../../machine/log.ts';
import type { Checkpoint } from '../../machine/machine.ts';
import type { RunningCall } from '../running-call.ts';

const DOUBT_KEY = 'find/doubt';
/** The first keeps what is installed in sight. The second is for a package that is installed but will not do. */
const DOUBTS = ['what is not found', 'the whole machine'];

/** Whether the places that differ between machines are known. */
export function searchesDisk(call: Call): boolean {
  return call.configuration.machine === 'this' && call.state(DOUBT_KEY) !== DOUBTS[1] && !call.afterUnseenSetup;
}

/** Whether a search that finds nothing on this machine has an unknown result. */
export function doubtsAbsence(call: Call): boolean {
  return call.state(DOUBT_KEY) !== null;
}

export interface Search {
  /** The package, or the variable that takes the result. */
  readonly name: string;
  readonly isRequired: boolean;
  run(): void;
  isFound(): Condition;
}

export function allowForMissing(call: RunningCall, search: Search): void {
  const { m } = call;
  if (m.configuration.machine !== 'this' || doubtsAbsence(call)) return search.run();
  const start = m.checkpoint();
  const failure = (): string | undefined => {
    const hasEnded = call.flow === 'ended';
    if (!hasEnded && m.facts.simplify(search.isFound()) !== false) return undefined;
    if (search.isRequired) return stopSince(call, start)?.message;
    return m.state.needed.has({ kind: 'search', name: search.name }) ? needed(call, search) : undefined;
  };
  search.run();
  const reason = failure();
  if (reason === undefined) return;
  const outcomes = eventsSince(call, start).filter(
    (event) => event.kind === 'package' && event.step.command === call.step.command,
  );
  for (const doubt of DOUBTS) {
    m.retract(start);
    call.flow = 'next';
    call.setState(DOUBT_KEY, doubt);
    search.run();
    call.setState(DOUBT_KEY, null);
    if (failure() !== undefined) continue;
    for (const outcome of outcomes) m.emit(call.step, outcome);
    const sentence = reason.replace(/^CMake stops here/, 'On this machine CMake would stop here').replace(/\.?$/, '.');
    return call.report('missing-dependency', `${sentence} ${ADVICE}`, 0);
  }
}

const ADVICE =
  'If CMake finds it when you run it, add its prefix to CMAKE_PREFIX_PATH in the "environment" setting. ' +
  'Until then, what the search would give is unknown.';

function needed(call: Call, { name }: Search): string {
  return `${call.name}() finds nothing for ${name} on this machine, and CMake would stop without it.`;
}

/** The first error that is met on every path through the search. */
function stopSince(call: RunningCall, start: Checkpoint): Problem | undefined {
  const errors = eventsSince(call, start).filter(
    (event): event is Problem =>
      event.kind === 'problem' &&
      (event.code === 'fatal-message' || event.code === 'missing-file') &&
      event.step.inactive === call.step.inactive,
  );
  const certain = errors.find(({ step }) => step.facts.trail.length <= start.facts.trail.length);
  return certain ?? (call.flow === 'ended' ? errors.at(-1) : undefined);
}

function eventsSince({ m }: RunningCall, start: Checkpoint): Event[] {
  return m.log.items.slice(start.events).flatMap((item) => (item instanceof Log ? item.events() : [item]));
}
