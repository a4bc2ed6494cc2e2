import { type Condition, atom, either } from './condition.ts';
import { testByCases } from './narrow.ts';
import { type Value, isKnown, keyOf, originOf } from './value.ts';

const FALSE_CONSTANT = /^(?:0|n|no|off|false|ignore|)$/i;
const TRUE_CONSTANT = /^(?:1|y|yes|on|true)$/i;

export function isNotFound(text: string): boolean {
  return text === 'NOTFOUND' || text.endsWith('-NOTFOUND');
}

/** Whether the text is one of CMake's false constants. Most texts are neither a true nor a false constant. */
export function isOff(text: string): boolean {
  return (text.length <= 6 && FALSE_CONSTANT.test(text)) || isNotFound(text);
}

export function isOn(text: string): boolean {
  return text.length <= 4 && TRUE_CONSTANT.test(text);
}

/** What if(NAME) makes of a variable with this value: set, and not to a false constant. */
export function isTruthy(value: Value): Condition {
  if (isKnown(value)) return value !== null && !isOff(value);
  if (value.kind === 'choice') {
    const [then, otherwise] = [isTruthy(value.then), isTruthy(value.otherwise)];
    return either(value.condition, then, otherwise);
  }
  if (endsTruthy(value)) return true;
  const open = (leaf: Value): Condition => atom(`${keyOf(leaf)}:true`, `‹${originOf(leaf)}›`);
  return (
    testByCases([value], ([leaf]) => (isKnown(leaf) ? isTruthy(leaf) : endsTruthy(leaf) || open(leaf))) ?? open(value)
  );
}

/** Whether the known end of the value rules out every false constant, whichever optional parts are present. */
function endsTruthy(value: Value): boolean {
  if (isKnown(value)) return false;
  if (value.kind === 'concat') {
    const last = value.parts.at(-1);
    return typeof last === 'string' && !mayEndFalse(last);
  }
  if (value.kind !== 'list') return false;
  const certain = value.items.findLastIndex((item) => item.when === true);
  return (
    certain >= 0 && value.items.slice(certain).every(({ text }) => (isKnown(text) ? !isOff(text) : endsTruthy(text)))
  );
}

function mayEndFalse(ending: string): boolean {
  const upper = ending.toUpperCase();
  return (
    isNotFound(ending) || ['0', 'N', 'NO', 'OFF', 'FALSE', 'IGNORE', '-NOTFOUND'].some((word) => word.endsWith(upper))
  );
}
