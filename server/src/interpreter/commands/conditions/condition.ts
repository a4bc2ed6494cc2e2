/** The expression of an if(), elseif() or while(). */
import type { Argument } from '../../../syntax/tree.ts';
import { type Condition, and, freshAtom, labelled, not, opaqueAtom, or } from '../../../values/condition.ts';
import { choice, isPresenceOf } from '../../../values/value.ts';
import { describeProjectCall } from '../../machine/call-names.ts';
import { isLiteral } from '../../machine/prepared.ts';
import type { RunningCall } from '../running-call.ts';
import { COMPARISONS } from './comparisons.ts';
import {
  GROUP,
  MAX_PARENTHESES,
  NOTHING,
  type Program,
  type Reduction,
  compileCondition,
} from './condition-program.ts';
import { type Operand, spell, truthOf } from './operands.ts';
import { PREDICATES } from './predicates.ts';

/** Each optional word doubles the number of expressions to evaluate. */
const MAX_OPTIONAL_WORDS = 4;

export function evaluateCondition(call: RunningCall): Condition {
  const written = call.step.command.args;
  if (written.length === 0 && call.name === 'while') call.fail('while() needs a condition.');
  const heedsQuotes = call.m.isNew(54) !== false;
  const version = call.configuration.installation?.version;
  let compiled = compilations.get(written);
  if (compiled?.version !== version) compiled = undefined;
  let operands = heedsQuotes ? compiled?.literals : undefined;
  if (!compiled || !operands) {
    operands = operandsOf(call, heedsQuotes);
    if (!compiled || !serves(compiled, operands)) compiled = compile(call, operands, heedsQuotes);
  }
  const { program } = compiled;
  if (program === 'too deep') call.limit(`Parentheses nest more than ${MAX_PARENTHESES} deep.`);
  return program === 'malformed' ? reject(call, operands) : run(call, program, operands);
}

function run(call: RunningCall, { reductions, result }: Program, given: readonly Operand[]): Condition {
  if (result === undefined) return false;
  if (reductions.length === 0) return truth(call, given[result]);
  const last = reductions.length - 1;
  const operands = last > 0 ? given.slice() : (given as Operand[]);
  for (let nth = 0; nth < last; nth++) {
    operands[reductions[nth].into] = resultOf(evaluate(call, reductions[nth], operands));
  }
  return evaluate(call, reductions[last], operands);
}

/** An unknown word without quotes is taken for one operand. */
function operandsOf(call: RunningCall, heedsQuotes: boolean): Operand[] {
  const { args, texts } = call;
  if (!args.isCertain) {
    const optional = args.words().filter(({ text, when }) => when !== true && !isPresenceOf(when, text));
    if (optional.length > MAX_OPTIONAL_WORDS) call.undecidable();
    for (const { when } of optional) call.decide(when);
  }
  const written = call.step.command.args;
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
  /** That of the installation, which decides which words are operators. */
  readonly version: string | undefined;
  readonly keywords: readonly string[];
  readonly program: ReturnType<typeof compileCondition>;
  /** The operands, if they are the same each time that quotes are heeded. */
  readonly literals: readonly Operand[] | undefined;
}

/** The last program of each condition, which serves while the same words are keywords. */
const compilations = new WeakMap<readonly Argument[], Compiled>();

function serves({ keywords }: Compiled, operands: readonly Operand[]): boolean {
  let fits = keywords.length === operands.length;
  for (let index = 0; fits && index < operands.length; index++) {
    fits = keywordOf(operands[index], keywords[index]) === keywords[index];
  }
  return fits;
}

function compile(call: RunningCall, operands: readonly Operand[], heedsQuotes: boolean): Compiled {
  if (operands.length === 1 && operands[0].text !== '(') return SINGLE_WORD;
  const keywords = operands.map((operand) => keywordOf(operand, ''));
  const written = call.step.command.args;
  const version = call.configuration.installation?.version;
  const literals = heedsQuotes && written.every(isLiteral) ? operands : undefined;
  const compiled = { version, keywords, program: programFor(call, keywords), literals };
  compilations.set(written, compiled);
  return compiled;
}

/** Without an installation, a recent operator is taken for an ordinary word where only that makes sense. */
function programFor(call: RunningCall, keywords: readonly string[]): Compiled['program'] {
  const compileWith = (has: (version: string) => boolean): Compiled['program'] =>
    compileCondition(
      keywords.map((word) => (RECENT_OPERATORS.has(word) && !has(RECENT_OPERATORS.get(word)!) ? '' : word)),
      { unary: PREDICATES, binary: COMPARISONS },
    );
  const program = compileWith((version) => call.atLeast(version));
  return program === 'malformed' && !call.configuration.installation ? compileWith(() => false) : program;
}

/** The version that made each word an operator. In an older one it may be the name of a variable. */
const RECENT_OPERATORS = new Map([
  ['IS_READABLE', '3.29'],
  ['IS_WRITABLE', '3.29'],
  ['IS_EXECUTABLE', '3.29'],
  ['DIAGNOSTIC', '4.4'],
  ['PATH_IS_PREFIX', '4.5'],
  ['RULE', '4.5'],
]);

const SINGLE_WORD: Compiled = {
  version: undefined,
  keywords: [''],
  program: { reductions: [], result: 0 },
  literals: undefined,
};

/** The empty text for an operand that is no keyword. */
function keywordOf({ text, quoted }: Operand, expected: string): string {
  if (quoted || typeof text !== 'string') return '';
  if (text === expected) return text;
  return KEYWORDS.has(text) ? text : '';
}

const KEYWORDS = new Set(['(', ')', 'NOT', 'AND', 'OR', ...PREDICATES.keys(), ...COMPARISONS.keys()]);

function evaluate(call: RunningCall, { operator, words }: Reduction, operands: readonly Operand[]): Condition {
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

function truth(call: RunningCall, operand: Operand): Condition {
  if (operand.outcome !== undefined) return operand.outcome;
  const outcome = truthOf(call, operand) ?? freshAtom('');
  return typeof outcome === 'boolean' ? outcome : named(call, outcome, [operand]);
}

/** The project's own words say best what a condition is about. A module's would be its private names, so there the project's call stands in. */
function named(call: RunningCall, outcome: Condition, operands: readonly Operand[]): Condition {
  const open = call.m.facts.simplify(outcome);
  if (typeof open === 'boolean') return open;
  const isPresentable = open.label !== '' && !open.label?.includes('‹_');
  if (!call.m.frame.own && isPresentable) return open;
  const projectCall = describeProjectCall(call.m.frame);
  if (projectCall && open.kind === 'atom') return opaqueAtom(open.key, [projectCall]);
  return labelled(open, operands.map((one) => spell(call, one)).join(' '));
}

/** An unknown word may hold what makes sense of the others. Before CMP0130, while() takes nonsense for false. */
function reject(call: RunningCall, operands: readonly Operand[]): false {
  if (operands.some(({ text, quoted }) => !quoted && typeof text !== 'string')) call.undecidable();
  if (call.name === 'while' && !call.policy(130)) return false;
  return call.fail(
    `${call.name}() does not understand the condition: ${operands.map((one) => spell(call, one)).join(' ')}`,
  );
}

function resultOf(outcome: Condition): Operand {
  if (typeof outcome === 'boolean') return outcome ? TRUE : FALSE;
  return { text: choice(outcome, '1', '0'), quoted: true, argument: undefined, outcome };
}

const TRUE: Operand = { text: '1', quoted: true, argument: undefined, outcome: true };
const FALSE: Operand = { text: '0', quoted: true, argument: undefined, outcome: false };
