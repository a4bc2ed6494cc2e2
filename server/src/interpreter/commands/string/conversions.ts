/** The conversions without operands that string() and list(TRANSFORM) share. */
import { Buffer } from 'node:buffer';
import { lowerCase, upperCase } from '../../../text/ascii.ts';
import { stripGeneratorExpressions } from '../../../text/genex.ts';
import type { Rewrite } from '../../../text/rewriting.ts';
import { toByteString } from '../../../values/bytes.ts';

export const TO_UPPER: Rewrite = { name: 'upper', apply: upperCase, keeps: 'word' };
export const TO_LOWER: Rewrite = { name: 'lower', apply: lowerCase, keeps: 'word' };
export const GENEX_STRIP: Rewrite = { name: 'genex', apply: stripGeneratorExpressions, keeps: 'scalar' };

export const HEX: Rewrite = { name: 'hex', apply: (text) => hexOfBytes(toByteString(text)), keeps: 'word' };

export const REGEX_QUOTE: Rewrite = {
  name: 'quote',
  apply: (text) => text.replace(/[[\]()+*^.$?|\\]/g, '\\$&'),
  keeps: 'word',
};

export const C_IDENTIFIER: Rewrite = {
  name: 'identifier',
  apply: (text) =>
    toByteString(text)
      .replace(/^(?=\d)/, '_')
      .replace(/\W/g, '_'),
  keeps: 'word',
};

export function hexOfBytes(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString('hex');
}
