import { wholeInteger, withoutCarriageReturns } from '../../../text/ascii.ts';
import { replacing, rewrite } from '../../../text/rewriting.ts';
import { fromByteString } from '../../../values/bytes.ts';
import type { Call } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { rejectArgument, valueIndex } from '../checks.ts';
import { locate, locateFromWorkingDirectory } from '../path/locations.ts';
import { hexOfBytes } from '../string/conversions.ts';
import { timestampShape } from '../string/generating.ts';
import { decoded, readBytes } from './content.ts';

/** file(READ). A LIMIT or OFFSET that is not a number is ignored. */
export function read(call: Call): void {
  const keywords = new Keywords(call, 3, { OFFSET: 'one', LIMIT: 'one', HEX: 'flag' });
  const [offset, limit] = [keywords.word('OFFSET'), keywords.word('LIMIT')];
  const path = locate(call, call.word(1));
  // What a directory reads as is up to the C++ library.
  if (call.files.kind(path) === 'directory') call.undecidable();
  const content = readBytes(call, path, 1);
  if (typeof content !== 'string' && !offset && !limit && !keywords.has('HEX')) {
    return call.set(2, rewrite(decoded(content), replacing('\r\n', '\n')));
  }
  const start = wholeInteger(offset ?? '') ?? 0;
  const room = (limit?.includes('-') ? undefined : wholeInteger(limit ?? '')) ?? Infinity;
  const bytes = start < 0 ? '' : call.known(content).slice(start);
  call.set(2, keywords.has('HEX') ? hexOfBytes(bytes.slice(0, room)) : fromByteString(lines(bytes, room)));
}

/** The content of the file that an argument names. A relative path starts at CMake's working directory. */
export function knownBytes(call: Call, argument = 1): string {
  return call.known(readBytes(call, locateFromWorkingDirectory(call, call.word(argument)), argument));
}

export function readLink(call: Call): void {
  const keywords = new Keywords<string>(call, 3, call.atLeast('4.4') ? { RESULT: 'one' } : {});
  rejectArgument(call, keywords.loose.at(0));
  const result = valueIndex(call, keywords, 'RESULT');
  const path = locateFromWorkingDirectory(call, call.word(1));
  const target = call.files.linkTarget(path);
  if (target === undefined && call.files.mayHaveBeenAdded(path)) call.undecidable();
  if (target !== undefined) call.set(2, target);
  else if (result === undefined) call.fail(`${call.word(1)} is not a symbolic link.`, 1);
  if (result !== undefined) call.set(result, target === undefined ? call.unknown('word') : '0');
}

export function timestamp(call: Call): void {
  const shape = timestampShape(call, 3);
  call.set(2, call.files.lookUp(locate(call, call.word(1))) ? call.unknown(shape) : '');
}

export function different(call: Call): void {
  if (call.word(2) !== 'FILES') rejectArgument(call, 2);
  const [a, b] = [3, 4].map((argument) => {
    const path = locateFromWorkingDirectory(call, call.word(argument));
    return call.files.lookUp(path) && call.files.read(path);
  });
  call.set(1, a !== undefined && b !== undefined && call.known(a) === call.known(b) ? '0' : '1');
}

/** Reads in text mode up to a limit. As in CMake, a line that the limit cuts short still gets its newline. */
function lines(bytes: string, limit: number): string {
  const text = withoutCarriageReturns(bytes);
  if (text.length <= limit) return text;
  const cut = text.slice(0, limit);
  return limit === 0 || cut.endsWith('\n') || !text.includes('\n', limit) ? cut : `${cut}\n`;
}
