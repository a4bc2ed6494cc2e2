/** A signature as a graph of what may follow what, built from the manual's notation: `[a]`, `{a | b}`, `a...`. */
import type { Span } from '../syntax/tree.ts';

export interface Usage {
  readonly signature: string;
  /** Stands for the opening parenthesis. */
  readonly start: Parameter;
  readonly parameters: readonly Parameter[];
  readonly keywords: ReadonlyMap<string, readonly Parameter[]>;
}

export interface Parameter {
  /** The keyword, or the placeholder as written. */
  readonly text: string;
  readonly isKeyword: boolean;
  /** Its span in the signature. Keywords that come from the same placeholder share one span. */
  readonly span: Span;
  /** The last keyword written before it, or the empty text. */
  readonly after: string;
  readonly next: Set<Parameter>;
  repeats: boolean;
  /** The call may end here. */
  final: boolean;
  /** A keyword that may come out of order, unlike a subcommand or the value of another keyword. */
  free: boolean;
}

export interface Vocabulary {
  /** Whether keywords may come in any order, only as written, or as is usual: all but subcommands and values. */
  readonly order: 'any' | 'fixed' | 'usual';
  isKeyword(word: string): boolean;
  /** What a placeholder stands for, in the same notation, in which every bare word is then a keyword. */
  expand(placeholder: string, after: string): string | undefined;
}

export function parseUsage(signature: string, vocabulary: Vocabulary): Usage {
  const open = signature.indexOf('(') + 1;
  const start = newParameter('(', false, { start: open, end: open }, '');
  const parameters: Parameter[] = [];
  const tokens = withGroupsRepeated(tokenise(signature.replace(/\)$/, ''), open));
  const whole = sequence([single(start), new NotationReader(tokens, vocabulary, parameters).readAll()]);
  for (const parameter of whole.last) parameter.final = true;

  const keywords = new Map<string, Parameter[]>();
  for (const parameter of parameters.filter(({ isKeyword }) => isKeyword)) {
    parameter.free =
      vocabulary.order === 'usual' ? isUsuallyFree(parameter, start, parameters) : vocabulary.order === 'any';
    keywords.set(parameter.text, [...(keywords.get(parameter.text) ?? []), parameter]);
  }
  return { signature, start, parameters, keywords };
}

/** The size of the graph is quadratic in the number of tokens. CMake's longest signature has a third of this limit. */
const MAX_TOKENS = 1500;

interface Token extends Span {
  readonly text: string;
}

// <a|b> is a placeholder, while <A|B> and <A <b>> are groups.
const PLACEHOLDER = String.raw`<<\w+>=<\w+>>|<[\w .-]+>|<[a-z|]+>`;
const VERSION = String.raw`<\w+>\[\.\.\.<\w+>\]|<major>\[\S*?<tweak>\]\]\]`;
const PIECE = String.raw`"[^"]*"|${PLACEHOLDER}|(?<=ENV|CACHE)\{<\w+>\}|(?!\.\.\.)[^\s[\]{}()<>|]`;
const TOKEN = new RegExp(String.raw`${VERSION}|true\|false|(?:${PIECE})+|\.\.\.|\S`, 'g');
const CLOSERS = new Map(['[]', '{}', '()', '<>'].map(([opener, closer]) => [opener, closer]));

function tokenise(text: string, from: number): Token[] {
  return [...text.slice(from).matchAll(TOKEN)]
    .slice(0, MAX_TOKENS)
    .map(({ 0: token, index }) => ({ text: token, start: from + index, end: from + index + token.length }));
}

/** The manual has two more ways to write `[A <b>...]...`: `[A <b>... ...]` and `[A <b>...] [...]`. */
function withGroupsRepeated(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token, index) => {
    const [before, previous, , next, last] = [-2, -1, 0, 1, 2].map((step) => tokens[index + step]?.text);
    const repeat = { ...token, text: '...' };
    if (token.text === ']' && previous === '...' && (before === '...' || before === ']')) return [token, repeat];
    return token.text === '[' && previous === ']' && next === '...' && last === ']' ? [repeat, token] : [token];
  });
}

interface Fragment {
  readonly first: readonly Parameter[];
  readonly last: readonly Parameter[];
  readonly optional: boolean;
}

/** A parameter or a group, with whatever `...` follows it. */
interface Term {
  readonly fragment: Fragment;
  readonly kind: 'keyword' | 'placeholder' | 'group';
}

class NotationReader {
  private index = 0;
  private after = '';

  constructor(
    private readonly tokens: readonly Token[],
    private readonly vocabulary: Vocabulary,
    private readonly parameters: Parameter[],
  ) {}

