import { Buffer } from 'node:buffer';

/**
 * CMake's strings are bytes; ours are Unicode, with each byte that is not valid UTF-8 kept as U+DC80 to U+DCFF.
 * Commands that count or cut work on a byte string, which has one character for each byte.
 */
export function toByteString(text: string): string {
  if (isAscii(text)) return text;
  return text.replace(STRAY_OR_RUN, (run, stray: string | undefined) =>
    stray ? String.fromCharCode(stray.charCodeAt(0) - STRAY_BASE) : Buffer.from(run, 'utf8').toString('latin1'),
  );
}

export function fromByteString(bytes: string): string {
  if (isAscii(bytes)) return bytes;
  return bytes.replace(SEQUENCE_OR_BYTE, (run) =>
    run.length > 1 ? Buffer.from(run, 'latin1').toString('utf8') : String.fromCharCode(STRAY_BASE + run.charCodeAt(0)),
  );
}

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

const STRAY_BASE = 0xdc00;
const NOT_ASCII = /[\u0080-\uffff]/;
const STRAY_OR_RUN = /([\udc80-\udcff])|[\u0080-\udc7f\udd00-\u{10ffff}]/gu;
const SEQUENCE_OR_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|\xed[\x80-\x9f][\x80-\xbf]|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\xf1-\xf3][\x80-\xbf]{3}|\xf4[\x80-\x8f][\x80-\xbf]{2}|[\x80-\xff]/g;
