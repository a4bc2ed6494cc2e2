import type { Call } from '../call.ts';

/** `flag` takes no value, `one` the next argument, `many` all up to the next keyword. */
export type KeywordSpec<Keyword extends string> = Readonly<Record<Keyword, 'flag' | 'one' | 'many'>>;

/** Arguments sorted by keyword, as indices, so that a handler asks only for the ones it needs to know. */
export class Keywords<Keyword extends string> {
  /** The arguments that belong to no keyword. */
  readonly loose: number[] = [];
  private readonly found = new Map<string, number[]>();

  /** An unknown argument is taken for a value. A keyword that is there only under a condition splits the call. */
  constructor(
    private readonly call: Call,
    from: number,
    spec: KeywordSpec<Keyword>,
  ) {
    let [values, room] = [this.loose, Infinity];
    call.rest(from).forEach(({ text, when }, offset) => {
      if (typeof text === 'string' && Object.hasOwn(spec, text) && call.decide(when)) {
        const arity = spec[text as Keyword];
        values = (arity === 'many' && this.found.get(text)) || [];
        room = arity === 'many' ? Infinity : Number(arity === 'one');
        this.found.set(text, values);
        return;
      }
      if (room === 1) call.decide(when);
      (room-- > 0 ? values : this.loose).push(from + offset);
    });
  }

  has(keyword: Keyword): boolean {
    return this.found.has(keyword);
  }

  indices(keyword: Keyword): readonly number[] {
    return this.found.get(keyword) ?? [];
  }

  index(keyword: Keyword): number | undefined {
    return this.indices(keyword).at(0);
  }

  word(keyword: Keyword): string | undefined {
    return this.words(keyword).at(0);
  }

  words(keyword: Keyword): string[] {
    return this.indices(keyword).flatMap((index) => this.call.words(index, index + 1));
  }
}

/** For `Handler.outputs`: the arguments that follow these keywords. */
export function after(...keywords: string[]): (words: readonly unknown[]) => number[] {
  return (words) =>
    words.flatMap((word, index) => (keywords.includes(word as string) && index + 1 < words.length ? [index + 1] : []));
}
