/** The functions that list() calls for its elements: a PREDICATE, a COMPARATOR, or the one to APPLY. */
import { type Condition, atom, freshAtom } from '../../../values/condition.ts';
import { testByCases } from '../../../values/narrow.ts';
import { isOn } from '../../../values/truth.ts';
import { type Text, type Value, asText, isKnown, keyOf, unknown } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { after } from '../../machine/arguments/keywords.ts';
import { requireVersion } from '../checks.ts';

/** Calls the function, on the paths where `when` holds, and gives what it has put into its output variable. */
export type Callback = (inputs: readonly Text[], when?: Condition) => Text;

/** The function that follows the keyword at this argument. */
export function callbackAfter(call: Call, keyword: number): Callback {
  requireVersion(call, '4.4', call.word(keyword));
  if (!call.has(keyword + 1)) call.fail(`${call.word(keyword)} must be followed by the name of a function.`, keyword);
  const name = call.word(keyword + 1);
  return (inputs, when = true) => {
    // CMake evaluates each input once more, as if it stood in quotes.
    if (inputs.some((input) => typeof input === 'string' && /\\|\$\w*\{/.test(input))) call.undecidable();
    const result = resultOf(call, name, inputs, when);
    if (result !== null) return asText(result);
    if (call.afterUnseenCode) call.undecidable();
    return call.fail(`${name}() does not set the variable that its last argument names.`, keyword + 1);
  };
}

/** Whether list() takes a callback's result for true. Unlike if(), it accepts only the true constants. */
export function isYes(result: Text): Condition {
  const open = (value: Value): Condition => atom(`${keyOf(value)}:on`, '');
  return testByCases([result], ([leaf]) => (isKnown(leaf) ? isOn(leaf ?? '') : open(leaf))) ?? open(result);
}

/** Where the list is not known, its callbacks run on unknown elements, any number of times. */
export function approximateCallbacks(call: Call): void {
  for (const index of after('PREDICATE', 'APPLY', 'COMPARATOR')(call.texts)) {
    const name = call.texts[index];
    if (typeof name !== 'string' || !call.atLeast('4.4')) continue;
    const inputs = call.texts[index - 1] === 'COMPARATOR' ? [call.unknown(), call.unknown()] : [call.unknown()];
    call.doubtOutputsOf(name);
    resultOf(call, name, inputs, freshAtom('the list has elements'));
    call.doubtOutputsOf(name);
  }
}

function resultOf(call: Call, name: string, inputs: readonly Text[], when: Condition): Value {
  // CMake's name for the output variable holds a hash of the call's place, which depends on the C++ library.
  const variable = `_cmake_list_out_${name}`;
  const output = { ...unknown('the output variable of list()', 'word'), variable };
  call.set(variable, null);
  call.branch(when, () => call.invoke(name, [...inputs, output]));
  const result = call.get(variable);
  call.set(variable, null);
  return result;
}
