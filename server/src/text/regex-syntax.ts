/** CMake's regular expressions have no counted repeats, no lazy ones and no escapes: a backslash only quotes. */
export interface Pattern {
  readonly alternatives: Alternatives;
  readonly groups: number;
}

export type Alternatives = readonly (readonly Piece[])[];

export interface Piece {
  readonly atom: Atom;
  readonly repeat: '' | '*' | '+' | '?';
}

export type Atom =
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'byte'; readonly code: number }
  /** One flag for each of the 256 bytes. */
  | { readonly kind: 'set'; readonly members: Uint8Array }
  | { readonly kind: 'group'; readonly number: number; readonly alternatives: Alternatives };

/** Parses a byte string. A text as the result says what is wrong, and completes "the expression ...". */
export function parsePattern(source: string): Pattern | string {
  const parser = new Parser(source);
  const alternatives = parser.alternatives();
  if (parser.at < source.length) parser.reject('has a ")" without a "("');
  return parser.fault ?? { alternatives, groups: parser.groups };
}

const MAX_GROUPS = 31;

class Parser {
  at = 0;
  groups = 0;
  fault: string | undefined;

  constructor(private readonly source: string) {}

  alternatives(): Alternatives {
    const alternatives: Piece[][] = [[]];
    while (this.at < this.source.length && this.source[this.at] !== ')') {
      if (this.skip('|')) alternatives.push([]);
      else alternatives[alternatives.length - 1].push(this.piece());
    }
    return alternatives;
  }

  /** Records the first syntax error and ends the parse. */
  reject(fault: string): void {
    this.fault ??= fault;
    this.at = this.source.length;
  }

  private piece(): Piece {
    const atom = this.atom();
    const repeat = this.source[this.at];
    if (repeat !== '*' && repeat !== '+' && repeat !== '?') return { atom, repeat: '' };
    this.at++;
    if (repeat !== '?' && !hasWidth(atom)) this.reject(`has a "${repeat}" after something that can be empty`);
    return { atom, repeat };
  }

  private atom(): Atom {
    const character = this.source[this.at++];
    if (character === '^') return { kind: 'start' };
    if (character === '$') return { kind: 'end' };
    if (character === '.') return { kind: 'set', members: new Uint8Array(256).fill(1) };
    if (character === '[') return this.set();
    if (character === '(') return this.group();
    if ('*+?'.includes(character)) this.reject(`has a "${character}" with nothing to repeat`);
    if (character === '\\' && this.at++ === this.source.length) this.reject('ends in a backslash');
    return { kind: 'byte', code: this.source.charCodeAt(this.at - 1) };
  }

  private group(): Atom {
    const number = ++this.groups;
    if (number > MAX_GROUPS) this.reject(`has more than ${MAX_GROUPS} groups`);
    const alternatives = this.alternatives();
    if (!this.skip(')')) this.reject('has a "(" that is never closed');
    return { kind: 'group', number, alternatives };
  }

  private set(): Atom {
    const { source } = this;
    const flag = this.skip('^') ? 0 : 1;
    const members = new Uint8Array(256).fill(1 - flag);
    const first = this.at;
    for (; this.at < source.length && (source[this.at] !== ']' || this.at === first); this.at++) {
      if (source[this.at] === '-' && this.at > first && (source[this.at + 1] ?? ']') !== ']') {
        const [low, high] = [source.charCodeAt(this.at - 1), source.charCodeAt(++this.at)];
        if (low > high) this.reject('has a range that runs backwards');
        members.fill(flag, low + 1, high + 1);
      } else members[source.charCodeAt(this.at)] = flag;
    }
    if (!this.skip(']')) this.reject('has a "[" that is never closed');
    return { kind: 'set', members };
  }

  private skip(character: string): boolean {
    if (this.source[this.at] !== character) return false;
    this.at++;
    return true;
  }
}

function hasWidth(atom: Atom): boolean {
  if (atom.kind !== 'group') return atom.kind === 'byte' || atom.kind === 'set';
  return atom.alternatives.every((pieces) =>
    pieces.some((piece) => (piece.repeat === '' || piece.repeat === '+') && hasWidth(piece.atom)),
  );
}
