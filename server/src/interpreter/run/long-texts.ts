/**
 * The engine joins texts without copying them, until something looks into the result. The log and the calls under way
 * then keep each copy, so long ones are paid for in steps, which bounds their sum.
 */
import type { Command } from '../../syntax/tree.ts';
import type { Variable } from '../state/variables.ts';
import type { Machine } from './machine.ts';

/** Real lists seldom grow as long, and a loop records too few executions for shorter ones to fill the memory. */
export const LONG_TEXT = 256 * 1024;

/** A step for every 128 characters. */
export function stepsToKeep(text: string): number {
  return text.length >> 7;
}

/** For a variable's long value, which is copied at most once. */
export function payForRead(m: Machine, command: Command, variable: Variable, text: string): void {
  if (extendsItsVariable(command) || m.longValues.get(variable) === text) return;
  m.longValues.set(variable, text);
  m.budget.spend(stepsToKeep(text));
}

/** For a known stretch, of any length, of an argument that is made of several parts. */
export function payForArgument(m: Machine, command: Command, text: string): void {
  if (text.length > LONG_TEXT && !extendsItsVariable(command)) m.budget.spend(stepsToKeep(text));
}

/** For a long value that a command writes. These only join what they are given, and so stay linear in a loop. */
export function payForResult(m: Machine, { name, args }: Command, text: string): void {
  const onlyJoins = name === 'set' || args[0]?.text === 'APPEND' || args[0]?.text === 'PREPEND';
  if (!onlyJoins) m.budget.spend(stepsToKeep(text));
}

/** As in `set(text "${text}more")`, which looks into nothing. */
function extendsItsVariable({ name, args }: Command): boolean {
  return name === 'set' && args[1]?.delimiter === 'quoted' && args[1].text.includes(`\${${args[0].text}}`);
}
