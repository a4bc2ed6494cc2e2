/** JSON as CMake reads and writes it. All texts are byte strings. */
import { fromByteString, toByteString } from '../values/bytes.ts';
import { compareUnits } from './ascii.ts';

/** A bigint is a whole number and a number a fraction: CMake keeps 1 and 1.0 apart. */
export type Json = null | boolean | bigint | number | string | Json[] | JsonObject;
export type JsonObject = Map<string, Json>;

/** Parses JSON. Comments and trailing commas are allowed, and whatever follows the value is ignored. */
export function parseJson(
  text: string,
): { readonly value: Json; readonly hasComments: boolean } | { readonly faultAt: number } {
  const reader = new Reader(text);
  const value = reader.value(reader.token(), 1);
  return value === undefined ? { faultAt: reader.start } : { value, hasComments: reader.hasComments };
}

/**
 * Formats JSON as CMake does: members are sorted, and a short array of plain values stays on one line. Indenting can
 * multiply the size a thousandfold, so `grows` is called with the bytes before they are allocated.
 */
export function writeJson(value: Json, grows: (bytes: number) => void, indent = ''): string {
  const inner = `${indent}  `;
  grows(indent.length * (sizeOf(value) ?? 0));
  if (value instanceof Map) {
    const members = memberNames(value).map((name) => {
      const text = writeJson(value.get(name) ?? null, grows, inner);
      return `\n${inner}${quote(name)} : ${text[1] === '\n' ? `\n${inner}` : ''}${text}`;
    });
    return value.size === 0 ? '{}' : `{${members.join(',')}\n${indent}}`;
  }
  if (!Array.isArray(value)) {
    return typeof value === 'string' ? quote(value) : typeof value === 'number' ? fraction(value) : String(value);
  }
  if (value.length === 0) return '[]';
  const items = value.map((item) => writeJson(item, grows, inner));
  const width = items.reduce((sum, item) => sum + item.length + 2, 2);
  if (width < RIGHT_MARGIN && !value.some((item) => sizeOf(item))) return `[ ${items.join(', ')} ]`;
  return `[\n${inner}${items.join(`,\n${inner}`)}\n${indent}]`;
}

/** Writes without white space. `finish` gets each string once it is quoted. */
export function compactJson(value: Json, finish: (quoted: string) => string): string {
  const write = (item: Json | undefined): string => compactJson(item ?? null, finish);
  if (Array.isArray(value)) return `[${value.map(write).join(',')}]`;
  if (!(value instanceof Map)) return finish(writeJson(value, () => undefined));
  const members = memberNames(value).map((name) => `${write(name)}:${write(value.get(name))}`);
  return `{${members.join(',')}}`;
}

export function memberNames(object: JsonObject): string[] {
  return [...object.keys()].sort(compareUnits);
}

/** The number of elements or members; undefined for other values. */
export function sizeOf(value: Json): number | undefined {
  return Array.isArray(value) ? value.length : value instanceof Map ? value.size : undefined;
}

export function typeOf(value: Json): string {
  if (value === null) return 'NULL';
  if (typeof value === 'object') return Array.isArray(value) ? 'ARRAY' : 'OBJECT';
  return typeof value === 'bigint' ? 'NUMBER' : (typeof value).toUpperCase();
}

export function sameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => sameJson(item, b[at]));
  if (!(a instanceof Map && b instanceof Map)) return a === b;
  return a.size === b.size && [...a].every(([name, member]) => sameJson(member, b.get(name)));
}

/** As string(JSON PARTIAL_EQUAL). Each element of an array in `part` uses up the first one that contains it. */
export function containsJson(whole: Json | undefined, part: Json): boolean {
  if (whole instanceof Map && part instanceof Map)
    return [...part].every(([name, member]) => containsJson(whole.get(name), member));
  if (!(Array.isArray(whole) && Array.isArray(part))) return whole === part;
  const unused = [...whole];
  return part.every((item) => {
    const at = unused.findIndex((candidate) => containsJson(candidate, item));
    if (at >= 0) unused.splice(at, 1);
    return at >= 0;
  });
}

const RIGHT_MARGIN = 74;
/** CMake's own limit. */
const MAX_DEPTH = 1000;

