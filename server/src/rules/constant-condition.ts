import { writesOf } from '../analysis/analysis.ts';
import type { Read } from '../analysis/events.ts';
import { leadingNumber } from '../interpreter/commands/conditions/operands.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { hasCondition } from '../queries/accesses.ts';
import { isCMakeVariable } from '../reference/variables.ts';
import { commandNameSpan } from '../syntax/locate.ts';
import type { Argument, Command } from '../syntax/tree.ts';
import { isOff, isOn } from '../values/truth.ts';
import { assignmentOf } from './common/assignment.ts';
import { replace } from './common/edits.ts';
import { type Execution, executionsOf, writesByName } from './common/indexes.ts';
import { type Operand, operandsOf, soleReferenceIn, standsAlone } from './common/operands.ts';
import { placeOf, quote } from './common/sites.ts';
import type { Report, Rule } from './rule.ts';

export const constantCondition: Rule = {
  code: 'constant-condition',
  severity: 'warning',
  summary: 'A test that cannot do what it says, whatever the variables hold.',
  *check({ commands }, snapshot) {
    for (const command of commands) {
      if (!hasCondition(command)) continue;
      if (command.args.length === 0) yield emptyCondition(command);
      const executions = executionsOf(command, snapshot);
      if (executions.length === 0) continue;
      const operands = operandsOf(command);
      for (const [position, operand] of operands.entries()) {
        if (operand.role === 'truth' && !standsAlone(command, operand)) continue;
        const test = { command, operand, executions, snapshot };
        const right = operand.role === 'left' ? operands[position + 1] : undefined;
        const report = right ? (numbersCompared(test, right) ?? quotedName(test, right)) : valueForName(test);
        if (report) yield report;
      }
    }
  },
};

interface Test {
  readonly command: Command;
  readonly operand: Operand;
  readonly executions: readonly Execution[];
  readonly snapshot: Snapshot;
}

function emptyCondition(command: Command): Report {
  const { source, name } = command;
  const word = source.text[command.start] === 'E' ? 'ELSE' : 'else';
  const toElse = { title: 'Change to else()', edits: [replace({ source, ...commandNameSpan(command) }, word)] };
  return {
    place: placeOf(command),
    message: `${name}() without a condition is false, so its commands never run.`,
    fixes: [name === 'elseif' ? toElse : undefined],
  };
}

function numbersCompared({ command, operand: left, executions, snapshot }: Test, right: Operand): Report | undefined {
  const { operator } = left;
  if (!/^(?:EQUAL|LESS|GREATER)/.test(operator)) return undefined;
  const [first, second] = [left, right].map((operand) => {
    const texts = executions.map((execution) => comparedText(operand, execution));
    return texts.every((text) => text !== undefined && !leadingNumber(text)) ? texts[0] : undefined;
  });
  // A variable that is empty or false here may hold a number in another configuration, but a written word never does.
  const isFixed = ({ argument }: Operand, text: string | undefined): boolean =>
    text !== undefined && (text === argument.template || (isOn(text) && isOption(argument, snapshot)));
  const areTexts = [first, second].every((text) => text !== undefined && !isOff(text));
  const text = isFixed(right, second) || areTexts ? second : isFixed(left, first) ? first : undefined;
  if (text === undefined) return undefined;
  const place = placeOf(command, command.args[left.index + 1]);
  return {
    place,
    message: `${operator} compares numbers, and ${quote(text)} is none, so this comparison is always false.`,
    fixes: [operator === 'EQUAL' ? { title: 'Change to STREQUAL', edits: [replace(place, 'STREQUAL')] } : undefined],
  };
}

function isOption(argument: Argument, snapshot: Snapshot): boolean {
  const name = soleReferenceIn(argument)?.name ?? argument.text;
  return (
    writesByName(snapshot)
      .get(name as string)
      ?.some(({ cache }) => cache?.type === 'BOOL') ?? false
  );
}

/** The text that a comparison gets. Undefined if it is not known, or if the word may be a variable that is not set. */
function comparedText({ index, argument, role }: Operand, { step, reads }: Execution): string | undefined {
  const word = step.values[index];
  const read = reads.find(({ place }) => place === index);
  if (read && read.value !== null) return typeof read.value === 'string' ? read.value : undefined;
  if (typeof word !== 'string') return undefined;
  const isName = argument.delimiter === 'unquoted' && argument.template === word && /^\w+$/.test(word);
  return isName && (role === 'left' || read?.binding || word.includes('_')) ? undefined : word;
}

