import type { Step } from '../../analysis/events.ts';
import { isCMakeVariable } from '../../reference/variables.ts';
import type { Argument, Command } from '../../syntax/tree.ts';
import { isOff, isOn } from '../../values/truth.ts';
import { type Value, isKnown, sameValue } from '../../values/value.ts';
import type { Fix } from '../finding.ts';
import { insertAfter, replace } from './edits.ts';
import { placeOf } from './sites.ts';

/** A set() as it is written. */
export interface Assignment {
  /** `forced` is CACHE with FORCE or INTERNAL. */
  readonly target: 'normal' | 'parent' | 'cache' | 'forced';
  readonly values: readonly Argument[];
}

/** Reads the arguments of a set(). Undefined for any other command, and for set(ENV{...}). */
export function assignmentOf({ name, args, broken }: Command): Assignment | undefined {
  if (name !== 'set' || broken || args.length === 0 || args[0].text.startsWith('ENV{')) return undefined;
  const words = args.map(({ text }) => text);
  if (words[0].startsWith('CACHE{')) {
    const value = words.includes('VALUE') ? words.indexOf('VALUE') : words.length;
    const forced = words.slice(1, value).some((word) => word === 'FORCE' || word === 'INTERNAL');
    return { target: forced ? 'forced' : 'cache', values: args.slice(value + 1) };
  }
  if (words.length > 1 && words.at(-1) === 'PARENT_SCOPE') return { target: 'parent', values: args.slice(1, -1) };
  const force = words.at(-1) === 'FORCE';
  const cache = words.length - (force ? 4 : 3);
  if (cache < 1 || words[cache] !== 'CACHE') return { target: 'normal', values: args.slice(1) };
  return { target: force || words[cache + 1] === 'INTERNAL' ? 'forced' : 'cache', values: args.slice(1, cache) };
}

/** What an option() or a set(CACHE) would put in a new entry, if that is known. */
export function defaultOf({ command, values }: Step): string | undefined {
  const given = command.name === 'option' ? command.args.slice(2, 3) : assignmentOf(command)?.values;
  if (!given) return undefined;
  const first = command.args.indexOf(given[0]);
  const texts = given.map((_, index) => values[first + index]);
  if (!texts.every(isKnown)) return undefined;
  const text = texts.filter((one, index) => one !== '' || given[index].delimiter !== 'unquoted').join(';');
  return command.name === 'option' ? (isOn(text) ? 'ON' : 'OFF') : text;
}

/** Whether the values are equal, or are two spellings of one truth value, such as ON and TRUE. */
export function equivalent(a: Value, b: Value): boolean {
  if (typeof a !== 'string' || typeof b !== 'string') return sameValue(a, b);
  return a === b || (isOn(a) && isOn(b)) || (isOff(a) && isOff(b));
}

/** Whether CMake's own commands or generators may read the variable without being asked to. */
export function isReadByCMake(name: string): boolean {
  return /^_?(?:CMAKE|CTEST|CPACK)_/.test(name) || isCMakeVariable(name);
}

/** Makes a set() extend the variable. Flags are one text with spaces; anything else is taken for a list. */
export function keepOldValue(command: Command): Fix | undefined {
  const [name] = command.args;
  const assignment = assignmentOf(command);
  if (assignment?.target !== 'normal' || assignment.values.length === 0) return undefined;
  const [old, [only, ...more]] = [`\${${name.text}}`, assignment.values];
  const title = `Keep the old value of ${name.text}`;
  const plain = only.delimiter === 'unquoted' && !only.text.includes('"');
  const isText = only.delimiter === 'quoted' || (plain && name.text.startsWith('CMAKE_'));
  const isFlags = isText && more.length === 0 && /FLAGS(?:_[A-Z]+)?$/.test(name.text) && !only.text.includes(';');
  const edit = isFlags ? replace(placeOf(command, only), `"${old} ${only.text}"`) : insertAfter(command, name, old);
  return { title, edits: [edit] };
}
