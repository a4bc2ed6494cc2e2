import type { Argument } from '../../../syntax/tree.ts';
import { and, atomDependingOn } from '../../../values/condition.ts';
import type { Facts } from '../../../values/facts.ts';
import { type Word, joinWords, plainWord, withCondition, wordsOf } from '../../../values/lists.ts';
import { narrow } from '../../../values/narrow.ts';
import { hasSemicolon, splitWords } from '../../../values/split.ts';
import { type Text, type Value, choice, firstUnknown, probably, unknown } from '../../../values/value.ts';

/** Each optional argument before a position doubles the ways to count up to it. */
const MAX_OPTIONAL_BEFORE = 6;

/** The arguments that a command receives, once unquoted ones are split. */
export class ArgumentList {
  /** How many leading arguments are certainly there, and one each. */
  readonly certain: number;
  /** What has been worked out about the arguments that are not certain. */
  private tally: Tally | undefined = undefined;

  constructor(
    readonly texts: readonly Text[],
    /** The arguments with their conditions. Given only if some are optional or spread. */
    private readonly uncertain?: readonly Word[],
    /** The written argument that each comes from. Undefined if they are the written ones. */
    private readonly origins?: readonly (number | undefined)[],
  ) {
    this.certain = uncertain ? uncertain.findIndex(isUncertain) : texts.length;
  }

  static expand(written: readonly Argument[], values: readonly Text[], facts: Facts): ArgumentList {
    let index = 0;
    while (index < values.length && staysWhole(written[index], values[index])) index++;
    if (index === values.length) return new ArgumentList(values);
    return ArgumentList.split(written, values, index, facts);
  }

  private static split(
    written: readonly Argument[],
    values: readonly Text[],
    first: number,
    facts: Facts,
  ): ArgumentList {
    let index = first;
    const texts = values.slice(0, index);
    const origins = texts.map((_, origin) => origin);
    let words: Word[] | undefined;
    for (; index < values.length; index++) {
      const value = values[index];
      if (staysWhole(written[index], value)) texts.push(value);
      else if (typeof value === 'string') for (const word of splitWords(value)) texts.push(word);
      else {
        words ??= texts.map(plainWord);
        for (const word of wordsOf(value)) {
          const when = facts.simplify(word.when);
          if (when !== false) texts[words.push(withCondition(word, when)) - 1] = word.text;
        }
      }
      while (words && words.length < texts.length) words.push(plainWord(texts[words.length]));
      while (origins.length < texts.length) origins.push(index);
    }
    return new ArgumentList(texts, words?.every(isCertain) ? undefined : words, origins);
  }

  /** Arguments that are written nowhere. */
  static given(texts: readonly Text[]): ArgumentList {
    return new ArgumentList(texts, undefined, []);
  }

  static ofWords(words: readonly Word[], origins: readonly (number | undefined)[] = []): ArgumentList {
    const texts = words.map((word) => word.text);
    return new ArgumentList(texts, words.every(isCertain) ? undefined : words, origins);
  }

  get isCertain(): boolean {
    return !this.uncertain;
  }

  originOf(index: number): number | undefined {
    return this.origins ? this.origins[index] : index;
  }

  words(from = 0, to?: number): readonly Word[] {
    return this.uncertain?.slice(from, to) ?? this.texts.slice(from, to).map(plainWord);
  }

  /** The arguments as they are on a path where more is known. */
  narrowed(facts: Facts): ArgumentList {
    const words: Word[] = [];
    const origins: (number | undefined)[] = [];
    this.words().forEach((word, index) => {
      const text = narrow(word.text, facts);
      for (const part of word.spread && text !== word.text
        ? wordsOf(text)
        : [{ text, when: true, spread: word.spread }]) {
        const when = facts.simplify(and(word.when, part.when));
        if (when !== false) origins[words.push(withCondition(part, when)) - 1] = this.originOf(index);
      }
    });
    return ArgumentList.ofWords(words, origins);
  }

  /** The arguments after the first `count`. */
  dropping(count: number): ArgumentList {
    const words = this.words(count);
    const origins = words.map((_, index) => this.originOf(index + count));
    return ArgumentList.ofWords(words, origins);
  }

