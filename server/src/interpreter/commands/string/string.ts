import { compareBytes, leadingInteger, wholeInteger } from '../../../text/ascii.ts';
import { areEqual } from '../../../text/questions.ts';
import { append, glueWords, replaceAll, replacing, rewrite, strip, whole } from '../../../text/rewriting.ts';
import { fromByteString, toByteString } from '../../../values/bytes.ts';
import { junction } from '../../../values/condition.ts';
import { type Text, asText, choice, isDefined, isKnown } from '../../../values/value.ts';
import type { Call, Handler, Subcommands } from '../../machine/call.ts';
import { checkSize, chosen, gluedArguments, oneOf, rejectArgument } from '../checks.ts';
import { configureText } from '../configuring.ts';
import { C_IDENTIFIER, GENEX_STRIP, HEX, TO_LOWER, TO_UPPER } from './conversions.ts';
import { hashSubcommands, random, timestampShape, uuid } from './generating.ts';
import { JSON_SUBCOMMAND } from './json.ts';
import { REGEX } from './regex.ts';

export const STRING: Subcommands = {
  subcommands: {
    APPEND: { arity: [2], outputs: [1], run: (call) => extend(call, append) },
    PREPEND: { arity: [2], outputs: [1], run: (call) => extend(call, (old, added) => append(added, old)) },
    CONCAT: { arity: [2], outputs: [1], run: (call) => call.set(1, gluedArguments(call, 2)) },
    JOIN: { arity: [3], outputs: [2], run: (call) => call.set(2, gluedArguments(call, 3, call.text(1))) },
    REPLACE: { arity: [5], outputs: [3], run: replace },
    REGEX,
    FIND: { arity: [4, 5], outputs: [3], shape: 'word', run: find },
    SUBSTRING: { arity: [5, 5], outputs: [4], run: substring },
    COMPARE: { arity: [5], outputs: [4], shape: 'word', run: compare },
    LENGTH: { ...conversion((text, call) => String(toByteString(call.known(text)).length)), shape: 'word' },
    TOUPPER: { ...conversion((text) => rewrite(text, TO_UPPER)), arity: [3] },
    TOLOWER: { ...conversion((text) => rewrite(text, TO_LOWER)), arity: [3] },
    HEX: conversion((text) => rewrite(text, HEX)),
    STRIP: conversion(strip),
    GENEX_STRIP: conversion((text) => whole(text, GENEX_STRIP)),
    MAKE_C_IDENTIFIER: conversion((text) => whole(text, C_IDENTIFIER)),
    REPEAT: { arity: [4, 4], outputs: [3], run: repeat },
    ASCII: { arity: [3], outputs: [-1], run: ascii },
    CONFIGURE: { arity: [3], outputs: [2], run: configure },
    JSON: JSON_SUBCOMMAND,
    UUID: { arity: [2], outputs: [1], shape: 'word', run: uuid },
    RANDOM: { arity: [2], outputs: [-1], run: random },
    TIMESTAMP: { arity: [2, 4], outputs: [1], run: timestamp },
    ...hashSubcommands(1, (call) => toByteString(call.word(2))),
  },
};

function timestamp(call: Call): void {
  const shape = timestampShape(call, 2);
  const epoch = call.environment('SOURCE_DATE_EPOCH');
  if (typeof epoch === 'string' && !/^$|^\s*[+-]?\d+$/.test(epoch)) {
    call.fail(`The environment variable SOURCE_DATE_EPOCH must be a whole number, but is "${epoch}".`);
  }
  call.set(1, call.unknown(shape));
}

function conversion(convert: (text: Text, call: Call) => Text): Handler {
  return { arity: [3, 3], outputs: [2], run: (call) => call.set(2, convert(scanned(call, call.text(1)), call)) };
}

/** Charges for one pass over the text. */
function scanned<Scanned extends Text>(call: Call, text: Scanned): Scanned {
  call.spend(typeof text === 'string' ? text.length >> 8 : text.size);
  return text;
}

function bytesAt(call: Call, argument: number): string {
  return toByteString(scanned(call, call.word(argument)));
}

