/** Helpers that commands share to read and validate their arguments. */
import { glueWords } from '../../text/rewriting.ts';
import type { Text } from '../../values/value.ts';
import { MAX_VALUE_LENGTH } from '../machine/budget.ts';
import type { Call } from '../machine/call.ts';
import { type Keywords, after } from '../machine/arguments/keywords.ts';

/** Ends the call before a result is built that no variable could take. */
export function checkSize(call: Call, length: number): void {
  if (length > MAX_VALUE_LENGTH) call.limit('The result would be larger than 16 MB.');
}

/** The arguments from `from` on as one text, with `glue` between them. */
export function gluedArguments(call: Call, from: number, glue: Text = ''): Text {
  const only = call.texts.length === from + 1 ? call.list(from) : undefined;
  if (typeof only === 'string') return only;
  const words = call.rest(from);
  if (typeof glue === 'string') checkSize(call, (words.length - 1) * glue.length);
  return glueWords(words, glue);
}

/** The argument after each of these keywords, known or not. Asks for nothing to be known. */
export function textsAfter(call: Call, ...keywords: string[]): Text[] {
  return after(...keywords)(call.texts).map((index) => call.texts[index]);
}

/** The index of the keyword's value, if the keyword is there. Fails if nothing follows it. */
export function valueIndex<Keyword extends string>(
  call: Call,
  keywords: Keywords<Keyword>,
  keyword: Keyword,
): number | undefined {
  const index = keywords.index(keyword);
  if (index === undefined && keywords.has(keyword)) call.fail(`${keyword} must be followed by a value.`);
  return index;
}

/** The known value that follows a keyword, if the keyword is there. Fails if nothing follows it. */
export function valueOf<Keyword extends string>(
  call: Call,
  keywords: Keywords<Keyword>,
  keyword: Keyword,
): string | undefined {
  const index = valueIndex(call, keywords, keyword);
  return index === undefined ? undefined : call.word(index);
}

/**
 * Fails on an unexpected argument. If that is not known it may be a keyword after all, and the command gives up
 * instead.
 */
export function rejectArgument(call: Call, index: number | undefined): void {
  if (index === undefined) return;
  call.fail(`${call.name}() does not expect "${call.word(index)}" here.`, index);
}

/** The argument, which must be one of `allowed`. */
export function oneOf<Word extends string>(call: Call, index: number, allowed: readonly Word[]): Word {
  const word = call.has(index) ? call.word(index) : undefined;
  if (allowed.includes(word as Word)) return word as Word;
  const choices = `${allowed.slice(0, -1).join(', ')} or ${allowed.at(-1)}`;
  if (word === undefined) call.fail(`${call.word(index - 1)} must be followed by ${choices}.`, index - 1);
  return call.fail(`Expected ${choices}, not "${word}".`, index);
}

/** The entry of `table` that the argument names. */
export function chosen<Entry>(call: Call, index: number, table: Readonly<Record<string, Entry>>): Entry {
  const word = call.has(index) ? call.word(index) : '';
  return table[Object.hasOwn(table, word) ? word : oneOf(call, index, Object.keys(table))];
}

/** Fails if the installation is older than the feature. */
export function requireVersion(call: Call, version: string, feature: string): void {
  if (!call.atLeast(version)) call.fail(`${feature} needs CMake ${version} or later.`);
}
