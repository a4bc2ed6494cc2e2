/** Hovers on how a condition came out, and on what an argument expands to. */
import { preferActive } from '../../analysis/analysis.ts';
import type { Decision, Read, Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { isPlainWord, stepsOf } from '../../queries/accesses.ts';
import { addTo } from '../../queries/building.ts';
import { valuesOf } from '../../queries/reads.ts';
import { argumentSpan } from '../../syntax/locate.ts';
import { wrapName } from '../../syntax/namespaces.ts';
import type { Command, Span } from '../../syntax/tree.ts';
import type { Condition } from '../../values/condition.ts';
import { describeDependencies } from '../../values/dependencies.ts';
import { type Word, plainWord, wordsOf } from '../../values/lists.ts';
import { isTruthy } from '../../values/truth.ts';
import { type Text, asText, isKnown, isPresenceOf, list, mayHaveSemicolon } from '../../values/value.ts';
import { codeSpan, lines, paragraphs } from '../markdown.ts';
import { argumentOf } from '../navigation/words.ts';
import { itemRows, showAlternatives, showValue, showValues } from '../values/notation.ts';
import { countOf } from '../values/optional-items.ts';
import { shortCondition } from '../values/short-conditions.ts';
import { type Hover, configurationLine, heading, inactivityLine, perCallSite } from './parts.ts';
import { rowBlock, valueBlock, valueSpan } from './value-block.ts';

/** For an if(), an elseif() or a while(). */
export function conditionHover(snapshot: Snapshot, command: Command, span: Span): Hover | undefined {
  const events = snapshot.analysis.at(command);
  const decisions = preferActive(events.filter((event) => event.kind === 'decision'));
  if (decisions.length === 0) return undefined;
  const outcomes = outcomesOf(decisions);
  const steps = new Set(decisions.map(({ step }) => step));
  const reads = events.filter((event): event is Read => event.kind === 'read' && steps.has(event.step));
  reads.sort((a, b) => argumentOf(a) - argumentOf(b));
  const { step, outcome } = decisions[0];
  const markdown = paragraphs([
    heading(`${command.name}()`, [outcomes.length > 1 && `evaluated ${steps.size} times`, step.inactive && 'inactive']),
    rowBlock(outcomes.map((text) => ({ text, when: true }))),
    outcomes.length > 1 ? perCallSite(snapshot, decisions, (some) => outcomesOf(some).join(', ')) : undefined,
    lines([
      ...operandLines(outcomes.length === 1 ? decisive(command, outcome, reads) : reads),
      inactivityLine(snapshot, step),
      configurationLine(snapshot),
    ]),
  ]);
  return { markdown, span };
}

/** Undefined for an argument that is just what it looks like. */
export function argumentHover(snapshot: Snapshot, command: Command, index: number): Hover | undefined {
  const argument = command.args[index];
  const steps = stepsOf(snapshot, command);
  const values = argumentValues(steps, index);
  const expansions = values.map((value) => expand(command, index, value));
  const isPlain = values[0] === argument.text && expansions[0].length === 1;
  if (steps.length === 0 || (values.length === 1 && isPlain)) return undefined;
  const isListed = values.length === 1 && (expansions[0].length > 1 || mayHaveSemicolon(values[0]));
  const rows =
    argument.delimiter === 'unquoted' ? itemRows(list(expansions[0])) : [{ text: showValue(values[0]), when: true }];
  const executions = values.length > 1 ? steps.map((step) => ({ step, value: step.values[index] })) : [];
  const markdown = paragraphs([
    heading(`Expands to ${describeCount(expansions)}`, [steps[0].inactive && 'inactive']),
    isListed ? rowBlock(rows) : valueBlock(values).markdown,
    perCallSite(snapshot, executions, (some) => showValues(valuesOf(some))),
    lines([inactivityLine(snapshot, steps[0]), configurationLine(snapshot)]),
  ]);
  return { markdown, span: argumentSpan(command, argument) };
}

/** A line for the hover of a reference, if its argument is more than the value or is not one argument. */
export function argumentRemark(snapshot: Snapshot, command: Command, index: number): string | undefined {
  const { template } = command.args[index];
  const steps = stepsOf(snapshot, command);
  if (typeof template === 'string' || steps.length === 0) return undefined;
  const values = argumentValues(steps, index);
  const expansions = values.map((value) => expand(command, index, value));
  const count = describeCount(expansions);
  const isCounted = expansions.flat().every(({ text, when, spread }) => !spread && !isPresenceOf(when, text));
  if (count !== '1 argument')
    return isCounted && values.length === 1 ? `Without quotes, this expands to ${count}` : undefined;
  const isShown = template.length > 1 && values.length === 1 && isKnown(values[0]);
  return isShown ? `The whole argument is ${valueSpan(showValues(values))}` : undefined;
}

const MAX_OPERANDS = 8;
const MAX_OPERAND_VALUES = 3;

function outcomesOf(decisions: readonly Decision[]): string[] {
  const describe = (outcome: Condition): string => {
    if (typeof outcome === 'boolean') return String(outcome);
    const test = shortCondition(outcome);
    return test === undefined ? `‹${describeDependencies([outcome])}›` : `‹true if ${test}›`;
  };
  return [...new Set([...new Set(decisions.map(({ outcome }) => outcome))].map(describe))];
}

/** In a false chain of ANDs the terms that are true decide nothing, and likewise the false ones in a true OR. */
function decisive({ args }: Command, outcome: Condition, reads: readonly Read[]): readonly Read[] {
  const words = args.map(({ text, delimiter }) => (delimiter === 'unquoted' ? text : ''));
  const [joiner, other] = outcome ? ['OR', 'AND'] : ['AND', 'OR'];
  if (typeof outcome !== 'boolean' || words.includes(other) || words.includes('(')) return reads;
  const isEdge = (index: number): boolean => (words[index] ?? joiner) === joiner;
  const deciding = reads.filter(({ place, value }) => {
    if (typeof place !== 'number') return true;
    const negated = words[place - 1] === 'NOT';
    const isWholeTerm = isEdge(place + 1) && isEdge(place - (negated ? 2 : 1));
    return !isWholeTerm || isTruthy(value) === (outcome !== negated);
  });
  return deciding.length > 0 ? deciding : reads;
}

function operandLines(reads: readonly Read[]): string[] {
  const byName = new Map<string, Read[]>();
  for (const read of reads) {
    if (read.name && !isPlainWord(read)) addTo(byName, wrapName(read), read);
  }
  const shown = [...byName]
    .slice(0, MAX_OPERANDS)
    .map(([name, group]) => `${codeSpan(name)} is ${describeOperand(name, group)}`);
  return byName.size > shown.length ? [...shown, `and ${byName.size - shown.length} more`] : shown;
}

function describeOperand(name: string, reads: readonly Read[]): string {
  const texts = [...new Set(valuesOf(reads).flatMap(showAlternatives))];
  if (texts.length > MAX_OPERAND_VALUES) return `one of ${texts.length} values`;
  const phrase = (text: string): string =>
    text === showValue(null) ? text : text === `‹$${name}›` ? 'not known' : valueSpan(text);
  return texts.map(phrase).join(' or ');
}

function argumentValues(steps: readonly Step[], index: number): Text[] {
  return valuesOf(steps.map(({ values }) => ({ value: values[index] ?? '' }))).map(asText);
}

function expand(command: Command, index: number, value: Text): readonly Word[] {
  return command.args[index].delimiter === 'unquoted' ? wordsOf(value) : [plainWord(value)];
}

function describeCount(expansions: readonly (readonly Word[])[]): string {
  const counts = expansions.map(countOf);
  const least = Math.min(...counts.map((count) => count.least));
  const most = Math.max(...counts.map((count) => count.most));
  if (most === Infinity) return least > 0 ? `${least} or more arguments` : 'any number of arguments';
  if (least < most) return most === 1 ? '1 argument or none' : `between ${least} and ${most} arguments`;
  return ['no argument', '1 argument'][most] ?? `${most} arguments`;
}