/** Under policy CMP0054, a name in quotes is not looked up. */
function quotedName({ command, operand, executions, snapshot }: Test, right?: Operand): Report | undefined {
  const { argument, index, operator } = operand;
  const { text } = argument;
  if (argument.delimiter !== 'quoted' || argument.template !== text || operator === 'IN_LIST') return undefined;
  if (executions.some(({ reads }) => reads.some(({ place }) => place === index))) return undefined;
  const isVariable = writesByName(snapshot).has(text) || isCMakeVariable(text);
  if (right ? !isVariable || !isLiteral(right) : isConstant(text)) return undefined;
  const place = placeOf(command, argument);
  const effect = right ? 'so this compares two fixed texts' : 'and any text but a true constant is false';
  return {
    place,
    // Old projects rely on the look-up, and generated conditions compare fixed texts on purpose.
    severity: right || isVariable || command.args.length === 1 ? 'information' : undefined,
    message: `In quotes, ${quote(text)} is text and no variable, ${effect}.`,
    fixes: [isVariable ? { title: 'Remove the quotes', edits: [replace(place, text)] } : undefined],
  };
}

function isLiteral({ argument, operator }: Operand): boolean {
  return typeof argument.template === 'string' && (argument.delimiter !== 'unquoted' || operator === 'MATCHES');
}

function isConstant(text: string): boolean {
  return isOn(text) || isOff(text) || !Number.isNaN(Number(text));
}

/** `${X}` where the condition wants a name, so that it looks for a variable that is named by the value of X. */
function valueForName(test: Test): Report | undefined {
  const { command, operand, executions, snapshot } = test;
  const { argument, role, operator } = operand;
  const wantsName = role === 'truth' || operator === 'DEFINED' || operator === 'IN_LIST';
  const reference = wantsName ? soleReferenceIn(argument) : undefined;
  if (!reference) return role === 'truth' ? quotedName(test) : undefined;
  const reads = executions.map(({ reads }) => reads.find(({ place }) => place === reference));
  if (!reads.every((read) => read && holdsNoName(read, role === 'truth', snapshot))) return undefined;
  const { name, value } = reads[0]!;
  const place = placeOf(command, argument);
  const tested = typeof value === 'string' ? `${quote(value)}, the value of ${name}` : `the value of ${name}`;
  const effect =
    argument.delimiter === 'quoted' && role === 'truth'
      ? `This tests ${tested}, and any text but a true constant is false.`
      : `This looks for a variable that is named by ${tested}. There is none, so it is false.`;
  return { place, message: effect, fixes: [{ title: `Test ${name} itself`, edits: [replace(place, name)] }] };
}

const FINDS_PATH = /^find_(?:library|path|file|program)$/;

function holdsNoName({ name, value, binding, step }: Read, takesConstant: boolean, snapshot: Snapshot): boolean {
  const writes = writesOf(binding, step.facts);
  if (writes.length > 0 && writes.every((write) => FINDS_PATH.test(write.step?.command.name ?? ''))) return true;
  if (writes.some(({ cause }) => cause === 'parameter' || cause === 'loop')) return false;
  if (value === null) return !takesConstant && !step.inactive && !binding && !/^ARG[NV]/.test(name);
  if (typeof value !== 'string' || writesByName(snapshot).has(value) || isCMakeVariable(value)) return false;
  if (isConstant(value)) return !takesConstant && (value !== '' || isCMakeVariable(name));
  // A list is a whole condition that was passed in, and a computed word may be a name that happens not to be set.
  if (/^[/~]|^[A-Z]:\//.test(value)) return true;
  if (takesConstant && /[; ()]|^ENV\{/.test(value)) return false;
  const isWritten = writes.every((write) => {
    const given = write.step ? assignmentOf(write.step.command)?.values : [];
    return given?.every(({ template }) => typeof template === 'string');
  });
  return isWritten && !/^\w*_\w*$|^ENV\{/.test(value) && !/VAR|NAME|COND/i.test(name);
}
