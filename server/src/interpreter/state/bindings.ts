import type { Binding, Frame, Merge, Step, Write, WriteCause } from '../../analysis/events.ts';
import type { Condition } from '../../values/condition.ts';
import { join } from '../../values/join.ts';
import { type Value, sameValue } from '../../values/value.ts';
import type { Table } from './slots.ts';

/** The table of variables, cache entries or environment variables. `initial` is what an unwritten name holds. */
export function bindingTable(initial: (name: string) => Value = () => null): Table<Binding> {
  const of = (binding: Binding | undefined, name: string): Value => (binding ? binding.value : initial(name));
  return {
    merge(fork, a, b, name) {
      if (sameBuiltIn(a, b)) return a;
      return merged(join(fork, of(a, name), of(b, name)), fork.condition, a, b);
    },
    stillServes: sameBuiltIn,
    values: { of, widened: merged },
  };
}

export function merged(
  value: Value,
  condition: Condition,
  then: Binding | undefined,
  otherwise: Binding | undefined,
): Merge {
  return { kind: 'merge', value, condition, then, otherwise };
}

export function variableWrite(
  name: string,
  value: Value,
  cause: WriteCause,
  step: Step | undefined,
  scope: Frame | undefined,
  argument: number | undefined,
  replaced: Binding | undefined,
): Write {
  return {
    kind: 'write',
    name,
    namespace: 'variable',
    value,
    cause,
    step,
    argument,
    scope,
    replaced,
    cache: undefined,
  };
}

/** A variable that CMake maintains. */
export function givenVariable(name: string, value: Value): Write {
  return variableWrite(name, value, 'cmake', undefined, undefined, undefined, undefined);
}

export function parameterWrite(name: string, value: Value, call: Step | undefined, frame: Frame): Write {
  return variableWrite(name, value, 'parameter', call, frame, undefined, undefined);
}

/** A cache entry that no command made. */
export function givenEntry(name: string, value: Value, cause: WriteCause, cache: Write['cache']): Write {
  return {
    kind: 'write',
    name,
    namespace: 'cache',
    value,
    cause,
    step: undefined,
    argument: undefined,
    scope: undefined,
    replaced: undefined,
    cache,
  };
}

/** What CMake itself maintains has no history, so equal values are the same binding. */
function sameBuiltIn(a: Binding | undefined, b: Binding | undefined): boolean {
  if (a?.kind !== 'write' || b?.kind !== 'write') return false;
  return a.cause === 'cmake' && b.cause === 'cmake' && sameValue(a.value, b.value);
}
