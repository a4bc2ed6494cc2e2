import type { CacheType } from '../../../analysis/configuration.ts';
import { type Text, sameValue } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';

/** Stores the result of a search. A normal variable that would hide it is updated, or under CMP0126 OLD removed. */
export function storeInCache(call: Call, variable: number | string, value: Text, type: CacheType, help: Text): void {
  const name = typeof variable === 'number' ? call.word(variable) : variable;
  call.setCached(variable, value, type, help);
  if (!sameValue(call.peek(name), call.cached(name))) call.set(name, call.policy(126) ? value : null);
}
