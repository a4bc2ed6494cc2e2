/** Reads and writes the content of files, converting between bytes and values. */
import { fromByteString, toByteString } from '../../../values/bytes.ts';
import { type Text, concat, mapKnown } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';

/** The bytes of the file at `path`, which this argument names. */
export function readBytes(call: Call, path: string, argument: number): Text {
  if (call.files.kind(path) === 'directory') call.fail(`${path} is a directory, not a file.`, argument);
  const bytes = call.files.read(path) ?? missing(call, path, argument);
  if (typeof bytes === 'string') call.spend(bytes.length >> 8);
  return bytes;
}

/** Fails because a file is missing, or gives up if unseen code or CMake itself may have created it. */
export function missing(call: Call, path: string, argument: number): never {
  const { mode, binaryDirectory } = call.configuration;
  const isCMakes =
    mode === 'project' && path.startsWith(`${binaryDirectory}/`) && /\/CMake(?:Files\/|Cache\.txt$)/.test(path);
  if (isCMakes || call.afterUnseenCode || call.files.mayHaveBeenAdded(path)) call.undecidable();
  return call.fail(`The file ${path} does not exist.`, argument, 'missing-file');
}

export function writeText(call: Call, path: string, text: Text, before: Text = ''): void {
  if (call.files.kind(path) === 'directory') call.fail(`${path} is a directory, so it cannot be written.`);
  const bytes = mapKnown(text, toByteString);
  call.files.write(path, before === '' ? bytes : concat([before, bytes]));
}

export function decoded(bytes: Text): Text {
  return mapKnown(bytes, fromByteString);
}

/** The encoding that a byte order mark announces, and the length of the mark. */
export function byteOrderMark(bytes: string): { readonly encoding: Encoding; readonly length: number } | undefined {
  const encoding = ENCODINGS.find((name) => bytes.startsWith(MARKS[name]));
  return encoding && { encoding, length: MARKS[encoding].length };
}

export type Encoding = keyof typeof MARKS;

/** The byte order marks. That of UTF-32LE begins with that of UTF-16LE, so it is tried first. */
const MARKS = {
  'UTF-8': '\xef\xbb\xbf',
  'UTF-32LE': '\xff\xfe\0\0',
  'UTF-32BE': '\0\0\xfe\xff',
  'UTF-16LE': '\xff\xfe',
  'UTF-16BE': '\xfe\xff',
};

export const ENCODINGS = Object.keys(MARKS) as Encoding[];
