/** A proposition about unknowns. Two conditions with the same key are the same condition. */
export type Condition = boolean | OpenCondition;
export type OpenCondition = Atom | Negation | Junction;

interface Named {
  readonly key: string;
  /** How the project spells it, if it does. */
  readonly label: string | undefined;
  /** The number of atoms in it. */
  readonly size: number;
}

export interface Atom extends Named {
  readonly kind: 'atom';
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
const MAX_ATOMS = 32;

let freshAtoms = 0;

export function atom(key: string, label: string): Atom {
  return { kind: 'atom', key, label, size: 1 };
}

/** A condition that is unrelated to every other. */
export function freshAtom(label: string): Atom {
  return atom(`?${++freshAtoms}`, label);
}

export function labelled(condition: Condition, label: string): Condition {
  return typeof condition === 'boolean' ? condition : { ...condition, label };
}

export function sameCondition(a: Condition, b: Condition): boolean {
  return a === b || (typeof a !== 'boolean' && typeof b !== 'boolean' && a.key === b.key);
}

export function not(condition: Condition): Condition {
  if (typeof condition === 'boolean') return !condition;
  if (condition.kind !== 'not') {
    return { kind: 'not', key: `!${condition.key}`, label: undefined, size: condition.size, operand: condition };
  }
  return condition.label === undefined ? condition.operand : labelled(condition.operand, `NOT ${condition.label}`);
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
  return or(and(condition, then), and(not(condition), otherwise));
}

export function junction(kind: 'and' | 'or', conditions: readonly Condition[]): Condition {
  const decisive = kind === 'or';
  const operands = new Map<string, OpenCondition>();
  let size = 0;
  for (const condition of conditions) {
    if (condition === decisive) return decisive;
    if (typeof condition === 'boolean') continue;
    for (const operand of condition.kind === kind && !condition.label ? condition.operands : [condition]) {
      if (operands.has(operand.kind === 'not' ? operand.operand.key : `!${operand.key}`)) return decisive;
      if (!operands.has(operand.key)) size += operand.size;
      operands.set(operand.key, operand);
    }
  }
  if (operands.size < 2) return operands.values().next().value ?? !decisive;
  const key = `(${[...operands.keys()].sort().join(decisive ? '|' : '&')})`;
  if (size > MAX_ATOMS) return atom(`#${digest(key)}`, 'several conditions');
  return { kind, key, label: undefined, size, operands: [...operands.values()] };
}

/** The condition as one would write it in if(). */
export function describeCondition(condition: Condition): string {
  if (typeof condition === 'boolean') return condition ? 'TRUE' : 'FALSE';
  if (condition.label !== undefined || condition.kind === 'atom') return condition.label ?? '';
  if (condition.kind === 'not') return `NOT ${describeOperand(condition.operand)}`;
  return condition.operands.map(describeOperand).join(` ${condition.kind.toUpperCase()} `);
}

function describeOperand(operand: OpenCondition): string {
  const text = describeCondition(operand);
  return operand.label === undefined && 'operands' in operand ? `(${text})` : text;
}

/** A short stand-in for a long key: two independent 32-bit hashes. */
export function digest(text: string): string {
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ code, 0x5bd1e995);
  }
  return `${(low >>> 0).toString(36)}.${(high >>> 0).toString(36)}`;
}
