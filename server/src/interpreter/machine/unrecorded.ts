/** Events that stand for all the executions of a command that are not recorded. */
import type { Event } from '../../analysis/events.ts';
import { freshAtom } from '../../values/condition.ts';
import { type Unknown, maybeUnset, unknown } from '../../values/value.ts';

export function withUnknownValues(event: Event): Event {
  switch (event.kind) {
    case 'step':
      return { ...event, values: event.command.args.map(unrecordedValue) };
    case 'read':
    case 'write':
      return { ...event, value: maybeUnset(unrecordedValue()) };
    case 'decision':
      return { kind: 'decision', step: event.step, outcome: freshAtom(UNRECORDED) };
    default:
      return event;
  }
}

function unrecordedValue(): Unknown {
  return unknown(UNRECORDED);
}

const UNRECORDED = 'too many executions to record';
