import { isSpace } from './ascii.ts';

/**
 * Splits as separate_arguments(UNIX_COMMAND). Unlike a shell, CMake lets a backslash escape within single quotes too.
 */
export function splitUnixCommand(command: string): string[] {
  const words: string[] = [];
  let [word, quote]: (string | undefined)[] = [];
  for (let index = 0; index < command.length; index++) {
    const character = command[index];
    if (character === '\\') {
      if (++index < command.length) word = (word ?? '') + command[index];
    } else if (character === quote || (!quote && (character === '"' || character === "'"))) {
      quote = quote ? undefined : character;
      word ??= '';
    } else if (quote || !isSpace(character.charCodeAt(0))) word = (word ?? '') + character;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

/**
 * Splits as separate_arguments(WINDOWS_COMMAND). Backslashes are literal except before a quote, where each pair stands
 * for one and an odd one escapes the quote.
 */
export function splitWindowsCommand(command: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quoted = false;
  for (const [token] of command.matchAll(/\\+"?|[^]/g)) {
    if (token.endsWith('"')) {
      const escaped = token.length % 2 === 0;
      word = (word ?? '') + '\\'.repeat((token.length - 1) >> 1) + (escaped ? '"' : '');
      if (!escaped) quoted = !quoted;
    } else if (quoted || !isSpace(token.charCodeAt(0))) word = (word ?? '') + token;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}
