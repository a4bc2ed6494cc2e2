import { isAscii } from '../../values/bytes.ts';
import { decimal, lowerCase, smallNumber, upperCase } from '../text/ascii.ts';
import { append, replaceAll, strip } from '../text/rewriting.ts';
import { type Formulate, formula } from './formula.ts';

/** By subcommand of string(). */
export const STRING_FORMULAS: Readonly<Record<string, Formulate>> = {
  APPEND(_, args) {
    if (args.length !== 3) return undefined;
    return formula('update', 1, (old) => {
      const added = args[2].word();
      return added === undefined ? added : (append(old ?? '', added) as string);
    });
  },
  TOUPPER: ofShortTexts(3, 2, upperCase),
  TOLOWER: ofShortTexts(3, 2, lowerCase),
  STRIP: ofShortTexts(3, 2, (text) => strip(text) as string),
  LENGTH: ofShortTexts(3, 2, (text) => (isAscii(text) ? decimal(text.length) : undefined)),
  REPLACE: ofShortTexts(5, 3, (sought, replacement, text) => (sought ? replaceAll(text, sought, replacement) : text)),
  SUBSTRING: ofShortTexts(5, 4, substring),
  FIND: (m, args) => (args[3]?.literal === undefined || args[3].literal === 'REVERSE' ? undefined : FIND(m, args)),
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
    const inputs = args.filter((_, index) => index > 0 && index !== output);
    const texts = ['', '', ''];
    return formula(undefined, output, () => {
      for (let index = 0; index < inputs.length; index++) {
        const text = inputs[index].word();
        if (text === undefined || text.length > MAX_LENGTH) return undefined;
        texts[index] = text;
      }
      return compute(texts[0], texts[1], texts[2]);
    });
  };
}

function substring(text: string, begin: string, length: string): string | undefined {
  const start = smallNumber(begin);
  const count = length === '-1' ? text.length : smallNumber(length);
  if (start === undefined || count === undefined || start > text.length || !isAscii(text)) return undefined;
  return text.slice(start, start + count);
}
