/** The keys of unknowns and conditions that are unrelated to every other. */
import type { Value } from './value.ts';

/** Gives out keys in place of the counter. */
export interface KeySource {
  /** `basis` is a hash of all that the new value is made from, if the caller knows that. */
  next(origin: string, basis?: () => number): number;
  /** The command that is running depends on this value, although it is none of its arguments. */
  noteInput(value: Value): void;
}

let counter = 0;
let source: KeySource | undefined;

export function freshKey(origin: string, basis?: () => number): number {
  return source ? source.next(origin, basis) : ++counter;
}

export function keySource(): KeySource | undefined {
  return source;
}

export function withKeysFrom<Result>(given: KeySource, action: () => Result): Result {
  const outer = source;
  source = given;
  try {
    return action();
  } finally {
    source = outer;
  }
}
