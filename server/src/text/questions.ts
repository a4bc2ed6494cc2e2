/** Questions about texts that may be unknown. if() and list() ask them alike, so that they get the same conditions. */
import { type Condition, and, atom, not, textAtom } from '../values/condition.ts';
import type { Word } from '../values/lists.ts';
import { testByCases } from '../values/narrow.ts';
import { type Text, asText, isFilled, keyOf, knownEnd, knownStart, originOf, sameValue } from '../values/value.ts';

export function areEqual(a: Text, b: Text): Condition {
  if (typeof a === 'string' && typeof b === 'string') return a === b;
  if (a === '' || b === '') return not(isFilled(a === '' ? b : a));
  const test = (left: Text, right: Text): Condition => {
    if (sameValue(left, right)) return true;
    if (left === '' || right === '' || (typeof left === 'string' && typeof right === 'string'))
      return areEqual(left, right);
    if (differAtAnEnd(left, right)) return false;
    if (typeof right === 'string') return and(isFilled(left), isJust(left, right));
    if (typeof left === 'string') return and(isFilled(right), isJust(right, left));
    return atom([keyOf(left), keyOf(right)].sort().join(' == '), `${shown(left)} STREQUAL ${shown(right)}`);
  };
  return sameValue(a, b) || (testByCases([a, b], ([left, right]) => test(asText(left), asText(right))) ?? test(a, b));
}

/** The condition that a value without choices equals a text that is not empty. */
export function isJust(value: Text, text: string): Condition {
  return textAtom(keyOf(value), text, `${shown(value)} STREQUAL ${shown(text)}`);
}

/** The condition that `word` is present and is, or contains, the element `item`. */
export function holds({ text, when, spread }: Word, item: Text): Condition {
  return and(
    when,
    spread
      ? atom(`${keyOf(item)} IN_LIST ${keyOf(text)}`, `${shown(item)} IN_LIST ${shown(text)}`)
      : areEqual(item, text),
  );
}

/** The condition that `subject` matches `pattern`, when one of them is not known. */
export function mayMatch(subject: Text, pattern: Text): Condition {
  return atom(`${keyOf(subject)} MATCHES ${keyOf(pattern)}`, `${shown(subject)} MATCHES ${shown(pattern)}`);
}

function differAtAnEnd(a: Text, b: Text): boolean {
  const [[headA, tailA], [headB, tailB]] = [a, b].map((text) => [knownStart(text), knownEnd(text)]);
  const headsAgree = headA.startsWith(headB) || headB.startsWith(headA);
  return !headsAgree || !(tailA.endsWith(tailB) || tailB.endsWith(tailA));
}

function shown(text: Text): string {
  return typeof text === 'string' ? JSON.stringify(text.slice(0, 60)) : `‹${originOf(text)}›`;
}
