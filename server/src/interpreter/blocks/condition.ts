/** The expression of an if(). CMake has no grammar for it: it reduces a list of words, one kind of operator at a time. */
import { type Condition, and, freshAtom, labelled, not, or } from '../../values/condition.ts';
import { choice, isPresenceOf } from '../../values/value.ts';
import type { Invocation } from '../run/invocation.ts';
import { COMPARISONS } from './comparisons.ts';
import { type Operand, spell, truthOf } from './operands.ts';
import { PREDICATES } from './predicates.ts';

/** Each optional word doubles the number of expressions to evaluate. */
const MAX_OPTIONAL_WORDS = 4;
const MAX_PARENTHESES = 200;

export function evaluateCondition(call: Invocation): Condition {
  const operands = operandsOf(call);
  const outcome = operands && reduce(call, operands, 0);
  if (outcome !== undefined) return outcome;
  if (operands?.every(({ text, quoted }) => quoted || typeof text === 'string')) {
    const words = operands.map((operand) => spell(call, operand)).join(' ');
    call.fail(`${call.name}() cannot make a condition of: ${words}`);
  }
  return call.undecidable();
}

/** An unknown word without quotes is taken for one operand. */
function operandsOf(call: Invocation): Operand[] | undefined {
  const { args, step, m } = call;
  if (!args.isCertain) {
    const optional = args.words().filter(({ text, when }) => when !== true && !isPresenceOf(when, text));
    if (optional.length > MAX_OPTIONAL_WORDS) return undefined;
    for (const { when } of optional) call.decide(when);
  }
  const dereferencesQuoted = m.isNew(54) === false;
  return args.texts.map((given, index) => {
    const argument = args.originOf(index);
    const quoted =
      !dereferencesQuoted && argument !== undefined && step.command.args[argument].delimiter !== 'unquoted';
    return { text: quoted || typeof given === 'string' ? given : call.asKnownAsPossible(given), quoted, argument };
  });
}

function reduce(call: Invocation, given: readonly Operand[], depth: number): Condition | undefined {
  if (given.length < 2) return given.length === 1 && truth(call, given[0]);
  const operands = withoutParentheses(call, given, depth);
  if (!operands) return undefined;
  for (const pass of PASSES) {
    for (let before = Infinity; operands.length < before && operands.length > 1;) {
      before = operands.length;
      for (let index = 0; index + 1 < operands.length; index++) pass(call, operands, index);
    }
  }
  return operands.length === 1 ? truth(call, operands[0]) : undefined;
}

function withoutParentheses(call: Invocation, given: readonly Operand[], depth: number): Operand[] | undefined {
  const operands: Operand[] = [];
  for (let index = 0; index < given.length; index++) {
    if (keywordOf(given[index]) !== '(') {
      operands.push(given[index]);
      continue;
    }
    if (depth > MAX_PARENTHESES) call.limit(`Parentheses nest more than ${MAX_PARENTHESES} deep.`);
    const start = index + 1;
    for (
      let open = 1;
      open > 0;
      open += keywordOf(given[index]) === '(' ? 1 : -Number(keywordOf(given[index]) === ')')
    ) {
      if (++index === given.length) return undefined;
    }
    const inner = reduce(call, given.slice(start, index), depth + 1);
    if (inner === undefined) return undefined;
    operands.push(resultOf(inner));
  }
  return operands;
}

/** Reduces the operator that begins at `index`, if it is of the pass's kind. */
type Pass = (call: Invocation, operands: Operand[], index: number) => void;

const PASSES: readonly Pass[] = [
  (call, operands, index) => {
    const predicate = PREDICATES.get(keywordOf(operands[index]));
    if (predicate) replace(call, operands, index, 2, predicate(call, operands[index + 1]));
  },
  (call, operands, index) => {
    // Its left side was an empty variable without quotes.
    if (keywordOf(operands[index]) === 'MATCHES') return replace(call, operands, index, 2, false);
    const comparison = index + 2 < operands.length && COMPARISONS.get(keywordOf(operands[index + 1]));
    if (!comparison || (comparison.policy && !call.policy(comparison.policy))) return;
    replace(call, operands, index, 3, comparison.test(call, operands[index], operands[index + 2]));
  },
  (call, operands, index) => {
    if (keywordOf(operands[index]) !== 'NOT') return;
    operands.splice(index, 2, resultOf(not(truth(call, operands[index + 1]))));
  },
  (call, operands, index) => {
    const keyword = index + 2 < operands.length && keywordOf(operands[index + 1]);
    if (keyword !== 'AND' && keyword !== 'OR') return;
    const [left, right] = [truth(call, operands[index]), truth(call, operands[index + 2])];
    operands.splice(index, 3, resultOf(keyword === 'AND' ? and(left, right) : or(left, right)));
  },
];

function replace(call: Invocation, operands: Operand[], index: number, count: number, outcome: Condition): void {
  const words = operands.splice(index + 1, count - 1);
  operands[index] = resultOf(
    typeof outcome === 'boolean' ? outcome : named(call, outcome, [operands[index], ...words]),
  );
}

function truth(call: Invocation, operand: Operand): Condition {
  if (operand.outcome !== undefined) return operand.outcome;
  const outcome = truthOf(call, operand) ?? freshAtom(spell(call, operand));
  return typeof outcome === 'boolean' ? outcome : named(call, outcome, [operand]);
}

/** The project's own words say best what a condition is about. A module's would be its private names. */
function named(call: Invocation, outcome: Condition, operands: readonly Operand[]): Condition {
  const open = call.m.facts.simplify(outcome);
  const isNameless = typeof open !== 'boolean' && open.label === '';
  return call.m.frame.own || isNameless ? labelled(open, operands.map((one) => spell(call, one)).join(' ')) : open;
}

function keywordOf({ text, quoted }: Operand): string {
  return quoted || typeof text !== 'string' ? '' : text;
}

function resultOf(outcome: Condition): Operand {
  return { text: choice(outcome, '1', '0'), quoted: true, argument: undefined, outcome };
}