  /** Outside brackets a bar joins only its neighbours: `<file>... TYPE <type> | DESTINATION <dir> [OPTIONAL]`. */
  readAll(): Fragment {
    const runs = this.readRuns(undefined);
    const fragments: Fragment[] = [];
    let options: Fragment[] = [];
    runs.forEach((terms, index) => {
      const isLast = index === runs.length - 1;
      if (index > 0) {
        const end = terms.findIndex(({ kind }, at) => at > 0 && kind !== 'placeholder');
        options.push(sequenceOf(terms.splice(0, end < 0 ? terms.length : end)));
        if (terms.length === 0 && !isLast) return;
        fragments.push(alternatives(options));
      }
      const keyword =
        runs[index + 1]?.[0]?.kind === 'keyword' ? terms.findLastIndex(({ kind }) => kind === 'keyword') : -1;
      options = isLast ? [] : [sequenceOf(terms.splice(keyword))];
      fragments.push(sequenceOf(terms));
    });
    return sequence(fragments);
  }

  /** The runs of terms between the bars. */
  private readRuns(closer: string | undefined): Term[][] {
    const runs: Term[][] = [[]];
    while (this.index < this.tokens.length) {
      const token = this.tokens[this.index++];
      const terms = runs.at(-1)!;
      if (token.text === closer) break;
      if (token.text === '|') runs.push([]);
      else if (token.text !== '...' && ![...CLOSERS.values()].includes(token.text)) terms.push(this.readTerm(token));
    }
    return runs;
  }

  private readTerm(token: Token): Term {
    const from = this.parameters.length;
    const closer = CLOSERS.get(token.text);
    const term: Term = closer ? { kind: 'group', fragment: this.readGroup(closer) } : this.readWord(token);
    if (this.tokens[this.index]?.text !== '...') return term;
    for (const parameter of this.parameters.slice(from)) parameter.repeats = true;
    link(term.fragment.last, term.fragment.first);
    return term;
  }

  private readGroup(closer: string): Fragment {
    const fragment = alternatives(this.readRuns(closer).map(sequenceOf));
    return closer === ']' ? { ...fragment, optional: true } : fragment;
  }

  private readWord({ text, start, end }: Token): Term {
    const expansion = this.vocabulary.expand(text, this.after);
    if (expansion !== undefined) {
      const tokens = tokenise(expansion, 0).map((inner) => ({ text: inner.text, start, end }));
      const vocabulary: Vocabulary = {
        order: this.vocabulary.order,
        isKeyword: (word) => !word.includes('<'),
        expand: (inner, after) => (inner === text ? undefined : this.vocabulary.expand(inner, after)),
      };
      return { kind: 'placeholder', fragment: new NotationReader(tokens, vocabulary, this.parameters).readGroup('') };
    }
    const parameter = newParameter(text, this.vocabulary.isKeyword(text), { start, end }, this.after);
    this.parameters.push(parameter);
    if (parameter.isKeyword) this.after = text;
    return { kind: parameter.isKeyword ? 'keyword' : 'placeholder', fragment: single(parameter) };
  }
}

function newParameter(text: string, isKeyword: boolean, span: Span, after: string): Parameter {
  return { text, isKeyword, span, after, next: new Set(), repeats: false, final: false, free: false };
}

function single(parameter: Parameter): Fragment {
  return { first: [parameter], last: [parameter], optional: false };
}

function sequenceOf(terms: readonly Term[]): Fragment {
  return sequence(terms.map(({ fragment }) => fragment));
}

function sequence(fragments: readonly Fragment[]): Fragment {
  return fragments.reduce(
    (before, next) => {
      link(before.last, next.first);
      return {
        first: before.optional ? [...before.first, ...next.first] : before.first,
        last: next.optional ? [...before.last, ...next.last] : next.last,
        optional: before.optional && next.optional,
      };
    },
    { first: [], last: [], optional: true },
  );
}

function alternatives(fragments: readonly Fragment[]): Fragment {
  return {
    first: fragments.flatMap(({ first }) => first),
    last: fragments.flatMap(({ last }) => last),
    optional: fragments.some(({ optional }) => optional),
  };
}

function link(from: readonly Parameter[], to: readonly Parameter[]): void {
  for (const parameter of from) for (const next of to) parameter.next.add(next);
}

function isUsuallyFree(keyword: Parameter, start: Parameter, parameters: readonly Parameter[]): boolean {
  const before = parameters.filter(({ next, span }) => next.has(keyword) && span.start !== keyword.span.start);
  return before.length > 1 || (before.length === 1 && (!before[0].isKeyword || start.next.has(keyword)));
}