/** string(APPEND) and string(PREPEND). With nothing to add, a variable that is not set stays so. */
function extend(call: Call, combine: (old: Text, added: Text) => Text): void {
  if (call.texts.length < 3) return;
  const old = call.getForUpdate(1);
  const text = combine(asText(old), gluedArguments(call, 2));
  if (typeof old === 'string') return call.set(1, text);
  const words = call.rest(2);
  call.set(1, choice(junction('or', [isDefined(old), ...words.map(({ when }) => when)]), text, null));
}

function replace(call: Call): void {
  const [sought, replacement] = [call.word(1), call.text(2)];
  const input = scanned(call, gluedArguments(call, 4));
  if (sought === '') return call.set(3, input);
  if (isKnown(input) && !isKnown(replacement)) {
    const pieces = toByteString(input).split(toByteString(sought));
    const words = pieces.map((piece) => ({ text: fromByteString(piece), when: true, spread: false }));
    return call.set(3, glueWords(words, replacement));
  }
  const known = call.known(replacement);
  const growth = known.length - sought.length;
  const apply = (text: string): string => {
    if (text.length * growth > SAFE_GROWTH) checkSize(call, (text.split(sought).length - 1) * growth);
    return replaceAll(text, sought, known);
  };
  call.set(3, typeof input === 'string' ? apply(input) : rewrite(input, { ...replacing(sought, known), apply }));
}

/** A replacement that cannot add more than this is not worth counting first. */
const SAFE_GROWTH = 1_000_000;

function find(call: Call): void {
  const reversed = call.has(4);
  if (reversed && call.word(4) !== 'REVERSE') rejectArgument(call, 4);
  if (call.text(3) === 'REVERSE') call.fail('The name of the output variable is missing before REVERSE.', 3);
  const [text, sought] = [bytesAt(call, 1), bytesAt(call, 2)];
  call.set(3, String(reversed ? text.lastIndexOf(sought) : text.indexOf(sought)));
}

function substring(call: Call): void {
  const [begin, length] = [leadingInteger(call.word(2)), leadingInteger(call.word(3))];
  const bytes = bytesAt(call, 1);
  if (begin < 0 || begin > bytes.length) {
    call.fail(`A substring cannot begin at ${begin}: the length of the string is ${bytes.length}.`, 2);
  }
  if (length < -1) call.fail(`The length of a substring must be -1 or more, not ${length}.`, 3);
  call.set(4, fromByteString(bytes.slice(begin, length < 0 ? undefined : begin + length)));
}

const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  EQUAL: (order) => order === 0,
  NOTEQUAL: (order) => order !== 0,
  LESS: (order) => order < 0,
  LESS_EQUAL: (order) => order <= 0,
  GREATER: (order) => order > 0,
  GREATER_EQUAL: (order) => order >= 0,
};

function compare(call: Call): void {
  const holds = chosen(call, 1, COMPARISONS);
  if (holds === COMPARISONS.EQUAL || holds === COMPARISONS.NOTEQUAL) {
    const [same, different] = [holds(0), holds(1)].map((outcome) => (outcome ? '1' : '0'));
    return call.set(4, choice(areEqual(call.text(2), call.text(3)), same, different));
  }
  call.set(4, holds(compareBytes(call.word(2), call.word(3))) ? '1' : '0');
}

function repeat(call: Call): void {
  const times = wholeInteger(call.word(2));
  if (times === undefined || call.word(2).includes('-') || times >= 2 ** 64) {
    call.fail(`The count must be a number that is 0 or more, not "${call.word(2)}".`, 2);
  }
  const bytes = times === 0 ? '' : bytesAt(call, 1);
  checkSize(call, bytes.length * times);
  call.set(3, bytes && fromByteString(scanned(call, bytes.repeat(times))));
}

function ascii(call: Call): void {
  const output = call.count - 1;
  const bytes = call.words(1, output).map((word, offset) => {
    const code = parseInt(word, 10);
    if (!(code > 0 && code < 256)) call.fail(`"${word}" is not a character code from 1 to 255.`, offset + 1);
    return String.fromCharCode(code);
  });
  call.set(output, fromByteString(bytes.join('')));
}

function configure(call: Call): void {
  const options = call.words(3).map((_, offset) => oneOf(call, 3 + offset, ['@ONLY', 'ESCAPE_QUOTES']));
  const style = { atOnly: options.includes('@ONLY'), escapeQuotes: options.includes('ESCAPE_QUOTES') };
  call.set(2, configureText(call, call.text(1), style));
}
