/** Variables, for as long as they are known. Looking at them records and changes nothing. */
import type { Machine } from '../run/machine.ts';
import { isLocation } from '../run/reads.ts';
import type { Variable } from '../state/variables.ts';

/**
 * Undefined if it takes more than a look to tell. Shortcuts are made of closures, since V8's unoptimised code, in
 * which a first run spends much of its time, gets at their constants several times faster than at an object's.
 */
export type Look<Found = string> = () => Found | undefined;

/** Null if it is not set. Undefined as for a `Look`. */
export function knownValue(m: Machine, variable: Variable): string | null | undefined {
  if (variable.watchers !== undefined) return undefined;
  const value = m.store.read(variable)?.value ?? null;
  return typeof value === 'string' ? value : value === null ? knownFallback(m, variable) : undefined;
}

/** The same again and again, with `unset` in the place of null. */
export function lookAt<Unset extends string | null>(
  m: Machine,
  variable: Variable,
  unset: Unset,
  longest = Infinity,
): Look<string | Unset> {
  const { store } = m;
  let untouchedIn = 0;
  const lookFurther = (isBound: boolean): string | Unset | undefined => {
    if (!isBound && untouchedIn === store.turn) return unset;
    const value = knownValue(m, variable);
    if (value !== null) return value !== undefined && value.length <= longest ? value : undefined;
    untouchedIn = store.turn;
    return unset;
  };
  return () => {
    const value = store.read(variable)?.value;
    if (typeof value === 'string' && value.length <= longest && variable.watchers === undefined) return value;
    return lookFurther(value !== undefined);
  };
}

/** For a name without a normal variable. */
function knownFallback(m: Machine, variable: Variable): string | null | undefined {
  if (m.variables.isUntouched(variable)) return isLocation(variable.key) ? undefined : null;
  const cached = m.store.read(variable.cache)?.value;
  return typeof cached === 'string' && !isLocation(variable.key) ? cached : undefined;
}
