import type { Read } from '../../../analysis/events.ts';
import { type Condition, atom } from '../../../values/condition.ts';
import { testByCases } from '../../../values/narrow.ts';
import { isOff, isOn, isTruthy } from '../../../values/truth.ts';
import { type Text, type Value, isKnown, keyOf, orElse, originOf, unknown } from '../../../values/value.ts';
import { read } from '../../variables/reads.ts';
import type { RunningCall } from '../running-call.ts';

/** A word of a condition. */
export interface Operand {
  readonly text: Text;
  /** A quoted word is neither a keyword nor a variable's name. */
  readonly quoted: boolean;
  /** The written argument that it comes from. */
  readonly argument: number | undefined;
  /** Set if it stands for a part that has been evaluated. */
  readonly outcome: Condition | undefined;
}

/** The word alone as a condition. Undefined if nothing can be said of it. */
export function truthOf(call: RunningCall, operand: Operand): Condition | undefined {
  const { text, quoted } = operand;
  if (typeof text === 'string') return constantOf(text) ?? (!quoted && isTruthy(variableNamed(call, operand, 'value')));
  if (!quoted) return undefined;
  return testByCases([text], ([leaf]) =>
    typeof leaf === 'string' ? (constantOf(leaf) ?? false) : atom(`${keyOf(leaf)}:constant`, ''),
  );
}

/** A comparison's side: the variable of that name if there is one, and else the word. */
export function valueOrWord(call: RunningCall, operand: Operand, side: 'left' | 'right'): Text {
  const { text, quoted, argument } = operand;
  if (quoted) return text;
  if (typeof text !== 'string') return unknown(originOf(text));
  const written = argument === undefined ? undefined : call.step.command.args[argument];
  const isName = (side === 'left' && written?.delimiter === 'unquoted' && written.text === text) || NAME.test(text);
  const value = read(call.m, call.step, text, 'variable', argument, 'value', isName ? 'code' : 'word');
  return isKnown(value) ? (value ?? text) : orElse(value, text);
}

/** What looks like a variable's name wherever it stands, unlike `Linux`, `GNU` or `x86_64`. */
const NAME = /^[A-Z]\w*_[A-Za-z]\w*$/;

export function variableNamed(call: RunningCall, { text, argument }: Operand, purpose: Read['purpose']): Value {
  return read(call.m, call.step, text, 'variable', argument, purpose);
}

/** The operand as it appears in a condition's label. */
export function spell(call: RunningCall, { text, quoted, argument }: Operand): string {
  const written = argument === undefined ? undefined : call.step.command.args[argument];
  const shown = typeof text === 'string' && (text.length <= 60 || !written) ? text : (written?.text ?? '…');
  return quoted ? `"${shown}"` : shown;
}

/** The number that C's `strtod` finds at the start of the text, and whether that is all of it. */
export function leadingNumber(text: string): { readonly value: number; readonly whole: boolean } | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [all, sign, hexadecimal, fraction = '', exponent = '0', decimal, infinity] = match;
  let value = decimal !== undefined ? Number(decimal) : infinity ? Infinity : NaN;
  if (hexadecimal !== undefined)
    value = parseInt(hexadecimal + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
  return { value: sign === '-' ? -value : value, whole: all === text };
}

const NUMBER =
  /^[ \t\n\v\f\r]*([+-]?)(?:0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(inf(?:inity)?)|nan)/i;

function constantOf(text: string): boolean | undefined {
  if (isOn(text)) return true;
  if (isOff(text)) return false;
  const number = leadingNumber(text);
  return number?.whole ? number.value !== 0 : undefined;
}
