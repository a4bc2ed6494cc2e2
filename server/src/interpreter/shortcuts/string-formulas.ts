import { isAscii } from '../../values/bytes.ts';
import { decimal, lowerCase, smallNumber, upperCase } from '../text/ascii.ts';
import { append, replaceAll, strip } from '../text/rewriting.ts';
import { type Formulate, formula } from './formula.ts';
import type { Look } from './known.ts';
import { regexReplace } from './searches.ts';

/** By subcommand of string(). */
export const STRING_FORMULAS: Readonly<Record<string, Formulate>> = {
  APPEND(_, args) {
    if (args.length !== 3) return undefined;
    const text = args[1].value('');
    const { word } = args[2];
    return formula('update', 1, () => {
      const old = text();
      const added = word();
      return old === undefined || added === undefined ? undefined : (append(old, added) as string);
    });
  },
  TOUPPER: ofShortTexts(3, 2, upperCase),
  TOLOWER: ofShortTexts(3, 2, lowerCase),
  STRIP: ofShortTexts(3, 2, (text) => strip(text) as string),
  LENGTH: ofShortTexts(3, 2, (text) => (isAscii(text) ? decimal(text.length) : undefined)),
  REPLACE: ofShortTexts(5, 3, (sought, replacement, text) => (sought ? replaceAll(text, sought, replacement) : text)),
  SUBSTRING: ofShortTexts(5, 4, substring),
  FIND: (m, args, command) =>
    args[3]?.literal === undefined || args[3].literal === 'REVERSE' ? undefined : FIND(m, args, command),
  REGEX: regexReplace,
};

/** Its handler takes an output that is named REVERSE for a mistake. */
const FIND = ofShortTexts(4, 3, (text, sought) => (isAscii(text) ? decimal(text.indexOf(sought)) : undefined));

/** A handler spends steps on a longer text, and checks the size of its result. */
const MAX_LENGTH = 255;

/** For a subcommand with `count` arguments, of which all but the first and the output are texts. */
function ofShortTexts(
  count: number,
  output: number,
  compute: (first: string, second: string, third: string) => string | undefined,
): Formulate {
  return (_, args) => {
    if (args.length !== count) return undefined;
    const inputs = args.filter((_, index) => index > 0 && index !== output).map(({ word }) => word);
    const [first, second, third] = inputs as [Look, Look?, Look?];
    return formula(undefined, output, () => {
      const a = first();
      const b = second ? second() : '';
      const c = third ? third() : '';
      if (a === undefined || b === undefined || c === undefined) return undefined;
      return a.length > MAX_LENGTH || b.length > MAX_LENGTH || c.length > MAX_LENGTH ? undefined : compute(a, b, c);
    });
  };
}

function substring(text: string, begin: string, length: string): string | undefined {
  const start = smallNumber(begin);
  const count = length === '-1' ? text.length : smallNumber(length);
  if (start === undefined || count === undefined || start > text.length || !isAscii(text)) return undefined;
  return text.slice(start, start + count);
}
