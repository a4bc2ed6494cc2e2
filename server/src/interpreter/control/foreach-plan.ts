/** What the arguments of a foreach() say about its iterations. */
import { decimal } from '../../text/ascii.ts';
import { type Condition, atomDependingOn } from '../../values/condition.ts';
import { type Element, type Word, anyOf, elementsOf, wordOf } from '../../values/lists.ts';
import { splitList } from '../../values/split.ts';
import { type Text, type Value, asText } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';

export interface Plan {
  /** The loop variables, each with the argument that names it. */
  readonly variables: readonly { readonly name: string; readonly argument: number | undefined }[];
  readonly count: number;
  /** Whether there is an iteration at all. */
  readonly runs: Condition;
  /** The iteration at an index: a text or a word for a loop with one variable, or a value for each. */
  readonly at: (index: number) => string | Word | readonly Value[];
}

export function planOf(call: RunningCall): Plan {
  const keyword = call.texts.indexOf('IN');
  if (keyword < 0 && call.texts[1] === 'RANGE') return rangePlan(call);
  if (keyword < 0) return wordsPlan(call, wordsFrom(call, 1));
  if (call.texts[keyword + 1] === 'ZIP_LISTS') return zipPlan(call, keyword);
  if (keyword !== 1 && call.has(keyword + 1)) call.fail('foreach(IN) with LISTS or ITEMS takes one loop variable.');
  let mode: Text | undefined;
  const elements: Element[] = [];
  for (let index = keyword + 1; index < call.texts.length; index++) {
    const text = call.texts[index];
    if (text === 'LISTS' || text === 'ITEMS') mode = text;
    else if (text === 'ZIP_LISTS') call.fail('ZIP_LISTS cannot follow LISTS or ITEMS.', index);
    else if (mode === 'ITEMS') elements.push(call.rest(index, index + 1)[0]);
    else if (mode === undefined)
      call.fail(`foreach(IN) expects LISTS, ITEMS or ZIP_LISTS, not "${call.word(index)}".`, index);
    else if (call.decide(call.rest(index, index + 1)[0].when))
      for (const element of listed(asText(call.get(index)))) elements.push(element);
  }
  return wordsPlan(call, elements);
}

function wordsFrom(call: RunningCall, from: number): readonly Element[] {
  const texts = call.texts.slice(from);
  return call.args.isCertain && texts.every((text) => typeof text === 'string') ? texts : call.rest(from);
}

function listed(text: Text): readonly Element[] {
  return typeof text === 'string' ? splitList(text) : elementsOf(text);
}

function wordsPlan(call: RunningCall, words: readonly Element[]): Plan {
  const runs = typeof words[0] === 'string' || anyOf(words.map(wordOf));
  return { variables: variablesOf(call, 1), count: words.length, runs, at: (index) => words[index] };
}

function rangePlan(call: RunningCall): Plan {
  const numbers = call.words(2).map((word, offset) => {
    const number = parseInt(word, 10);
    return Math.abs(number) < 2 ** 31 ? number : call.fail(`RANGE takes integers, not "${word}".`, offset + 2);
  });
  const [start = 0, stop = 0, given = 0] = numbers.length > 3 ? [] : numbers.length === 1 ? [0, ...numbers] : numbers;
  const step = given || (start > stop ? -1 : 1);
  if ((stop - start) * step < 0) call.fail(`A RANGE from ${start} cannot reach ${stop} in steps of ${step}.`);
  const count = Math.floor((stop - start) / step) + 1;
  return { variables: variablesOf(call, 1), count, runs: true, at: (index) => decimal(start + index * step) };
}

function zipPlan(call: RunningCall, keyword: number): Plan {
  const names = call.words(keyword + 2);
  if (names.some((name) => /^(?:LISTS|ITEMS|ZIP_LISTS)$/.test(name))) call.fail('ZIP_LISTS takes only names of lists.');
  if (keyword > 1 && keyword !== names.length)
    call.fail(`${keyword} loop variables need as many lists, not ${names.length}.`);
  const lists = names.map((_, offset) => listed(asText(call.get(keyword + 2 + offset))).map(wordOf));
  const texts = lists.map((words) =>
    words.filter(({ when }) => call.decide(when)).map(({ text, spread }) => (spread ? call.known(text) : text)),
  );
  const count = Math.max(0, ...texts.map((list) => list.length));
  return {
    variables: zipVariables(call, keyword),
    count,
    runs: count > 0,
    at: (index) => texts.map((list) => list[index] ?? null),
  };
}

function zipVariables(call: RunningCall, keyword: number): Plan['variables'] {
  if (keyword !== 1) return variablesOf(call, keyword);
  return call.texts.slice(keyword + 2).map((_, index) => ({ name: `${call.word(0)}_${index}`, argument: undefined }));
}

export function unknownPlan(call: RunningCall): Plan {
  const keyword = call.texts.indexOf('IN');
  const named = call.attempt(() =>
    call.texts[keyword + 1] === 'ZIP_LISTS' ? zipVariables(call, keyword) : variablesOf(call, 1),
  );
  const text = call.unknown();
  const word = { text, when: call.texts[1] === 'RANGE' || atomDependingOn(text.origin), spread: true };
  return { variables: named ?? [], count: 1, runs: word.when, at: () => word };
}

function variablesOf(call: RunningCall, count: number): Plan['variables'] {
  if (count === 1) return [{ name: call.word(0), argument: call.placeOf(0) }];
  return call.words(0, count).map((name, index) => ({ name, argument: call.placeOf(index) }));
}
