/**
 * Bounds the memory of a run. The store, the log or a call may keep whatever a command makes, so all of it is charged
 * for in steps, and the limits on steps are limits on memory too. A loop or call can make about 400 MB.
 *
 * V8 joins strings without copying them until something looks into the result. An append is therefore charged only for
 * what it adds, which keeps it linear in a loop, and the next read is charged for the copy.
 */
import type { Command } from '../../syntax/tree.ts';
import type { Value } from '../../values/value.ts';
import type { Machine, RunStep } from './machine.ts';

const BYTES_PER_STEP = 64;
/** A text up to this length is covered by the steps of the command and the slot that hold it. */
const SHORT_TEXT = 2048;
/** What a new variable or property takes, with its first write and a short text. */
const BYTES_PER_SLOT = 3072;
/** What each argument of an expanded list takes in a command that handles them one by one. */
const BYTES_PER_WORD = 64;
/** How many long texts are remembered as charged for. */
const CHARGED_TEXTS = 61;

/** Charges for reading a variable's value, which is copied at most once however often it is read. */
export function chargeRead(m: Machine, { command }: RunStep, value: Value): void {
  if (!isLong(value) || extendsItsVariable(command) || m.chargedTexts[value.length % CHARGED_TEXTS] === value) return;
  chargeText(m, value);
}

/** Charges for a known stretch of an argument that is made of several parts. */
export function chargeArgument(m: Machine, { command }: RunStep, text: string): void {
  if (isLong(text) && !extendsItsVariable(command)) chargeText(m, text);
}

/** Charges for the value that a command gives a variable. */
export function chargeWrite(m: Machine, step: RunStep, value: Value): void {
  if (!isLong(value)) return;
  const { name, args } = step.command;
  // The value of a quoted argument has been charged for when it was expanded.
  if (name === 'set' && args[1]?.delimiter === 'quoted' && step.values[1] === value) return;
  if (args[0]?.text === 'APPEND' || args[0]?.text === 'PREPEND') chargeAddition(m, step, value);
  else chargeText(m, value);
}

/** Charges for a value that has grown by at most the command's arguments, as a property does. */
export function chargeAddition(m: Machine, { values }: RunStep, value: Value): void {
  if (!isLong(value)) return;
  const added = values.reduce((sum, text) => sum + (typeof text === 'string' ? text.length : 0), 0);
  charge(m, Math.min(added, value.length));
}

/** Charges for a text that has been put together. */
export function chargeText(m: Machine, value: Value): void {
  if (!isLong(value)) return;
  m.chargedTexts[value.length % CHARGED_TEXTS] = value;
  charge(m, value.length);
}

export function chargeWords(m: Machine, count: number): void {
  if (count * BYTES_PER_WORD > SHORT_TEXT) charge(m, count * BYTES_PER_WORD);
}

/** Charges a loop for the variables and properties that it has created. */
export function chargeSlots(m: Machine, count: number): void {
  m.budget.slots += count;
  charge(m, count * BYTES_PER_SLOT);
}

function charge(m: Machine, bytes: number): void {
  m.budget.spend(Math.floor(bytes / BYTES_PER_STEP));
}

function isLong(value: Value): value is string {
  return typeof value === 'string' && value.length > SHORT_TEXT;
}

/** As in `set(text "${text}more")`, which looks into nothing. */
function extendsItsVariable({ name, args }: Command): boolean {
  return name === 'set' && args[1]?.delimiter === 'quoted' && args[1].text.includes(`\${${args[0].text}}`);
}
