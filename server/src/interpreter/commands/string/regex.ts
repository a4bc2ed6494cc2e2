import type { Match } from '../../../text/regex-matcher.ts';
import { rewrite } from '../../../text/rewriting.ts';
import { fromByteString, isAscii, toByteString } from '../../../values/bytes.ts';
import { splitWords } from '../../../values/split.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { checkSize, chosen, gluedArguments, requireVersion } from '../checks.ts';
import { Search, forgetMatches } from '../matches.ts';
import { REGEX_QUOTE } from './conversions.ts';

export const REGEX: Handler = {
  arity: [2],
  outputs: outputOf,
  run(call) {
    const { output, run } = chosen(call, 1, MODES);
    if (!call.has(output + 1)) {
      call.fail(`string(REGEX ${call.word(1)}) has no input: it needs at least ${output + 2} arguments.`);
    }
    run(call);
  },
  approximate(call) {
    const [, mode, pattern] = call.texts;
    if (mode !== 'QUOTE') forgetMatches(call, typeof pattern === 'string' ? pattern : undefined);
    for (const output of outputOf(call.texts)) call.set(output, call.unknown());
  },
};

/**
 * Makes a function that replaces the matches of `search` by the text at `argument`. It does not set CMAKE_MATCH_* yet.
 */
export function regexReplacer(call: Call, search: Search, argument: number): (subject: string) => string {
  const pieces = replacementPieces(call, argument);
  const expand = ({ groups }: Match, group: number): string => {
    if (group > search.regex.groups) call.fail(`The regular expression has no group \\${group}.`, argument);
    if (groups[group] === undefined) requireVersion(call, '4.1', `Using the group \\${group} when it has not matched`);
    return groups[group] ?? '';
  };
  const addsAscii = isAscii(call.word(argument));
  let bytes = '';
  let result = '';
  let end = 0;
  const replaceOne = (match: Match): void => {
    if (match.start > end) result += bytes.slice(end, match.start);
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      result += typeof piece === 'string' ? piece : expand(match, piece);
      checkSize(call, result.length);
    }
    end = match.start + (match.groups[0] as string).length;
  };
  return (subject) => {
    bytes = toByteString(subject);
    result = '';
    end = 0;
    search.each(bytes, replaceOne);
    result += bytes.slice(end);
    return addsAscii && bytes === subject ? result : fromByteString(result);
  };
}

const MODES: Readonly<Record<string, { readonly output: number; readonly run: (call: Call) => void }>> = {
  MATCH: { output: 3, run: match },
  MATCHALL: { output: 3, run: matchAll },
  REPLACE: { output: 4, run: replace },
  QUOTE: { output: 2, run: quote },
};

function outputOf(words: readonly unknown[]): number[] {
  const mode = words[1];
  const output = typeof mode === 'string' && Object.hasOwn(MODES, mode) ? MODES[mode].output : Infinity;
  return output < words.length ? [output] : [];
}

function match(call: Call): void {
  const search = new Search(call, call.word(2), 2);
  const found = search.note(toByteString(inputFrom(call, 4)));
  const text = fromByteString(found?.groups[0] ?? '');
  if (found && text === '') requireVersion(call, '4.1', 'A regular expression that matches an empty text');
  search.store();
  // In 4.3.0 and 4.3.1 the match passes through a list, which drops empty elements and unescapes semicolons.
  call.set(3, text.includes(';') && call.atLeast('4.3') && !call.atLeast('4.3.2') ? splitWords(text).join(';') : text);
}

function matchAll(call: Call): void {
  const texts: (string | undefined)[] = [];
  const search = new Search(call, call.word(2), 2);
  search.each(toByteString(inputFrom(call, 4)), ({ groups }) => texts.push(groups[0]));
  search.store();
  call.set(3, fromByteString(texts.join(';')));
}

function replace(call: Call): void {
  const search = new Search(call, call.word(2), 2);
  const result = regexReplacer(call, search, 3)(inputFrom(call, 5));
  search.store();
  call.set(4, result);
}

function quote(call: Call): void {
  requireVersion(call, '4.2', 'string(REGEX QUOTE)');
  call.set(2, rewrite(gluedArguments(call, 3), REGEX_QUOTE));
}

function inputFrom(call: Call, argument: number): string {
  return call.known(gluedArguments(call, argument));
}

/** Parses a replacement into literal byte strings and group numbers. */
function replacementPieces(call: Call, argument: number): (string | number)[] {
  const replacement = toByteString(call.word(argument));
  if (!replacement.includes('\\')) return [replacement];
  const pieces = replacement.split(/\\(.?)/s).map((piece, index) => {
    if (index % 2 === 0 || piece === '\\') return piece;
    if (piece === 'n') return '\n';
    if (piece >= '0' && piece <= '9') return Number(piece);
    const fault = piece === '' ? 'ends in a backslash' : 'has a backslash before something other than a digit, n or \\';
    return call.fail(`The replacement "${call.word(argument)}" ${fault}.`, argument);
  });
  return pieces.filter((piece) => piece !== '');
}
