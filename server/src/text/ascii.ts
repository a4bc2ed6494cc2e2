/** CMake's ideas of case, white space and numbers, which are those of C and know only ASCII. */
import { isAscii, toByteString } from '../values/bytes.ts';

export function upperCase(text: string): string {
  return isAscii(text) ? text.toUpperCase() : text.replace(/[a-z]+/g, (run) => run.toUpperCase());
}

export function lowerCase(text: string): string {
  return isAscii(text) ? text.toLowerCase() : text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

export function stripStart(text: string): string {
  let start = 0;
  while (isSpace(text.charCodeAt(start))) start++;
  return text.slice(start);
}

export function stripEnd(text: string): string {
  let end = text.length;
  while (isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

/** As CMake reads lines: each loses one carriage return at its end. */
export function withoutCarriageReturns(text: string): string {
  return text.includes('\r') ? text.replace(/\r(?=\n|$)/g, '') : text;
}

export function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

/** Parses a text of just a few decimal digits, which is the usual case. Undefined for any other text. */
export function smallNumber(text: string): number | undefined {
  const { length } = text;
  if (length === 0 || length > 9) return undefined;
  let number = 0;
  for (let index = 0; index < length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9) return undefined;
    number = number * 10 + digit;
  }
  return number;
}

/** Formats an integer. `String` is slower for large ones, and its cache keeps the results from being collected. */
export function decimal(integer: number): string {
  if (integer < 0 || integer >= 1_000_000) return String(integer);
  return integer < 1000 ? SMALL[integer] : SMALL[Math.floor(integer / 1000)] + PADDED[integer % 1000];
}

const SMALL = Array.from({ length: 1000 }, (_, integer) => String(integer));
const PADDED = SMALL.map((digits) => digits.padStart(3, '0'));

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** The number, if the whole text is one. White space may come first. */
export function wholeInteger(text: string): number | undefined {
  return /^[ \t-\r]*[-+]?\d+$/.test(text) ? Number(text) : undefined;
}

/** As atoi(): the number that the text begins with, or 0, held to 64 bits and then cut to 32. */
export function leadingInteger(text: string): number {
  const value = parseInt(text, 10) || 0;
  if (Number.isSafeInteger(value)) return value | 0;
  if (Math.abs(value) > 2 ** 63) return value < 0 ? 0 : -1;
  return Number(BigInt.asIntN(32, BigInt(/[-+]?\d+/.exec(text)?.[0] ?? 0)));
}

export function compareBytes(a: string, b: string): number {
  return compareUnits(toByteString(a), toByteString(b));
}

/** The order of two byte strings. */
export function compareUnits(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
