import { describeDependencies } from './dependencies.ts';
import { freshKey } from './fresh-keys.ts';
import { hashText, mix, mixUnordered } from './hash.ts';
import { remember, recentWithKey } from './recent-conditions.ts';

/** A proposition about unknowns. Two conditions with the same key are the same condition. */
export type Condition = boolean | OpenCondition;
export type OpenCondition = Atom | Negation | Junction;

interface Named {
  /** A 52-bit hash of its structure. A negation has its operand's, negated. */
  readonly key: number;
  /** A Bloom filter of the atoms in the condition. Facts that share no bit with it cannot decide it. */
  readonly bits: number;
  /** The condition as the project wrote it, if it stands in the project's code. */
  readonly label: string | undefined;
  /** The number of atoms in it. */
  readonly size: number;
  /** A cache for `Facts`: the generation of the last global facts that were found not to affect the condition. */
  untouchedIn: number;
  /** A cache for `Facts`: the serial number of the last facts that were found not to affect the condition. */
  untouchedBy: number;
}

export interface Atom extends Named {
  readonly kind: 'atom';
  /** Atoms with the same group exclude each other, like `X is "a"` and `X is "b"`. 0 if the atom is in no group. */
  readonly exclusiveGroup: number;
  /**
   * For an atom that cannot be written as a test: the conditions, or the origins of unknowns, that decide it. For one
   * that `labelled` has renamed: the atom as it was.
   */
  readonly basis: readonly (Condition | string)[] | undefined;
}

export interface Negation extends Named {
  readonly kind: 'not';
  readonly operand: Atom | Junction;
}

export interface Junction extends Named {
  readonly kind: 'and' | 'or';
  readonly operands: readonly OpenCondition[];
}

/** Nobody can read a longer condition, and deciding one must stay cheap. Past this it becomes one opaque atom. */
const MAX_ATOMS = 16;

/** Atoms with the same `subject` are the same condition. */
export function atom(subject: string, label: string): Atom {
  return keyedAtom(hashText(subject), label);
}

/** A condition that is unrelated to every other. */
export function freshAtom(label: string): Atom {
  return keyedAtom(mix(freshKey(label), 1), label);
}

/** A condition that is unrelated to every other, and of which we can only say which unknown decides it. */
export function atomDependingOn(origin: string): Atom {
  return opaqueAtom(mix(freshKey(origin), 1), [origin]);
}

export function opaqueAtom(key: number, basis: readonly (Condition | string)[]): Atom {
  const recent = recentWithKey(key);
  if (recent?.kind === 'atom' && recent.label === undefined) return recent;
  return newAtom(key, undefined, 0, basis.slice());
}

export function keyedAtom(key: number, label: string): Atom {
  return atomOf(key, label, 0);
}

/** The atom "the value with this key equals `text`", which excludes the atoms for all other texts. */
export function textAtom(value: number, text: string, label: string): Atom {
  const exclusiveGroup = mix(value, 7);
  return atomOf(mix(exclusiveGroup, hashText(text)), label, exclusiveGroup);
}

function atomOf(key: number, label: string, exclusiveGroup: number): Atom {
  const recent = recentWithKey(key);
  return recent?.kind === 'atom' && recent.label === label ? recent : newAtom(key, label, exclusiveGroup, undefined);
}

function newAtom(key: number, label: string | undefined, exclusiveGroup: number, basis: Atom['basis']): Atom {
  const bits = 1 << (((exclusiveGroup || key) & 0xffffff) % 30);
  return remember({ kind: 'atom', key, bits, label, size: 1, untouchedIn: 0, untouchedBy: 0, exclusiveGroup, basis });
}

/** The condition as it was before `labelled` gave it a name. */
export function unlabelled(condition: OpenCondition): OpenCondition {
  if (condition.kind !== 'atom') return { ...condition, label: undefined };
  const original = condition.basis?.[0];
  if (typeof original === 'object' && original.key === condition.key)
    return original.label === '' ? condition : original;
  return condition.basis ? { ...condition, label: undefined } : condition;
}

export function labelled(condition: Condition, label: string): Condition {
  if (typeof condition === 'boolean' || condition.label === label) return condition;
  const { kind, key, bits, size, untouchedIn, untouchedBy } = condition;
  if (kind === 'atom')
    return {
      kind,
      key,
      bits,
      label,
      size,
      untouchedIn,
      untouchedBy,
      exclusiveGroup: condition.exclusiveGroup,
      basis: condition.basis ?? [condition],
    };
  return kind === 'not'
    ? { kind, key, bits, label, size, untouchedIn, untouchedBy, operand: condition.operand }
    : { kind, key, bits, label, size, untouchedIn, untouchedBy, operands: condition.operands };
}

export function sameCondition(a: Condition, b: Condition): boolean {
  return a === b || (typeof a !== 'boolean' && typeof b !== 'boolean' && a.key === b.key);
}

export function not(condition: Condition): Condition {
  if (typeof condition === 'boolean') return !condition;
  if (condition.kind !== 'not') return negation(condition);
  return condition.label === undefined ? condition.operand : labelled(condition.operand, `NOT ${condition.label}`);
}

