import { toByteString } from '../../values/bytes.ts';
import { type Allowance, type Match, Matcher } from './regex-matcher.ts';
import { type Alternatives, type Atom, type Pattern, type Piece, parsePattern } from './regex-syntax.ts';

/** The compiled expression, or a text that says what is wrong and completes "the expression ...". */
export function compileRegex(source: string): Regex | string {
  let regex = compiled.get(source);
  if (regex === undefined) {
    if (source.length > MAX_SOURCE_LENGTH) return 'is too long';
    if (compiled.size === MAX_COMPILED) compiled.clear();
    const pattern = parsePattern(beforeNul(toByteString(source)));
    compiled.set(source, (regex = typeof pattern === 'string' ? pattern : new Regex(pattern)));
  }
  return regex;
}

/** What CMake sees of a text that it handles as a C string. */
export function beforeNul(text: string): string {
  const end = text.indexOf('\0');
  return end < 0 ? text : text.slice(0, end);
}

/**
 * One of CMake's regular expressions; subjects and results are byte strings. JavaScript's engine is faster than ours
 * but cannot be stopped, so it gets only the subjects on which its worst case is small.
 */
export class Regex {
  readonly groups: number;
  /** A text that every match contains. */
  readonly required: string;
  private readonly longestNativeSubject: number;
  private searches = 0;
  private native: RegExp | undefined;
  private matcher: Matcher | undefined;

  constructor(readonly pattern: Pattern) {
    this.groups = pattern.groups;
    this.required = requiredText(pattern.alternatives);
    this.longestNativeSubject = longestNativeSubject(pattern.alternatives);
  }

  find(subject: string, from: number, allowance: Allowance): Match | undefined {
    if (subject.length - from <= this.longestNativeSubject && ++this.searches > SEARCHES_BEFORE_NATIVE) {
      const native = (this.native ??= new RegExp(translate(this.pattern.alternatives), 'g'));
      native.lastIndex = from;
      const groups = native.exec(subject);
      allowance.steps -= (groups ? native.lastIndex : subject.length) - from;
      return groups ? { start: groups.index, groups } : undefined;
    }
    if (subject.includes(this.required, from)) return this.ownMatcher.find(subject, from, -1, allowance);
    allowance.steps -= (subject.length - from) >> 4;
    return undefined;
  }

  /** The search that follows an empty match at `from`, which must not find that match again. */
  findAfterEmpty(subject: string, from: number, allowance: Allowance): Match | undefined {
    return this.ownMatcher.find(subject, from, from, allowance);
  }

  private get ownMatcher(): Matcher {
    return (this.matcher ??= new Matcher(this.pattern));
  }
}

/** CMake refuses a program of 64 kB, and no program is shorter than half its source. */
const MAX_SOURCE_LENGTH = 131_072;
/** Scripts build patterns from data, so the cache must not grow for ever. */
const MAX_COMPILED = 2000;
/** The most ways to try that the native engine is given: about a millisecond. */
const MAX_NATIVE_WAYS = 300_000;
/** Compiling a native expression costs as much as this many searches, and most patterns are used once. */
const SEARCHES_BEFORE_NATIVE = 8;
/** The native compiler recurses over the pattern. */
const MAX_NATIVE_PIECES = 500;

const compiled = new Map<string, Regex | string>();

function requiredText(alternatives: Alternatives): string {
  let [longest, run] = ['', ''];
  for (const { atom, repeat } of alternatives.length === 1 ? alternatives[0] : []) {
    run = atom.kind === 'byte' && repeat === '' ? run + String.fromCharCode(atom.code) : '';
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/** With k loops, a subject of n bytes can be shared out in C(n + k, k) ways, for each path through the alternatives. */
function longestNativeSubject(alternatives: Alternatives): number {
  const pieces = piecesOf(alternatives);
  const loops = pieces.filter(({ repeat }) => repeat === '*' || repeat === '+');
  // A repeated group can backtrack exponentially, and JavaScript forgets its inner groups on each round.
  if (pieces.length > MAX_NATIVE_PIECES || loops.some(({ atom }) => atom.kind === 'group')) return -1;
  const anchored = alternatives.every(([first]) => first?.atom.kind === 'start' && first.repeat === '');
  const degree = loops.length + Number(!anchored);
  const room = MAX_NATIVE_WAYS / pathsThrough(alternatives);
  if (room < 1) return -1;
  if (degree === 0) return Infinity;
  let logFactorial = 0;
  for (let factor = 2; factor <= degree; factor++) logFactorial += Math.log(factor);
  return Math.exp((Math.log(room) + logFactorial) / degree) - degree;
}

function piecesOf(alternatives: Alternatives): Piece[] {
  return alternatives
    .flat()
    .flatMap((piece) => (piece.atom.kind === 'group' ? [piece, ...piecesOf(piece.atom.alternatives)] : piece));
}

function pathsThrough(alternatives: Alternatives): number {
  const through = ({ atom, repeat }: Piece): number =>
    (atom.kind === 'group' ? pathsThrough(atom.alternatives) : 1) + Number(repeat === '?');
  return alternatives.reduce((sum, pieces) => sum + pieces.reduce((product, piece) => product * through(piece), 1), 0);
}

/** `x?` becomes `(?:x|)`, because JavaScript would not let `x` match the empty text. */
function translate(alternatives: Alternatives): string {
  const piece = ({ atom, repeat }: Piece): string =>
    repeat === '?' ? `(?:${translateAtom(atom)}|)` : translateAtom(atom) + repeat;
  return alternatives.map((pieces) => pieces.map(piece).join('')).join('|');
}

function translateAtom(atom: Atom): string {
  if (atom.kind === 'group') return `(${translate(atom.alternatives)})`;
  if (atom.kind === 'byte') return escapeByte(atom.code);
  if (atom.kind !== 'set') return atom.kind === 'start' ? '^' : '$';
  let ranges = '';
  for (let low = atom.members.indexOf(1); low >= 0;) {
    const gap = atom.members.indexOf(0, low);
    ranges += `${escapeByte(low)}-${escapeByte(gap < 0 ? 255 : gap - 1)}`;
    low = gap < 0 ? gap : atom.members.indexOf(1, gap);
  }
  return `[${ranges}]`;
}

function escapeByte(code: number): string {
  return `\\x${code.toString(16).padStart(2, '0')}`;
}
