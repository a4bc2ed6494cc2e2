/** The subcommands of list() that leave the list as it is. */
import { holds } from '../../../text/questions.ts';
import { derived, glueWords, whole } from '../../../text/rewriting.ts';
import { atom } from '../../../values/condition.ts';
import { type Word, joinWords, plainWord, wordOf } from '../../../values/lists.ts';
import { splitList } from '../../../values/split.ts';
import { type Text, asText, choice, isDefined, isFilled, isKnown, keyOf, list } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { checkSize } from '../checks.ts';
import {
  anyHolds,
  areKnown,
  indexArgument,
  joinElements,
  knownElements,
  outOfRange,
  positionOf,
  readElements,
  requirePosition,
  textOf,
} from './elements.ts';

export function length(call: Call): void {
  const text = asText(call.get(1));
  if (typeof text === 'string') return call.set(2, String(knownElements(call, text).length));
  const elements = readElements(call, text).map(wordOf);
  const count = countOf(elements, elements.length, `length ${keyOf(text)}`);
  call.set(2, count ?? choice(isFilled(text), derived('length', text, 'word'), '0'));
}

export function get(call: Call): void {
  const output = call.count - 1;
  const value = call.get(1);
  if (value === null || !call.decide(isDefined(value))) return call.set(output, 'NOTFOUND');
  if (typeof value === 'string' && output === 3) {
    const known = knownElements(call, value);
    const index = indexArgument(call, 2);
    return call.set(
      output,
      known[index < 0 ? known.length + index : index] ?? outOfRange(call, index, known.length, 2),
    );
  }
  const elements = readElements(call, value);
  const picked: Text[] = [];
  let size = 0;
  for (let argument = 2; argument < output; argument++) {
    call.spend(elements.length >> 7);
    const text = textOf(elements[requirePosition(call, elements, indexArgument(call, argument), argument)]);
    checkSize(call, (size += typeof text === 'string' ? text.length : 0));
    picked.push(text);
  }
  call.set(output, joinWords(picked.map(plainWord)));
}

export function find(call: Call): void {
  const text = asText(call.get(1));
  const sought = call.text(2);
  if (typeof text === 'string' && typeof sought === 'string') {
    const known = knownElements(call, text);
    call.spend(known.length >> 8);
    return call.set(3, String(known.indexOf(sought)));
  }
  const elements = readElements(call, text).map(wordOf);
  const candidates = elements.flatMap((element, position) => {
    const found = holds(element, sought);
    return found === false ? [] : [{ position, found }];
  });
  const name = `find ${keyOf(sought)} ${keyOf(text)}`;
  const unknownIndex = derived(name, isKnown(sought) ? text : sought, 'word');
  if (candidates.length > MAX_ALTERNATIVES) return call.set(3, choice(anyHolds(elements, sought), unknownIndex, '-1'));
  const index = candidates.reduceRight<Text>((later, { position, found }) => {
    const here = elements[position].spread ? undefined : countOf(elements, position, `${name} ${position}`);
    return choice(found, here ?? unknownIndex, later);
  }, '-1');
  call.set(3, index);
}

export function join(call: Call): void {
  const text = asText(call.get(1));
  const glue = call.text(2);
  const elements = readElements(call, text);
  if (typeof glue !== 'string') return call.set(3, glueWords(elements.map(wordOf), glue));
  checkSize(call, (elements.length - 1) * glue.length);
  call.spend(elements.length >> 4);
  if (areKnown(elements)) return call.set(3, elements.join(glue));
  const joined = (element: Word): Word => {
    const apply = (known: string): string => splitList(known).join(glue);
    const inner = whole(element.text, { name: `join ${keyOf(glue)}`, apply });
    return { text: inner, when: element.when, spread: false };
  };
  const single = elements.map(wordOf).map((element) => (element.spread && glue !== ';' ? joined(element) : element));
  call.set(3, glueWords(single, glue));
}

export function sublist(call: Call): void {
  const value = call.get(1);
  if (!call.decide(isFilled(value))) return call.set(4, '');
  const elements = readElements(call, value);
  const begin = indexArgument(call, 2);
  const count = indexArgument(call, 3);
  if (begin < 0) call.fail(`A sublist cannot begin at the negative index ${begin}.`, 2);
  if (count < -1) call.fail(`The length of a sublist must be -1 or more, not ${count}.`, 3);
  const start = requirePosition(call, elements, begin, 2);
  if (count === 0) return call.set(4, '');
  const last = count < 0 ? undefined : positionOf(call, elements, begin + count - 1);
  call.set(4, joinElements(call, elements.slice(start, last === undefined ? last : last + 1)));
}

/** An exact count doubles in size with each optional element, so it is kept for only this many. */
const MAX_EXACT_OPTIONS = 4;
/** A count with more alternatives than this becomes unknown, since conditions on it could not be decided anyway. */
const MAX_ALTERNATIVES = 44;

/** How many of the first `end` elements are there. With many optional ones, only the range of counts is kept. */
function countOf(elements: readonly Word[], end: number, name: string): Text | undefined {
  const counted = elements.slice(0, end);
  const options = counted.map(({ when }) => when).filter((when) => when !== true);
  if (options.length > MAX_ALTERNATIVES || counted.some(({ spread }) => spread)) return undefined;
  const least = end - options.length;
  if (options.length <= MAX_EXACT_OPTIONS) {
    const marks = list(options.map((when) => ({ text: 'x', when })));
    return whole(marks, { name, apply: (present) => String(least + splitList(present).length) });
  }
  return options.reduce<Text>((fewer, _, extra) => {
    const count = String(least + extra + 1);
    return choice(atom(`${name} = ${count}`, `${extra + 1} of the optional items are there`), count, fewer);
  }, String(least));
}
