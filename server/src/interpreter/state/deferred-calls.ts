import type { Command } from '../../syntax/tree.ts';
import { type Condition, either } from '../../values/condition.ts';
import type { Substitution } from '../machine/substitution.ts';
import type { Table } from './slots.ts';

/** What cmake_language(DEFER) has scheduled for the end of a directory. */
export interface DeferredCall {
  readonly id: string;
  readonly name: string;
  /** The cmake_language() command, whose arguments from `from` on are evaluated when the call runs. */
  readonly command: Command;
  readonly from: number;
  readonly substitution: Substitution | undefined;
  readonly own: boolean;
  readonly when: Condition;
}

export const DEFERRED_CALLS: Table<readonly DeferredCall[]> = {
  merge({ condition }, a = [], b = []) {
    const isSameCall = (one: DeferredCall, other: DeferredCall): boolean =>
      one.id === other.id && one.command === other.command && one.substitution === other.substitution;
    let shared = 0;
    while (shared < a.length && a[shared] === b[shared]) shared++;
    const others = b.slice(shared);
    const calls = a.slice(shared).map((call) => {
      const index = others.findIndex((other) => isSameCall(call, other));
      return { ...call, when: either(condition, call.when, index >= 0 && others.splice(index, 1)[0].when) };
    });
    const rest = others.map((call) => ({ ...call, when: either(condition, false, call.when) }));
    return a.slice(0, shared).concat(calls, rest);
  },
};
