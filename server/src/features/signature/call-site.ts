/** The call around a cursor: which command it means, and the words to hold against that command's signatures. */
import { preferActive } from '../../analysis/analysis.ts';
import type { Preview, Snapshot } from '../../project/workspace/snapshot.ts';
import { hasCondition } from '../../queries/accesses.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import { type Callable, callablesNamed } from '../../queries/definitions.ts';
import { isCMakeCommand } from '../../reference/commands.ts';
import { BUNDLED_MANUAL, type Manual, manualOf, moduleCommands } from '../../reference/manual.ts';
import { type Word, expectations } from '../../reference/matching.ts';
import type { Usage } from '../../reference/notation.ts';
import { type Role, roleOf } from '../../reference/roles.ts';
import { argumentSpan, commandAt, commentAt, isClosed } from '../../syntax/locate.ts';
import type { Argument, Command, ListFile } from '../../syntax/tree.ts';
import { usageOf } from './definitions.ts';

export interface CallSite {
  readonly command: Command;
  /** The command whose signatures apply: `if` for elseif() and while() too. */
  readonly name: string;
  /** The function or macro that is called. Undefined for one of CMake's own commands. */
  readonly definition: Callable | undefined;
  readonly usages: readonly Usage[];
  /** The arguments, or in a condition those of one test. A cursor between two of them adds an empty word. */
  readonly words: readonly Word[];
  /** The index in `words` of the word at the cursor. */
  readonly index: number;
  readonly argument: Argument | undefined;
}

/** Returns the call whose parentheses hold the cursor, if there is one. They need not be closed. */
export function callAt(snapshot: Snapshot, file: ListFile, offset: number): CallSite | undefined {
  const command = commandAt(file, offset);
  if (!command || commentAt(file, offset) || !isInArguments(command, offset)) return undefined;
  const all = wordsOf(command);
  const at = command.args.findIndex((argument) => {
    const { end } = argumentSpan(command, argument);
    return isParenthesis(argument) ? offset < end : offset <= end;
  });
  const index = at < 0 ? all.length : at;
  const next: Argument | undefined = command.args[index];
  const argument = next && !isParenthesis(next) && argumentSpan(command, next).start <= offset ? next : undefined;
  if (!argument) all.splice(index, 0, { text: '', kind: 'partial' });
  else if (all[index].kind === 'literal' && offset === argumentSpan(command, argument).end) {
    all[index] = { text: argument.text, kind: 'partial' };
  }
  const definition = definitionCalledBy(snapshot, command);
  const isCondition = !definition && hasCondition(command);
  const name = isCondition ? 'if' : command.name;
  const usages = definition ? [usageOf(snapshot, definition)] : usagesOf(manualFor(snapshot), name);
  return { command, name, definition, usages, argument, ...(isCondition ? testAt(all, index) : { words: all, index }) };
}

/** What the argument at the cursor may name. */
export function rolesAt({ name, definition, words, index }: CallSite): Set<Role> {
  if (definition) return new Set(['value']);
  const expected = expectations(usagesOf(BUNDLED_MANUAL, name), words.slice(0, index));
  return new Set(expected.flatMap(({ parameter }) => roleOf(name, parameter) ?? []));
}

export function wordsOf({ args }: Command): Word[] {
  return args.map(({ text, template }) => ({ text, kind: typeof template === 'string' ? 'literal' : 'computed' }));
}

export function manualFor({ host, configuration }: Preview): Manual {
  return manualOf(host, configuration.installation);
}

export function usagesOf(manual: Manual, name: string): Usage[] {
  // The manual's example of parentheses in a condition is no signature.
  return manual
    .overloads(name)
    .map(({ usage }) => usage)
    .filter(({ signature }) => !signature.startsWith('if(('));
}

/** The function or macro that a command calls, unless CMake's manual describes it. */
export function definitionCalledBy(snapshot: Snapshot, command: Command): Callable | undefined {
  const [entry] = preferActive(snapshot.analysis.at(command).filter((event) => event.kind === 'entry'));
  const block = entry?.frame.definition;
  if (isCMakeCommand(command.name) && entry?.frame.name.toLowerCase() !== command.name) return undefined;
  const candidates = eventsNamed(snapshot, 'definition', command.name);
  const definition =
    candidates.findLast((candidate) => candidate.block === block) ?? callablesNamed(snapshot, command.name).at(-1);
  return definition && !isDocumented(snapshot, definition) ? definition : undefined;
}

export function isDocumented(snapshot: Snapshot, { name, block }: Callable): boolean {
  return moduleCommands().has(name.toLowerCase()) && isPartOfCMake(snapshot, block.command.source.path);
}

export function isPartOfCMake({ configuration: { installation } }: Snapshot, path: string): boolean {
  return installation !== undefined && path.startsWith(`${installation.root}/Modules/`);
}

const CONNECTIVES = new Set(['AND', 'OR', 'NOT', '(', ')']);
const OPERAND: Word = { text: '', kind: 'literal' };

function isInArguments(command: Command, offset: number): boolean {
  const { source, start, name, length } = command;
  const opened = /^\s*\(/.test(source.text.slice(start + name.length, offset));
  return opened && (offset < start + length || !isClosed(command));
}

function isParenthesis({ text, delimiter }: Argument): boolean {
  return delimiter === 'unquoted' && (text === '(' || text === ')');
}

/** The manual gives a signature for each test of a condition, not for the whole. */
function testAt(words: readonly Word[], index: number): Pick<CallSite, 'words' | 'index'> {
  const { text } = words[index];
  if (text === 'AND' || text === 'OR') return { words: [OPERAND, words[index]], index: 1 };
  const start = words.findLastIndex((word, at) => at < index && CONNECTIVES.has(word.text)) + 1;
  const end = words.findIndex((word, at) => at > index && CONNECTIVES.has(word.text));
  const test = words.slice(start, end < 0 ? undefined : end);
  return words[start - 1]?.text === ')'
    ? { words: [OPERAND, ...test], index: index - start + 1 }
    : { words: test, index: index - start };
}
