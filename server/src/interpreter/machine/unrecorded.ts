/** Events that stand for all the executions of a command that are not recorded. */
import type { Event } from '../../analysis/events.ts';
import { freshAtom } from '../../values/condition.ts';
import { type Unknown, maybeUnset, unknown } from '../../values/value.ts';
import { newWrite } from '../variables/writes.ts';
import type { RunStep } from './machine.ts';

export function withUnknownValues(event: Event): Event {
  switch (event.kind) {
    case 'step': {
      const { command, frame, facts, inactive, logging } = event as RunStep;
      const values = command.args.map(unrecordedValue);
      return { kind: 'step', command, frame, facts, inactive, values, logging } as RunStep;
    }
    case 'read': {
      const { step, name, namespace, place, purpose, binding } = event;
      return { kind: 'read', step, name, namespace, place, purpose, value: maybeUnset(unrecordedValue()), binding };
    }
    case 'write': {
      const { step, name, namespace, cause, argument, scope, replaced, cache } = event;
      return newWrite(
        step as RunStep,
        name,
        namespace,
        maybeUnset(unrecordedValue()),
        cause,
        argument,
        scope,
        replaced,
        cache,
      );
    }
    case 'decision':
      return { kind: 'decision', step: event.step, outcome: freshAtom(UNRECORDED) };
    default:
      return event;
  }
}

export function unrecordedValue(): Unknown {
  return unknown(UNRECORDED);
}

const UNRECORDED = 'too many executions to record';
