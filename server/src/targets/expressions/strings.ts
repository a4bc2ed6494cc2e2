/** The generator expressions that work on strings. */
import { createHash } from 'node:crypto';
import { C_IDENTIFIER, HEX, REGEX_QUOTE, TO_LOWER, TO_UPPER } from '../../interpreter/commands/string/conversions.ts';
import { type Rewrite, replaceAll, rewrite, strip, whole } from '../../text/rewriting.ts';
import { fromByteString, toByteString } from '../../values/bytes.ts';
import { concat } from '../../values/value.ts';
import {
  type Invocation,
  type Operator,
  type OperatorTable,
  integerOf,
  onWords,
  oneOf,
  unknowable,
} from './invocation.ts';
import { allMatches, firstMatch, replaceMatches } from './regex.ts';

export const STRING_OPERATIONS: OperatorTable = {
  LENGTH: onWords([1, 1], ([text]) => toByteString(text).length),
  SUBSTRING: onWords([3, 3], ([text, ...numbers], call) => {
    const bytes = toByteString(text);
    const [start, length] = numbers.map((number) => integerOf(call, number));
    if (start < 0 || start > bytes.length || length < -1)
      call.fail(`The range of $<${call.name}> is not in "${text}".`);
    return fromByteString(bytes.slice(start, length < 0 ? undefined : start + length));
  }),
  FIND: onWords([2, 3], ([text, ...rest], call) => {
    const [from, sought] = optionAndOperand(call, rest, 'FROM:', ['BEGIN', 'END']);
    return toByteString(text)[from === 'END' ? 'lastIndexOf' : 'indexOf'](toByteString(sought));
  }),
  MATCH: onWords([2, 3], ([text, ...rest], call) => {
    const [seek, pattern] = optionAndOperand(call, rest, 'SEEK:', ['ONCE', 'ALL']);
    return seek === 'ALL' ? allMatches(call, pattern, text).join(';') : (firstMatch(call, pattern, text) ?? '');
  }),
  JOIN: onWords([2, Infinity], ([glue, ...texts]) => texts.join(glue)),
  ASCII: onWords([1, Infinity], (numbers, call) => {
    const codes = numbers.map((number) => integerOf(call, number));
    if (codes.some((code) => code < 1 || code > 255)) call.fail(`$<${call.name}> takes codes from 1 to 255.`);
    return fromByteString(codes.map((code) => String.fromCharCode(code)).join(''));
  }),
  REPLACE: onWords([3, 4], (words, call) => {
    const [text, sought, replacement] = words.slice(-3);
    const mode = words.length === 4 ? oneOf(call, words[0], ['STRING', 'REGEX']) : 'STRING';
    if (mode === 'REGEX') return replaceMatches(call, sought, replacement, text);
    return sought === '' ? text : replaceAll(text, sought, replacement);
  }),
  APPEND: { arity: [2, Infinity], evaluate: (call) => concat(call.texts()) },
  PREPEND: { arity: [2, Infinity], evaluate: (call) => concat([...call.texts(1), call.text(0)]) },
  TOLOWER: conversion(TO_LOWER),
  TOUPPER: conversion(TO_UPPER),
  HEX: conversion(HEX),
  MAKE_C_IDENTIFIER: { arity: [1, 1], evaluate: (call) => whole(call.text(0), C_IDENTIFIER) },
  STRIP: { arity: [2, 2], evaluate: (call) => oneOf(call, call.word(0), ['SPACES']) && strip(call.text(1)) },
  QUOTE: {
    arity: [2, 2],
    evaluate: (call) => oneOf(call, call.word(0), ['REGEX']) && rewrite(call.text(1), REGEX_QUOTE),
  },
  HASH: onWords([2, 2], ([text, option], call) => {
    const algorithm = /^ALGORITHM:(MD5|SHA1|SHA(?:3_)?(?:224|256|384|512))$/.exec(option)?.[1];
    if (!algorithm) return call.fail(`$<${call.name}> needs an option such as ALGORITHM:SHA256, but got "${option}".`);
    return createHash(algorithm.replace('_', '-')).update(toByteString(text), 'latin1').digest('hex');
  }),
  TIMESTAMP: unknowable([0, 2]),
  RANDOM: unknowable([0, 3]),
  UUID: unknowable([2, 4]),
};

export const STRING_OPERATORS: OperatorTable = {
  STRING: { arity: [1, Infinity], since: '4.3', evaluate: (call) => call.subcommand(STRING_OPERATIONS) },
  LOWER_CASE: { ...STRING_OPERATIONS.TOLOWER, keepsCommas: true },
  UPPER_CASE: { ...STRING_OPERATIONS.TOUPPER, keepsCommas: true },
  MAKE_C_IDENTIFIER: { ...STRING_OPERATIONS.MAKE_C_IDENTIFIER, keepsCommas: true },
};

function conversion(operation: Rewrite): Operator {
  return { arity: [1, 1], evaluate: (call) => rewrite(call.text(0), operation) };
}

/** An option may stand before or after the operand. Without it, the first of the allowed values holds. */
function optionAndOperand(
  call: Invocation,
  words: readonly string[],
  prefix: string,
  allowed: readonly string[],
): string[] {
  if (words.length === 1) return [allowed[0], words[0]];
  const [option, operand] = words[0].startsWith(prefix) ? words : words.toReversed();
  const options = allowed.map((value) => prefix + value);
  return [oneOf(call, option, options).slice(prefix.length), operand];
}
