/** The expression of an if(), elseif() or while(). */
import type { Argument } from '../../syntax/tree.ts';
import { type Condition, and, freshAtom, labelled, not, or } from '../../values/condition.ts';
import { choice, isPresenceOf } from '../../values/value.ts';
import type { Invocation } from '../run/invocation.ts';
import { COMPARISONS } from './comparisons.ts';
import { GROUP, MAX_PARENTHESES, NOTHING, type Reduction, compileCondition } from './condition-program.ts';
import { type Operand, spell, truthOf } from './operands.ts';
import { PREDICATES } from './predicates.ts';

/** Each optional word doubles the number of expressions to evaluate. */
const MAX_OPTIONAL_WORDS = 4;

export function evaluateCondition(call: Invocation): Condition {
  if (call.name === 'while' && call.step.command.args.length === 0) call.fail('while() needs a condition.');
  const operands = operandsOf(call);
  const program = programFor(call.step.command.args, operands);
  if (program === 'too deep') call.limit(`Parentheses nest more than ${MAX_PARENTHESES} deep.`);
  if (program === 'malformed') return reject(call, operands);
  for (const reduction of program.reductions) operands[reduction.into] = resultOf(evaluate(call, reduction, operands));
  return program.result !== undefined && truth(call, operands[program.result]);
}

/** An unknown word without quotes is taken for one operand. */
function operandsOf(call: Invocation): Operand[] {
  const { args, texts, m } = call;
  if (!args.isCertain) {
    const optional = args.words().filter(({ text, when }) => when !== true && !isPresenceOf(when, text));
    if (optional.length > MAX_OPTIONAL_WORDS) call.undecidable();
    for (const { when } of optional) call.decide(when);
  }
  const written = call.step.command.args;
  const heedsQuotes = m.isNew(54) !== false;
  const operands = new Array<Operand>(texts.length);
  for (let index = 0; index < texts.length; index++) {
    const argument = args.originOf(index);
    const quoted = heedsQuotes && argument !== undefined && written[argument].delimiter !== 'unquoted';
    const given = texts[index];
    const text = quoted || typeof given === 'string' ? given : call.asKnownAsPossible(given);
    operands[index] = { text, quoted, argument, outcome: undefined };
  }
  return operands;
}

interface Compiled {
  readonly keywords: readonly string[];
  readonly program: ReturnType<typeof compileCondition>;
}

/** The last program of each condition, which serves while the same words are keywords. */
const compiled = new WeakMap<readonly Argument[], Compiled>();

function programFor(written: readonly Argument[], operands: readonly Operand[]): Compiled['program'] {
  if (operands.length === 1 && operands[0].text !== '(') return SINGLE_WORD;
  const last = compiled.get(written);
  let fits = last?.keywords.length === operands.length;
  for (let index = 0; fits && index < operands.length; index++) {
    const word = wordOf(operands[index]);
    fits = word === last!.keywords[index] || (!isKeyword(word) && !isKeyword(last!.keywords[index]));
  }
  if (fits) return last!.program;
  const keywords = operands.map(wordOf);
  const program = compileCondition(keywords, { unary: PREDICATES, binary: COMPARISONS });
  compiled.set(written, { keywords, program });
  return program;
}

const SINGLE_WORD = { reductions: [], result: 0 };
const CONNECTIVES = new Set(['(', ')', 'NOT', 'AND', 'OR']);

function isKeyword(word: string): boolean {
  return CONNECTIVES.has(word) || PREDICATES.has(word) || COMPARISONS.has(word);
}

function wordOf({ text, quoted }: Operand): string {
  return quoted || typeof text !== 'string' ? '' : text;
}

function evaluate(call: Invocation, { operator, words }: Reduction, operands: readonly Operand[]): Condition {
  if (operator === NOTHING) return false;
  const first = operands[words[0]];
  const last = operands[words[words.length - 1]];
  if (operator === GROUP) return truth(call, first);
  if (operator === 'NOT') return not(truth(call, last));
  if (operator === 'AND') return and(truth(call, first), truth(call, last));
  if (operator === 'OR') return or(truth(call, first), truth(call, last));
  const comparison = words.length === 3 ? COMPARISONS.get(operator) : undefined;
  if (comparison?.policy && !call.policy(comparison.policy)) {
    call.fail(`${operator} is an operator only if policy CMP${String(comparison.policy).padStart(4, '0')} is NEW.`);
  }
  const outcome = comparison ? comparison.test(call, first, last) : PREDICATES.get(operator)!(call, last);
  return typeof outcome === 'boolean'
    ? outcome
    : named(
        call,
        outcome,
        words.map((index) => operands[index]),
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

/** An unknown word may hold what makes sense of the others. Before CMP0130, while() takes nonsense for false. */
function reject(call: Invocation, operands: readonly Operand[]): false {
  if (operands.some(({ text, quoted }) => !quoted && typeof text !== 'string')) call.undecidable();
  if (call.name === 'while' && !call.policy(130)) return false;
  return call.fail(`${call.name}() cannot make a condition of: ${operands.map((one) => spell(call, one)).join(' ')}`);
}

function resultOf(outcome: Condition): Operand {
  if (typeof outcome === 'boolean') return outcome ? TRUE : FALSE;
  return { text: choice(outcome, '1', '0'), quoted: true, argument: undefined, outcome };
}

const TRUE: Operand = { text: '1', quoted: true, argument: undefined, outcome: true };
const FALSE: Operand = { text: '0', quoted: true, argument: undefined, outcome: false };
