/** What the summaries of CMake's checks share. */
import { isTruthy } from '../../../values/truth.ts';
import type { Text } from '../../../values/value.ts';
import { describeCall, describeProjectCall, isShort } from '../../machine/call-names.ts';
import type { RunningCall } from '../running-call.ts';

/**
 * Reads the arguments of a check, given the text of its module. Undefined for a use that is unusual or wrong: the
 * module is then followed, and reports its own errors.
 */
export type Summary = (call: RunningCall, module: string) => Check | undefined;

export interface Check {
  /** The index of the argument that names the result. */
  readonly result: number;
  /** The check is skipped if the variable with this name is defined. Undefined if the name is not known. */
  readonly guard: string | undefined;
  /** Writes what the check leaves when it does run. */
  readonly perform: () => void;
}

/** The name that an argument holds, if splitting the call can make it known. */
export function nameAt(call: RunningCall, index: number): string | undefined {
  const text = call.asKnownAsPossible(call.text(index));
  return typeof text === 'string' ? text : undefined;
}

export function isEnabled(call: RunningCall, language: string): boolean {
  return isTruthy(call.peek(`CMAKE_${language}_COMPILER_LOADED`)) !== false;
}

/** Names the check by what it looks for, or by its result variable if that is long: `check_type_size(long)`. */
export function originOfCheck(call: RunningCall, subject: number, result: number): string {
  const text = call.texts[subject];
  return describeProjectCall(call.m.frame) ?? describeCall(call.name, isShort(text) ? text : call.texts[result]);
}

/** Caches a result. Its help text, which differs between checks and between versions, is left unknown. */
export function cacheResult(call: RunningCall, variable: number | string, value: Text): void {
  call.setCached(variable, value, 'INTERNAL', call.unknown());
}
