import type { Command } from '../../syntax/tree.ts';
import { type Condition, either } from '../../values/condition.ts';
import type { Substitution } from '../machine/arguments/substitution.ts';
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
    const calls = a.slice(0, shared);
    const others = b.slice(shared);
    const onlyInOther = (call: DeferredCall): DeferredCall => ({ ...call, when: either(condition, false, call.when) });
    // The calls of each side stay in their order, so those before a call that both sides have come first.
    for (const call of a.slice(shared)) {
      const index = others.findIndex((other) => isSameCall(call, other));
      if (index > 0) calls.push(...others.splice(0, index).map(onlyInOther));
      calls.push({ ...call, when: either(condition, call.when, index >= 0 && others.shift()!.when) });
    }
    return calls.concat(others.map(onlyInOther));
  },
};