const ESCAPES: Readonly<Record<string, string>> = { '"': '"', '\\': '\\', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const WORDS = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Matches one token. Of a string it matches only the quote, since a long one would overflow the engine's stack. */
const TOKEN = /[ \t\r\n]*(\/\*[^]*?\*\/|\/\/[^\r\n]*|[-+\d]\d*(?:\.\d*)?(?:[eE][-+]?\d*)?|true|false|null|[^]|)/y;
const STRING_PIECE = /([^"\\]+)|\\u(d[89ab]\w\w)\\u(\w{4})|\\u(\w{4})|\\([^])|"/iy;

/** A recursive descent parser. Each method returns undefined on a syntax error. */
class Reader {
  hasComments = false;
  /** Where the latest token begins. */
  start = 0;
  private end: number;

  constructor(private readonly text: string) {
    this.end = text.startsWith('\xef\xbb\xbf') ? 3 : 0;
  }

  token(): string {
    let token = this.tokenOrComment();
    while (token[0] === '/' && token.length > 1) token = this.tokenOrComment();
    return token;
  }

  value(token: string, depth: number): Json | undefined {
    if (depth > MAX_DEPTH) return undefined;
    if (token === '{') return this.object(depth);
    if (token === '[') return this.array(depth);
    if (token === '"') return this.string();
    return WORDS.has(token) ? WORDS.get(token) : number(token);
  }

  private tokenOrComment(): string {
    TOKEN.lastIndex = this.end;
    const token = (TOKEN.exec(this.text) as RegExpExecArray)[1];
    this.end = TOKEN.lastIndex;
    this.start = this.end - token.length;
    this.hasComments ||= token[0] === '/';
    return token;
  }

  /** No comment may stand before a colon. */
  private object(depth: number): Json | undefined {
    const object: JsonObject = new Map();
    for (let token = this.token(); token !== '}';) {
      const name = token === '"' ? this.string() : undefined;
      if (name === undefined || this.tokenOrComment() !== ':') return undefined;
      const member = this.value(this.token(), depth + 1);
      if (member === undefined) return undefined;
      object.set(name, member);
      token = this.token();
      if (token === ',') token = this.token();
      else if (token !== '}') return undefined;
    }
    return object;
  }

  /** A comment may stand before the closing bracket only if a value stands before the comment. */
  private array(depth: number): Json | undefined {
    const array: Json[] = [];
    for (let token = this.tokenOrComment(); token !== ']';) {
      const item = this.value(token[0] === '/' && token.length > 1 ? this.token() : token, depth + 1);
      if (item === undefined) return undefined;
      array.push(item);
      token = this.token();
      if (token === ',') token = this.tokenOrComment();
      else if (token !== ']') return undefined;
    }
    return array;
  }

  private string(): string | undefined {
    let result = '';
    for (;;) {
      STRING_PIECE.lastIndex = this.end;
      const match = STRING_PIECE.exec(this.text);
      if (!match) return undefined;
      this.end = STRING_PIECE.lastIndex;
      const [piece, plain, high, low, single, escaped] = match;
      if (piece === '"') return result;
      const decoded = plain ?? (escaped ? unescape(escaped) : codePoint(piece, high ?? single, low));
      if (decoded === undefined) return undefined;
      result += decoded;
    }
  }
}

function unescape(character: string): string | undefined {
  return character === '/' ? character : ESCAPES[character];
}

/**
 * Decodes a `\u` escape. As in CMake, the second half of a surrogate pair is not checked, and alone it is encoded like
 * any other code.
 */
function codePoint(escape: string, first: string, second: string | undefined): string | undefined {
  if (!/^(?:\\u[\da-fA-F]{4})+$/.test(escape)) return undefined;
  const code = parseInt(first, 16);
  if (second) return toByteString(String.fromCharCode(code, 0xdc00 | (parseInt(second, 16) & 0x3ff)));
  if (code < 0xd800 || code > 0xdfff) return toByteString(String.fromCharCode(code));
  return code < 0xdc00 ? undefined : String.fromCharCode(0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f));
}

function number(token: string): Json | undefined {
  if (token === '-') return 0n;
  const value = token === '' || /^\s/.test(token) ? NaN : Number(token);
  if (/^-?\d+$/.test(token) && Math.abs(value) <= 2 ** 64) {
    const whole = BigInt(token);
    if (whole >= -(2n ** 63n) && whole < 2n ** 64n) return whole;
  }
  return Number.isNaN(value) ? undefined : value;
}

/** As printf("%.17g"), and never without a point or an exponent. */
function fraction(value: number): string {
  if (!Number.isFinite(value)) return value < 0 ? '-1e+9999' : '1e+9999';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const [digits, power] = seventeenDigits(Math.abs(value)).split('e');
  const exponent = Number(power);
  if (exponent < -4 || exponent > 16) {
    return `${sign}${digits.replace(/\.?0*$/, '')}e${power[0]}${power.slice(1).padStart(2, '0')}`;
  }
  const padded = '0'.repeat(Math.max(-exponent, 0)) + digits.replace('.', '');
  const point = Math.max(exponent, 0) + 1;
  return `${sign}${padded.slice(0, point)}.${padded.slice(point).replace(/0+$/, '') || '0'}`;
}

/** Formats with 17 significant digits. C rounds a tie to the even digit, whereas JavaScript rounds it up. */
function seventeenDigits(value: number): string {
  const tie = /^(\d\.\d{15}[02468])50*(e.*)$/.exec(value.toExponential(100));
  return tie ? tie[1] + tie[2] : value.toExponential(16);
}

function quote(bytes: string): string {
  const escaped = fromByteString(bytes).replace(/[^ !#-[\]-\x7f]/gu, (character) => {
    const short = Object.keys(ESCAPES).find((letter) => ESCAPES[letter] === character);
    if (short) return `\\${short}`;
    const units = /\p{Surrogate}/u.test(character) ? ['\ufffd'] : character.split('');
    return units.map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`).join('');
  });
  return `"${escaped}"`;
}
