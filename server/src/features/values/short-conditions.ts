/** Conditions as people can take them in at a glance. */
import { type Condition, describeCondition, hasOpaquePart, junction, not } from '../../values/condition.ts';
import { describeDependencies } from '../../values/dependencies.ts';
import { Facts } from '../../values/facts.ts';
import { shorten } from '../../values/render.ts';

/** The condition as one would write it in if(). Undefined if that is too long to read. */
export function shortCondition(condition: Condition): string | undefined {
  const pruned = prune(condition);
  const text = describeCondition(pruned);
  if (hasOpaquePart(pruned) || text.includes('‹depends on ')) return undefined;
  const operators = text.match(/\b(?:AND|OR)\b/g)?.length ?? 0;
  if (operators === 0) return shorten(text, MAX_WIDTH);
  return operators <= MAX_OPERATORS && text.length <= MAX_WIDTH ? text : undefined;
}

/** `if A AND B`, or else `depends on A, B and 3 more`. */
export function conditionRemark(condition: Condition): string {
  const test = shortCondition(condition);
  return test === undefined ? describeDependencies([condition]) : `if ${test}`;
}

/** An equivalent condition without the terms that joining paths leaves behind: `A OR (NOT A AND B)` is `A OR B`. */
export function prune(condition: Condition): Condition {
  if (typeof condition === 'boolean' || condition.label !== undefined || condition.kind === 'atom') return condition;
  if (condition.kind === 'not') return negate(prune(condition.operand));
  let facts = Facts.NONE;
  const operands = new Map<string, Condition>();
  for (const operand of condition.operands) {
    const rest = prune(facts.simplify(operand));
    operands.set(describeCondition(rest), rest);
    facts = facts.assume(condition.kind === 'and' ? operand : not(operand));
  }
  // An unknown that is true is also set and not empty.
  const isImplied = (text: string): boolean => {
    const subject = /^(‹[^›]*›) is (?:set|not empty)$/.exec(text)?.[1];
    return condition.kind === 'and' && subject !== undefined && operands.has(subject);
  };
  const needed = [...operands].filter(([text]) => !isImplied(text)).map(([, operand]) => operand);
  return junction(condition.kind, needed);
}

const MAX_OPERATORS = 3;
const MAX_WIDTH = 90;

/** `A OR B` reads better than `NOT (NOT A AND NOT B)`. */
function negate(condition: Condition): Condition {
  if (typeof condition === 'boolean' || condition.label !== undefined || !('operands' in condition)) {
    return not(condition);
  }
  const isMostlyNegative =
    2 * condition.operands.filter(({ kind }) => kind === 'not').length >= condition.operands.length;
  return isMostlyNegative
    ? junction(condition.kind === 'and' ? 'or' : 'and', condition.operands.map(not))
    : not(condition);
}
