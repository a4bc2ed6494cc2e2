import { leadingInteger } from '../../../text/ascii.ts';
import { fromByteString } from '../../../values/bytes.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { oneOf, rejectArgument } from '../checks.ts';
import { Search, forgetMatches, storeEmptyMatch } from '../matches.ts';
import { locate } from '../path/locations.ts';
import { ENCODINGS, type Encoding, byteOrderMark, readBytes } from './content.ts';

export const STRINGS: Handler = {
  arity: [3],
  outputs: [2],
  run: strings,
  approximate(call) {
    const keyword = call.texts.indexOf('REGEX', 3);
    const pattern = keyword < 0 ? '' : call.texts[keyword + 1];
    if (storesMatches(call, keyword >= 0)) forgetMatches(call, typeof pattern === 'string' ? pattern : undefined);
    call.set(2, call.unknown());
  },
};

const OPTIONS = {
  LIMIT_INPUT: 'one',
  LIMIT_OUTPUT: 'one',
  LIMIT_COUNT: 'one',
  LENGTH_MINIMUM: 'one',
  LENGTH_MAXIMUM: 'one',
  REGEX: 'one',
  ENCODING: 'one',
  NEWLINE_CONSUME: 'flag',
  NO_HEX_CONVERSION: 'flag',
} as const;

/** The first line of an Intel or Motorola hex file, which CMake decodes before it looks for text. */
const HEX_RECORD = /^(?::[\da-fA-F]{10,}|S[\da-fA-F]{9,})\r?$/m;

function strings(call: Call): void {
  const keywords = new Keywords(call, 3, OPTIONS);
  rejectArgument(call, keywords.loose.at(0));
  const number = (keyword: keyof typeof OPTIONS): number | undefined => {
    const word = keywords.word(keyword);
    if (word === undefined) return undefined;
    if (parseInt(word) >= 0 && leadingInteger(word) >= 0) return leadingInteger(word);
    return call.fail(`${keyword} must be a number that is 0 or more, not "${word}".`, keywords.index(keyword));
  };
  const [minimum, maxCount] = [number('LENGTH_MINIMUM') ?? 0, number('LIMIT_COUNT') || Infinity];
  const [pattern, encoding] = [keywords.index('REGEX'), keywords.index('ENCODING')];
  const search = pattern === undefined ? undefined : new Search(call, call.word(pattern), pattern);
  const rules = {
    encoding: encoding === undefined ? undefined : oneOf(call, encoding, ENCODINGS),
    maxInput: number('LIMIT_INPUT') ?? Infinity,
    maxLength: number('LENGTH_MAXIMUM') || Infinity,
    consumesNewlines: keywords.has('NEWLINE_CONSUME'),
  };
  let room = number('LIMIT_OUTPUT') ?? Infinity;

  const path = locate(call, call.word(1));
  const bytes = call.files.kind(path) === 'directory' ? '' : call.known(readBytes(call, path, 1));
  if (!keywords.has('NO_HEX_CONVERSION') && HEX_RECORD.exec(bytes.slice(0, 1024))?.index === 0) call.undecidable();
  call.spend(bytes.length >> 6);

  const found: string[] = [];
  let met = false;
  for (const text of runsOfText(bytes, rules)) {
    if (text.length < minimum || (search && !search.note(text))) continue;
    met = true;
    if ((room -= text.length + 1) <= 0 || found.push(text.replaceAll(';', '\\;')) === maxCount) break;
  }
  if (met && storesMatches(call, search !== undefined)) {
    if (search) search.store();
    else storeEmptyMatch(call);
  }
  call.set(2, fromByteString(found.join(';')));
}

/** Whether file(STRINGS) sets CMAKE_MATCH_*. Without a REGEX, CMake ignores the policy and stores an empty match. */
function storesMatches(call: Call, hasPattern: boolean): boolean {
  return call.atLeast('3.29') && (!hasPattern || call.policy(159));
}

interface Rules {
  readonly encoding: Encoding | undefined;
  readonly maxInput: number;
  readonly maxLength: number;
  readonly consumesNewlines: boolean;
}

const PRINTABLE_RUN = /[\t -~]+/y;
const UTF8_SEQUENCE = /[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf7][\x80-\xbf]{3}/y;
/** Matches a UTF-8 sequence that a newline cuts short. CMake processes such a newline twice. */
const UTF8_CUT_BY_NEWLINE = /[\xc0-\xf7][\x80-\xbf]{0,2}\n/y;

/**
 * Yields the runs of text in a file. A newline ends even an empty run; any other byte that is not text ends only a run
 * that has some.
 */
function* runsOfText(bytes: string, rules: Rules): Generator<string> {
  const mark = byteOrderMark(bytes);
  const encoding = rules.encoding ?? mark?.encoding;
  const start = mark?.length ?? 0;
  const width = encoding === undefined || encoding === 'UTF-8' ? 1 : Number(encoding.slice(4, 6)) / 8;
  const text =
    width === 1 ? bytes.slice(start) : narrowed(bytes.slice(start), width, encoding?.endsWith('LE') ? 0 : width - 1);
  const end = Math.min(text.length, Math.ceil((rules.maxInput - start) / width));
  const matchAt = (pattern: RegExp, at: number): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  };

  let [run, printableUntil] = ['', 0];
  for (let at = 0; at < end;) {
    if (at >= printableUntil) printableUntil = at + (matchAt(PRINTABLE_RUN, at)?.length ?? 0);
    const room = run.length < rules.maxLength ? rules.maxLength - run.length : Infinity;
    let piece = text.slice(at, Math.min(printableUntil, end, at + room));
    if (piece === '' && text[at] === '\n' && rules.consumesNewlines) piece = '\n';
    if (piece === '' && encoding === 'UTF-8') piece = matchAt(UTF8_SEQUENCE, at) ?? '';
    const endsLine =
      text[at] === '\n' || (encoding === 'UTF-8' && !rules.consumesNewlines && matchAt(UTF8_CUT_BY_NEWLINE, at));
    run += piece;
    if (piece === '' ? text[at] !== '\r' && (endsLine || run !== '') : run.length === rules.maxLength) {
      yield run;
      run = '';
    }
    at += piece.length || 1;
  }
  if (run !== '') yield run;
}

/** Reduces UTF-16 or UTF-32 to one byte for each code unit. Only ASCII counts as text. */
function narrowed(bytes: string, width: number, lowByte: number): string {
  const units: string[] = [];
  for (let at = 0; at + width <= bytes.length; at += width) {
    const unit = bytes.slice(at, at + width);
    units.push(unit.replaceAll('\0', '') === unit[lowByte] ? unit[lowByte] : '\0');
  }
  return units.join('');
}
