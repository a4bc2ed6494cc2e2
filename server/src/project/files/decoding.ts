import { Buffer, isUtf8 } from 'node:buffer';
import type { Unreadable } from '../../analysis/host.ts';
import { fromByteString, toByteString } from '../../values/bytes.ts';

/** The text as an editor holds it: without a byte-order mark, with its line ends, and with stray bytes kept. */
export function decode(bytes: Buffer): string | Unreadable {
  const refusal = refusalOf(bytes);
  if (refusal) return refusal;
  const content = bytes.subarray(startsWith(bytes, UTF8_MARK) ? UTF8_MARK.length : 0);
  return isUtf8(content) ? content.toString('utf8') : fromByteString(content.toString('latin1'));
}

/** Undoes `decode` for a new text of the file that held `original`. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const mark = startsWith(original, UTF8_MARK) ? UTF8_MARK : [];
  return Buffer.concat([Buffer.from(mark), Buffer.from(toByteString(text), 'latin1')]);
}

/** Returns why CMake would refuse a file that begins with these bytes, if it would. Four bytes are enough to tell. */
export function refusalOf(bytes: Buffer): Unreadable | undefined {
  if (startsWith(bytes, [0xff, 0xfe, 0, 0]) || startsWith(bytes, [0, 0, 0xfe, 0xff])) return UTF32;
  if (startsWith(bytes, [0xff, 0xfe]) || startsWith(bytes, [0xfe, 0xff])) return UTF16;
  const unmarked = bytes.length >= 4 && (bytes[0] === 0 ? bytes[2] === 0 : bytes[1] === 0 && bytes[3] === 0);
  return unmarked ? UTF16 : undefined;
}

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const UTF16: Unreadable = { unreadable: 'refused', reason: 'is encoded as UTF-16 and must be saved as UTF-8' };
const UTF32: Unreadable = { unreadable: 'refused', reason: 'is encoded as UTF-32 and must be saved as UTF-8' };

function startsWith(bytes: Buffer, mark: readonly number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}
