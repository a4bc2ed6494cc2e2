/**
 * The engine joins texts without copying them, until something looks into the result. The log and the calls under way
 * then keep each copy, so long ones are charged for in steps, which bounds their sum.
 */
import type { Command } from '../../syntax/tree.ts';
import type { Value } from '../../values/value.ts';
import type { Slot } from '../state/slots.ts';
import type { VariableSlot } from '../state/variables.ts';
import type { Machine } from './machine.ts';

/** Real lists seldom grow as long, and a loop records too few executions for shorter ones to fill the memory. */
export const LONG_TEXT = 256 * 1024;

/** A loop can keep a text in each of so many variables or properties that from this length on they add up too. */
const MEDIUM_TEXT = 4 * 1024;

/** Charges for a value in a slot or a property. Each of those is charged only for the longest text that it has held. */
export function chargeStoredBytes(m: Machine, place: Slot | string, value: Value): void {
  if (typeof value === 'string' && value.length > MEDIUM_TEXT) chargeUpTo(m, place, value);
}

/** Charges for reading a variable's long value, which is copied at most once. */
export function chargeLongRead(m: Machine, command: Command, variable: VariableSlot, text: string): void {
  if (extendsItsVariable(command) || m.longValues.get(variable) === text) return;
  m.longValues.set(variable, text);
  m.budget.spend(stepsToKeep(text));
}

/** Charges for a long known stretch of an argument that is made of several parts. */
export function chargeLongArgument(m: Machine, command: Command, text: string): void {
  if (text.length > LONG_TEXT && !extendsItsVariable(command)) m.budget.spend(stepsToKeep(text));
}

/** Charges for a long value that a command writes. Commands that only append are free, and so stay linear in a loop. */
export function chargeLongResult(m: Machine, { name, args }: Command, text: string): void {
  const onlyJoins = name === 'set' || args[0]?.text === 'APPEND' || args[0]?.text === 'PREPEND';
  if (!onlyJoins) m.budget.spend(stepsToKeep(text));
}

function chargeUpTo(m: Machine, place: Slot | string, text: string): void {
  const uncharged = stepsToKeep(text) - (m.chargedSteps.get(place) ?? 0);
  if (uncharged <= 0) return;
  m.chargedSteps.set(place, stepsToKeep(text));
  m.budget.spend(uncharged);
}

/** A step for every 128 characters. */
function stepsToKeep(text: string): number {
  return text.length >> 7;
}

/** As in `set(text "${text}more")`, which looks into nothing. */
function extendsItsVariable({ name, args }: Command): boolean {
  return name === 'set' && args[1]?.delimiter === 'quoted' && args[1].text.includes(`\${${args[0].text}}`);
}