  /** The arguments with a known text in place of the first. */
  withFirst(text: string): ArgumentList {
    const words = [plainWord(text), ...this.words(1)];
    return ArgumentList.ofWords(
      words,
      words.map((_, index) => this.originOf(index)),
    );
  }

  /** The arguments from `from` up to `to`, with semicolons between them. */
  joined(from: number, to = this.texts.length): Text {
    if (this.uncertain && to > this.certain) return joinWords(this.words(from, to));
    if (to - from === 1) return this.texts[from] ?? '';
    const texts = this.texts.slice(from, to);
    if (!texts.every((text) => typeof text === 'string')) return joinWords(this.words(from, to));
    return texts.join(';');
  }

  /** The number of arguments, as ARGC holds it. The first `named` ones are left out, as in ARGNC. */
  count(named = 0): Text {
    if (!this.uncertain) return String(this.texts.length - named);
    const open = this.uncertain.filter(isUncertain);
    if (open.length > 3 || open.some((word) => word.spread)) return unknown(this.originAt(0), 'word');
    const from = (index: number, count: number): Text =>
      index === open.length
        ? String(count)
        : choice(open[index].when, from(index + 1, count + 1), from(index + 1, count));
    return from(0, this.texts.length - open.length - named);
  }

  /** The argument at a position as CMake counts them. Not set if there are too few. */
  at(position: number): Value {
    if (position < this.certain || !this.uncertain) return this.texts[position] ?? null;
    const words = this.uncertain;
    const single = (index: number): Value | undefined =>
      words[index]?.spread ? undefined : (words[index]?.text ?? null);
    const tally = this.tallied();
    const found = position < tally.uncountable ? this.counted(position, single) : undefined;
    if (found !== undefined) return found;
    tally.uncountable = Math.min(tally.uncountable, position);
    const text = probably(this.texts[position] ?? '', this.originAt(position));
    return position < tally.least ? text : choice(atomDependingOn(text.origin), text, null);
  }

  /** The arguments from a position on, as CMake counts them. */
  from(position: number): Text {
    if (position <= this.certain || !this.uncertain) return this.joined(position);
    return this.counted(position, (index) => this.joined(index)) ?? unknown(this.originAt(this.certain));
  }

  /** What `found` gives for the index in `texts` that has `position` arguments before it, over the optional ones. */
  private counted(position: number, found: (index: number) => Text | undefined): Text | undefined;
  private counted(position: number, found: (index: number) => Value | undefined): Value | undefined;
  private counted(position: number, found: (index: number) => Value | undefined): Value | undefined {
    const words = this.uncertain!;
    const walk = (index: number, left: number, optional: number): Value | undefined => {
      if (index >= words.length || (left === 0 && words[index].when === true)) return found(index);
      const { when, spread } = words[index];
      if (optional > MAX_OPTIONAL_BEFORE || (spread && left > 0)) return undefined;
      if (when === true) return walk(index + 1, left - 1, optional);
      const present = left === 0 ? found(index) : walk(index + 1, left - 1, optional + 1);
      const absent = present === undefined ? undefined : walk(index + 1, left, optional + 1);
      return present === undefined || absent === undefined ? undefined : choice(when, present, absent);
    };
    return walk(this.certain, position - this.certain, 0);
  }

  private originAt(position: number): string {
    return firstUnknown(this.texts[position] ?? '')?.origin ?? this.tallied().cause;
  }

  private tallied(): Tally {
    return (this.tally ??= {
      cause:
        this.texts.slice(this.certain).map(firstUnknown).find(Boolean)?.origin ??
        'depends on which arguments are given',
      least: this.words().filter(({ when }) => when === true).length,
      uncountable: Infinity,
    });
  }
}

interface Tally {
  /** Why positions are not certain. */
  readonly cause: string;
  /** How many arguments there are at least. */
  readonly least: number;
  /** From this position on, there have turned out to be too many ways to count. */
  uncountable: number;
}

function isUncertain(word: Word): boolean {
  return !isCertain(word);
}

function isCertain(word: Word): boolean {
  return word.when === true && !word.spread;
}

export function staysWhole(argument: Argument, value: Text): boolean {
  return argument.delimiter !== 'unquoted' || (typeof value === 'string' && value !== '' && !hasSemicolon(value));
}
