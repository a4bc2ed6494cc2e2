import { toByteString } from '../values/bytes.ts';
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

export function newAllowance(): Allowance {
  return { steps: MAX_STEPS };
}

/** What CMake sees of a text that it handles as a C string. */
export function beforeNul(text: string): string {
  const end = text.indexOf('\0');
  return end < 0 ? text : text.slice(0, end);
}

/**
 * One of CMake's regular expressions; subjects and results are byte strings. JavaScript's engine is faster than ours
 * but cannot be stopped, so it gets only the subjects on which its worst case is small. That case is charged for, and
 * once half of the allowance is gone our own matcher takes over, so that no search is refused on an estimate.
 */
export class Regex {
  readonly groups: number;
  /** Whether it matches only at the start. */
  readonly isAnchored: boolean;
  /** A text that every match contains. */
  private readonly required: string;
  /** Whether it matches nothing but that text. */
  private readonly isLiteral: boolean;
  private readonly worstCase: (length: number) => number;
  private searches = 0;
  private native: RegExp | undefined;
  private matcher: Matcher | undefined;

  constructor(readonly pattern: Pattern) {
    this.groups = pattern.groups;
    this.isAnchored = isAnchored(pattern.alternatives);
    this.required = requiredText(pattern.alternatives);
    this.isLiteral = isLiteral(pattern.alternatives);
    this.worstCase = worstCaseOf(pattern.alternatives);
  }

  find(subject: string, from: number, allowance: Allowance): Match | undefined {
    const length = subject.length - from;
    const start = subject.indexOf(this.required, from);
    if (start < 0 || this.isLiteral) {
      allowance.steps -= (start < 0 ? length : start - from) >> 4;
      return start < 0 || (start > 0 && this.isAnchored) ? undefined : { start, groups: [this.required] };
    }
    const ways = this.worstCase(length);
    if (ways > MAX_NATIVE_WAYS || allowance.steps < MAX_STEPS / 2 || ++this.searches <= SEARCHES_BEFORE_NATIVE) {
      return this.ownMatcher.find(subject, from, -1, allowance);
    }
    const native = (this.native ??= new RegExp(translate(this.pattern.alternatives), 'g'));
    native.lastIndex = from;
    const groups = native.exec(subject);
    allowance.steps -= ways >> 4;
    return groups ? { start: groups.index, groups } : undefined;
  }

  /** The search that follows an empty match at `from`, which must not find that match again. */
  findAfterEmpty(subject: string, from: number, allowance: Allowance): Match | undefined {
    return this.ownMatcher.find(subject, from, from, allowance);
  }

  private get ownMatcher(): Matcher {
    return (this.matcher ??= new Matcher(this.pattern));
  }
}

/** The step limit for one command: about half a second of backtracking, and enough to scan the largest value. */
const MAX_STEPS = 50_000_000;
/** CMake refuses a program of 64 kB, and no program is shorter than half its source. */
const MAX_SOURCE_LENGTH = 131_072;
/** Scripts build patterns from data, so the cache must not grow for ever. */
const MAX_COMPILED = 2000;
/** The native engine gets a subject only if it has at most this many ways to try: a tenth of a millisecond. */
const MAX_NATIVE_WAYS = 30_000;
/** Compiling a native expression costs as much as this many searches, and most patterns are used once. */
const SEARCHES_BEFORE_NATIVE = 8;
/** A longer pattern stays with our matcher, since the native compiler recurses over it. */
const MAX_NATIVE_PIECES = 500;

const compiled = new Map<string, Regex | string>();

function requiredText(alternatives: Alternatives): string {
  let longest = '';
  let run = '';
  for (const { atom, repeat } of alternatives.length === 1 ? alternatives[0] : []) {
    run = atom.kind === 'byte' && repeat === '' ? run + String.fromCharCode(atom.code) : '';
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/** Whether the pattern is a plain text, optionally anchored at the start. */
function isLiteral(alternatives: Alternatives): boolean {
  const pieces = alternatives.length === 1 ? alternatives[0].slice(Number(isAnchored(alternatives))) : [];
  return pieces.length > 0 && pieces.every(({ atom, repeat }) => atom.kind === 'byte' && repeat === '');
}

/** Bounds the backtracking: k loops can divide n bytes in C(n + k, k) ways, for each path through the alternatives. */
function worstCaseOf(alternatives: Alternatives): (length: number) => number {
  const pieces = piecesOf(alternatives);
  const loops = pieces.filter(({ repeat }) => repeat === '*' || repeat === '+');
  // A repeated group can backtrack exponentially, and JavaScript forgets its inner groups on each round.
  if (pieces.length > MAX_NATIVE_PIECES || loops.some(({ atom }) => atom.kind === 'group')) return () => Infinity;
  const degree = loops.length + Number(!isAnchored(alternatives));
  const paths = pathsThrough(alternatives);
  return (length) => {
    let ways = paths;
    for (let loop = 1; loop <= degree; loop++) ways *= (length + loop) / loop;
    return ways;
  };
}

function isAnchored(alternatives: Alternatives): boolean {
  return alternatives.every(([first]) => first?.atom.kind === 'start' && first.repeat === '');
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

/**
 * Translates to JavaScript's syntax. `x?` becomes `(?:x|)`, because JavaScript would not let `x` match the empty text.
 */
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
