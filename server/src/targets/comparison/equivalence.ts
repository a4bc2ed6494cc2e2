/** Whether two runs mean the same by a condition or a value, although they may have built it differently. */
import { type Condition, type OpenCondition, sameCondition } from '../../values/condition.ts';
import { testByCases } from '../../values/narrow.ts';
import { type Value, sameValue } from '../../values/value.ts';

/** Every combination of the atoms is tried, so their number is bounded. */
const MAX_ATOMS = 10;

export function areEquivalent(a: Condition, b: Condition): boolean {
  if (sameCondition(a, b)) return true;
  const keys = [...new Set([...atomsOf(a), ...atomsOf(b)])];
  if (keys.length > MAX_ATOMS) return false;
  for (let combination = 0; combination < 2 ** keys.length; combination++) {
    const isTrue = (key: number): boolean => ((combination >> keys.indexOf(key)) & 1) === 1;
    if (holds(a, isTrue) !== holds(b, isTrue)) return false;
  }
  return true;
}

export function areAlike(a: Value, b: Value): boolean {
  return (
    sameValue(a, b) || areEquivalent(testByCases([a, b], ([left, right]) => sameValue(left, right)) ?? false, true)
  );
}

function atomsOf(condition: Condition): number[] {
  if (typeof condition === 'boolean') return [];
  if (condition.kind === 'atom') return [condition.key];
  return condition.kind === 'not' ? atomsOf(condition.operand) : condition.operands.flatMap(atomsOf);
}

function holds(condition: Condition, isTrue: (key: number) => boolean): boolean {
  if (typeof condition === 'boolean') return condition;
  if (condition.kind === 'atom') return isTrue(condition.key);
  if (condition.kind === 'not') return !holds(condition.operand, isTrue);
  const operandHolds = (operand: OpenCondition): boolean => holds(operand, isTrue);
  return condition.kind === 'and' ? condition.operands.every(operandHolds) : condition.operands.some(operandHolds);
}
