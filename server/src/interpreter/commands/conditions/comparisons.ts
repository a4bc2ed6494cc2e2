import { compareBytes, smallNumber } from '../../../text/ascii.ts';
import { LexicalPath } from '../../../text/lexical-path.ts';
import { collapse, isAbsolute } from '../../../text/paths.ts';
import { areEqual, holds, mayMatch } from '../../../text/questions.ts';
import { compareVersions } from '../../../text/versions.ts';
import { type Condition, and, atom, freshAtom, junction, not } from '../../../values/condition.ts';
import { elementsOf } from '../../../values/lists.ts';
import { testByCases } from '../../../values/narrow.ts';
import { splitList } from '../../../values/split.ts';
import { type Text, type Value, asText, isFilled, isKnown, keyOf, originOf, sameValue } from '../../../values/value.ts';
import { noteEquality } from '../../control/equalities.ts';
import { forgetMatches, matchAndStore } from '../matches.ts';
import { isPrefixOf } from '../path/cmake-path.ts';
import type { RunningCall } from '../running-call.ts';
import { type Operand, leadingNumber, valueOrWord, variableNamed } from './operands.ts';

interface Comparison {
  readonly test: (call: RunningCall, left: Operand, right: Operand) => Condition;
  /** The policy that makes the word an operator. */
  readonly policy?: number;
}

/** Negative, zero or positive; NaN if the two cannot be compared. */
type Order = (a: string, b: string) => number;

const RELATIONS: readonly (readonly [string, (order: number) => boolean])[] = [
  ['EQUAL', (order) => order === 0],
  ['LESS', (order) => order < 0],
  ['LESS_EQUAL', (order) => order <= 0],
  ['GREATER', (order) => order > 0],
  ['GREATER_EQUAL', (order) => order >= 0],
];

/** The operators of if() that stand between two words. */
export const COMPARISONS: ReadonlyMap<string, Comparison> = new Map<string, Comparison>([
  ...ordered('', compareNumbers),
  ...ordered('STR', compareBytes),
  ...ordered('VERSION_', (a, b) => compareVersions(a, b)),
  ['STREQUAL', { test: areSame }],
  ['PATH_EQUAL', { test: asPaths('PATH_EQUAL', (_, a, b) => a.equals(b)), policy: 139 }],
  ['PATH_IS_PREFIX', { test: asPaths('PATH_IS_PREFIX', isPrefixOf), policy: 222 }],
  ['IN_LIST', { test: isInList, policy: 57 }],
  ['MATCHES', { test: matches }],
  ['IS_NEWER_THAN', { test: isNewer }],
]);

function ordered(prefix: string, order: Order): [string, Comparison][] {
  return RELATIONS.map(([relation, holds]) => {
    const accepts = (a: string, b: string): boolean => holds(order(a, b));
    return [prefix + relation, { test: byValue(prefix + relation, accepts) }];
  });
}

function areSame(call: RunningCall, left: Operand, right: Operand): Condition {
  const a = valueOrWord(call, left, 'left');
  const b = valueOrWord(call, right, 'right');
  const same = areEqual(a, b);
  if (typeof same === 'boolean') return same;
  if (typeof b === 'string') noteEquality(call, left, a, b, same);
  if (typeof a === 'string') noteEquality(call, right, b, a, same);
  return same;
}

function byValue(operator: string, accepts: (a: string, b: string) => boolean): Comparison['test'] {
  const open = (a: Text, b: Text): Condition => atom(`${keyOf(a)} ${operator} ${keyOf(b)}`, '');
  const test = ([a, b]: readonly Value[]): Condition =>
    isKnown(a) && isKnown(b) ? accepts(a ?? '', b ?? '') : open(asText(a), asText(b));
  return (call, left, right) => {
    const a = valueOrWord(call, left, 'left');
    const b = valueOrWord(call, right, 'right');
    if (typeof a === 'string' && typeof b === 'string') return accepts(a, b);
    return testByCases([a, b], test) ?? open(a, b);
  };
}

function asPaths(
  operator: string,
  accepts: (call: RunningCall, a: LexicalPath, b: LexicalPath) => boolean,
): Comparison['test'] {
  return (call, left, right) => {
    const pathOf = (text: string): LexicalPath => new LexicalPath(text, call.configuration.platform);
    return byValue(operator, (a, b) => accepts(call, pathOf(a), pathOf(b)))(call, left, right);
  };
}

function compareNumbers(a: string, b: string): number {
  const left = smallNumber(a) ?? anyNumber(a);
  const right = smallNumber(b) ?? anyNumber(b);
  return left === right ? 0 : left - right;
}

function anyNumber(text: string): number {
  return leadingNumber(text)?.value ?? NaN;
}

function isInList(call: RunningCall, left: Operand, right: Operand): Condition {
  const item = valueOrWord(call, left, 'left');
  const value = variableNamed(call, right, 'value');
  if (value === null) return false;
  if (typeof item === 'string' && typeof value === 'string') {
    call.spend(value.length >> 7);
    return value === '' ? item === '' : splitList(value).includes(item);
  }
  if (item === '') return freshAtom('');
  const found = elementsOf(asText(value)).map((word) => holds(word, item));
  return junction('or', typeof item === 'string' ? found : [...found, and(not(isFilled(item)), not(isFilled(value)))]);
}

function matches(call: RunningCall, left: Operand, right: Operand): Condition {
  const subject = call.asKnownAsPossible(valueOrWord(call, left, 'left'));
  const pattern = call.asKnownAsPossible(right.text);
  if (typeof subject === 'string' && typeof pattern === 'string') return matchAndStore(call, pattern, subject);
  call.cause = originOf(typeof subject === 'string' ? pattern : subject);
  forgetMatches(call, typeof pattern === 'string' ? pattern : undefined);
  return mayMatch(subject, pattern);
}

/** True if either is missing. We do not look at times, which every save changes. */
function isNewer(call: RunningCall, left: Operand, right: Operand): Condition {
  const isMissing = ({ text }: Operand): boolean =>
    typeof text === 'string' &&
    isAbsolute(text) &&
    call.attempt(() => !call.files.lookUp(collapse(text, '/'))) === true;
  return isMissing(left) || isMissing(right) || sameValue(left.text, right.text) || freshAtom('');
}
