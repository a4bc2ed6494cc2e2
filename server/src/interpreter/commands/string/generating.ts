/** Hashes, identifiers, random texts and times. */
import { createHash } from 'node:crypto';
import { leadingInteger } from '../../../text/ascii.ts';
import { toByteString } from '../../../values/bytes.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { checkSize, oneOf, rejectArgument } from '../checks.ts';

/** A subcommand for each algorithm. `input` gives the byte string to hash. */
export function hashSubcommands(output: number, input: (call: Call) => string): Record<string, Handler> {
  const handler = (algorithm: string): Handler => ({
    arity: [3, 3],
    outputs: [output],
    shape: 'word',
    run(call) {
      const bytes = input(call);
      call.spend(2 + (bytes.length >> 8));
      call.set(output, createHash(algorithm.replace('_', '-')).update(bytes, 'latin1').digest('hex'));
    },
  });
  return Object.fromEntries(ALGORITHMS.map((algorithm) => [algorithm, handler(algorithm)]));
}

export function uuid(call: Call): void {
  let [namespace, name, type, upper] = ['', '', 'MD5', false];
  for (let index = 2; call.has(index); index++) {
    const keyword = oneOf(call, index, ['NAMESPACE', 'NAME', 'TYPE', 'UPPER']);
    if (keyword === 'UPPER') upper = true;
    else if (keyword === 'TYPE') type = oneOf(call, ++index, ['MD5', 'SHA1']);
    else if (!call.has(++index)) call.fail(`${keyword} must be followed by a value.`, index - 1);
    else if (keyword === 'NAME') name = call.word(index);
    else namespace = call.word(index);
  }
  if (!/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(namespace)) {
    call.fail(`The NAMESPACE "${namespace}" is not a UUID.`);
  }
  const hash = createHash(type).update(namespace.replaceAll('-', ''), 'hex').update(toByteString(name), 'latin1');
  const bytes = hash.digest();
  bytes[6] = (bytes[6] & 0x0f) | (type === 'MD5' ? 0x30 : 0x50);
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const text = bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  call.set(1, upper ? text.toUpperCase() : text);
}

/** string(RANDOM) is unknown even with a seed, since it depends on the C library and on every earlier call. */
export function random(call: Call): void {
  const { count } = call;
  if (count === 3 || count === 5) call.fail('string(RANDOM) takes options with one value each, then a variable.');
  let [length, alphabet] = [5, ''];
  for (let index = 1; index < count - 2; index++) {
    const keyword = call.word(index);
    if (keyword === 'LENGTH') length = leadingInteger(call.word(++index));
    else if (keyword === 'ALPHABET') alphabet = call.word(++index);
    else if (keyword === 'RANDOM_SEED') index++;
  }
  if (length < 1) call.fail('The LENGTH of a random string must be 1 or more.');
  checkSize(call, length);
  call.set(count - 1, call.unknown(alphabet.includes(';') ? 'any' : 'word'));
}

/** Checks `[format] [UTC]` from this argument on, and says whether the time can hold a semicolon. */
export function timestampShape(call: Call, from: number): 'any' | 'scalar' {
  const format = call.has(from) && call.word(from) !== 'UTC' ? call.word(from++) : '';
  if (call.has(from) && call.word(from) !== 'UTC') rejectArgument(call, from);
  return format.includes(';') ? 'any' : 'scalar';
}

const ALGORITHMS = 'MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SHA3_224 SHA3_256 SHA3_384 SHA3_512'.split(' ');