function negation(operand: Atom | Junction): Negation {
  const { bits, size, untouchedIn, untouchedBy } = operand;
  const key = -operand.key;
  const recent = recentWithKey(key);
  if (recent?.kind === 'not' && recent.operand === operand) return recent;
  return remember({ kind: 'not', key, bits, label: undefined, size, untouchedIn, untouchedBy, operand });
}

export function and(a: Condition, b: Condition): Condition {
  if (typeof a === 'boolean') return a && b;
  return typeof b === 'boolean' ? b && a : junction('and', [a, b]);
}

export function or(a: Condition, b: Condition): Condition {
  if (typeof a === 'boolean') return a || b;
  return typeof b === 'boolean' ? b || a : junction('or', [a, b]);
}

/** `then` where `condition` holds, `otherwise` elsewhere. */
export function either(condition: Condition, then: Condition, otherwise: Condition): Condition {
  if (sameCondition(then, otherwise)) return then;
  if (then === true) return or(condition, otherwise);
  if (otherwise === true) return or(not(condition), then);
  if (otherwise === false) return and(condition, then);
  return or(and(condition, then), and(not(condition), otherwise));
}

export function junction(kind: 'and' | 'or', conditions: readonly Condition[]): Condition {
  const decisive = kind === 'or';
  let count = 0;
  let size = 0;
  let bits = 0;
  let sum = 0;
  for (let index = 0; index < conditions.length; index++) {
    const condition = conditions[index];
    if (condition === decisive) return decisive;
    if (typeof condition === 'boolean') continue;
    const nested = condition.kind === kind && !condition.label ? condition.operands : undefined;
    for (let nth = 0; nth < (nested?.length ?? 1); nth++) {
      const operand = nested ? nested[nth] : condition;
      // Past the limit the result is opaque anyway, and the search would make a long list quadratic.
      const earlier = bits & operand.bits && size <= MAX_ATOMS && findInBuffer(operand, count);
      if (earlier && earlier.key !== operand.key) return decisive;
      if (earlier) continue;
      if (size <= MAX_ATOMS) operandBuffer[count++] = operand;
      size += operand.size;
      bits |= operand.bits;
      sum = mixUnordered(sum, operand.key);
    }
  }
  if (count < 2) return count === 1 ? operandBuffer[0] : !decisive;
  const key = mix(sum, decisive ? 2 : 3);
  if (size > MAX_ATOMS) return opaqueAtom(key, conditions);
  const recent = recentWithKey(key);
  if (recent?.kind === kind && equalsBuffer(recent.operands)) return recent;
  const operands = operandBuffer.slice(0, count);
  return remember({ kind, key, bits, label: undefined, size, untouchedIn: 0, untouchedBy: 0, operands });
}

/** A buffer for the operands of the junction being built. Copying from it gives an array without spare capacity. */
const operandBuffer: OpenCondition[] = [];

/** Finds the condition, or its negation, among the first `count` operands in the buffer. */
function findInBuffer({ key }: OpenCondition, count: number): OpenCondition | undefined {
  for (let index = 0; index < count; index++)
    if (Math.abs(operandBuffer[index].key) === Math.abs(key)) return operandBuffer[index];
  return undefined;
}

function equalsBuffer(operands: readonly OpenCondition[]): boolean {
  for (let index = 0; index < operands.length; index++) if (operands[index] !== operandBuffer[index]) return false;
  return true;
}

/** The condition as one would write it in if(). A part that has no such form says what it depends on. */
export function describeCondition(condition: Condition): string {
  if (typeof condition === 'boolean') return condition ? 'TRUE' : 'FALSE';
  if (condition.label !== undefined) return condition.label;
  if (condition.kind === 'not' && !isOpaque(condition)) return negate(describeOperand(condition.operand));
  if (!('operands' in condition)) return `‹${describeDependencies([condition])}›`;
  return condition.operands.map(describeOperand).join(` ${condition.kind.toUpperCase()} `);
}

/** Whether some part of the condition cannot be written as a test. */
export function hasOpaquePart(condition: Condition): boolean {
  if (typeof condition === 'boolean' || condition.label !== undefined) return false;
  if (condition.kind === 'atom') return true;
  return condition.kind === 'not' ? hasOpaquePart(condition.operand) : condition.operands.some(hasOpaquePart);
}

function isOpaque({ operand }: Negation): boolean {
  return operand.kind === 'atom' && operand.label === undefined;
}

function describeOperand(operand: OpenCondition): string {
  const text = describeCondition(operand);
  return operand.label === undefined && 'operands' in operand ? `(${text})` : text;
}

/** What is said of an unknown is a sentence, which reads badly after NOT. */
function negate(test: string): string {
  const [, subject, predicate] = /^(‹[^›]*›) (is not empty|is set|succeeds)$/.exec(test) ?? [];
  return subject ? `${subject} ${OPPOSITES[predicate]}` : `NOT ${test}`;
}

const OPPOSITES: Readonly<Record<string, string>> = {
  'is not empty': 'is empty',
  'is set': 'is not set',
  succeeds: 'fails',
};
