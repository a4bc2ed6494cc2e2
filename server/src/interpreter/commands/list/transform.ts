import { wholeInteger } from '../../../text/ascii.ts';
import { append, derived, rewrite, strip, whole } from '../../../text/rewriting.ts';
import { type Condition, and } from '../../../values/condition.ts';
import { type Element, withText } from '../../../values/lists.ts';
import { type Text, choice, concat, isDefined, keyOf } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { checkSize, chosen, rejectArgument } from '../checks.ts';
import { Search, forgetMatches } from '../matches.ts';
import { GENEX_STRIP, TO_LOWER, TO_UPPER } from '../string/conversions.ts';
import { regexReplacer } from '../string/regex.ts';
import { approximateCallbacks, callbackAfter, isYes } from './callbacks.ts';
import { matcherFor } from './changing.ts';
import { elementOf, joinElements, outOfRange, readElements, textOf } from './elements.ts';

export const TRANSFORM: Handler = {
  arity: [3],
  outputs: (words) => [outputIndex(words)],
  run: transform,
  approximate(call) {
    call.get(1);
    approximateCallbacks(call);
    if (call.texts[2] === 'REPLACE') forgetMatches(call);
    call.set(outputIndex(call.texts), call.unknown());
  },
};

interface Action {
  readonly operands: number;
  /** `when` tells on which paths the element is there and is selected. */
  readonly prepare: (call: Call) => {
    readonly apply: (element: Text, when: Condition) => Text;
    readonly search?: Search;
  };
  /** Applies the action to an unknown sublist, keeping what can still be known of it. */
  readonly onRun?: (call: Call, rest: Text) => Text;
}

const ACTIONS: Readonly<Record<string, Action>> = {
  APPEND: {
    operands: 1,
    prepare: (call) => ({ apply: (element) => append(element, call.text(3)) }),
    onRun: (call, rest) => concat([rest, call.text(3)]),
  },
  PREPEND: {
    operands: 1,
    prepare: (call) => ({ apply: (element) => append(call.text(3), element) }),
    onRun: (call, rest) => concat([call.text(3), rest]),
  },
  TOUPPER: { operands: 0, prepare: () => ({ apply: (element) => rewrite(element, TO_UPPER) }) },
  TOLOWER: { operands: 0, prepare: () => ({ apply: (element) => rewrite(element, TO_LOWER) }) },
  STRIP: { operands: 0, prepare: () => ({ apply: strip }) },
  GENEX_STRIP: { operands: 0, prepare: () => ({ apply: (element) => whole(element, GENEX_STRIP) }) },
  REPLACE: {
    operands: 2,
    prepare(call) {
      const search = new Search(call, call.word(3), 3);
      const replacement = {
        name: `regex ${keyOf(call.word(3))} ${keyOf(call.word(4))}`,
        apply: regexReplacer(call, search, 4),
      };
      return { apply: (element) => whole(element, replacement), search };
    },
  },
  APPLY: {
    operands: 1,
    prepare(call) {
      const callback = callbackAfter(call, 2);
      return { apply: (element, when) => callback([element], when) };
    },
  },
};

/** Which elements are transformed. `numbers` are the indices of AT, or the start, stop and step of FOR. */
interface Selector {
  readonly keyword: 'AT' | 'FOR' | 'REGEX' | 'PREDICATE';
  readonly argument: number;
  readonly numbers: readonly number[];
}

function transform(call: Call): void {
  const action = chosen(call, 2, ACTIONS);
  if (!call.has(2 + action.operands)) {
    call.fail(`${call.word(2)} must be followed by ${action.operands === 1 ? 'a value' : 'two values'}.`, 2);
  }
  const { selector, output } = readOptions(call, 3 + action.operands);
  const matches = selector && testOf(call, selector);
  const value = output === 1 ? call.getForUpdate(1) : call.get(1);
  const positions = selector && !matches;
  if (value === null || (positions && !call.decide(isDefined(value)))) return call.set(output, '');
  const elements = readElements(call, positions ? call.known(value) : value).slice();

  const { apply, search } = action.prepare(call);
  let size = 0;
  const changed = (element: Element): Element => {
    if (typeof element !== 'string' && element.spread) {
      if (action === ACTIONS.APPLY || selector?.keyword === 'PREDICATE') call.undecidable();
      const rest = derived(`transform ${keyOf(call.list(2))}`, element.text);
      return withText(element, action.onRun && !selector ? action.onRun(call, rest) : rest);
    }
    const old = textOf(element);
    const when = typeof element === 'string' || element.when;
    const selected = matches?.(old, when) ?? true;
    const applies = and(when, selected);
    const text = applies === false ? old : choice(selected, apply(old, applies), old);
    if (typeof text === 'string') checkSize(call, (size += text.length));
    if (typeof text === 'string' && typeof element === 'string') return text;
    return elementOf({ text, when, spread: false });
  };
  if (positions)
    for (const at of selectedPositions(call, selector, elements.length)) elements[at] = changed(elements[at]);
  const result = joinElements(call, positions ? elements : elements.map(changed));
  if (search && typeof value !== 'string' && !positions) forgetMatches(call);
  else if (search?.hasMatched) search.store();
  call.set(output, result);
}

/** Undefined for a selector that goes by position. */
function testOf(call: Call, { keyword, argument }: Selector): ((text: Text, when: Condition) => Condition) | undefined {
  if (keyword !== 'PREDICATE') return keyword === 'REGEX' ? matcherFor(call, argument + 1) : undefined;
  const predicate = callbackAfter(call, argument);
  return (text, when) => isYes(predicate([text], when));
}

function readOptions(call: Call, from: number): { selector: Selector | undefined; output: number } {
  let selector: Selector | undefined;
  let output = 1;
  for (let index = from; call.has(index);) {
    const argument = index++;
    const keyword = call.word(argument);
    const numbers: number[] = [];
    if (keyword === 'AT' || keyword === 'FOR') {
      for (; call.has(index) && (keyword === 'AT' || numbers.length < 3); index++) {
        const number = wholeInteger(call.word(index));
        if (number === undefined) break;
        numbers.push(number);
      }
      if (keyword === 'AT' && numbers.length < 1) call.fail('AT must be followed by an index.', argument);
      if (keyword === 'FOR' && numbers.length < 2) call.fail('FOR must be followed by two indices.', argument);
      if (keyword === 'FOR' && numbers[2] <= 0) call.fail('The step of FOR must be 1 or more.', argument + 3);
    } else if (!['REGEX', 'PREDICATE', 'OUTPUT_VARIABLE'].includes(keyword)) rejectArgument(call, argument);
    else if (!call.has(index++)) call.fail(`${keyword} must be followed by a value.`, argument);

    if (keyword === 'OUTPUT_VARIABLE') output = argument + 1;
    else if (selector)
      call.fail(`${keyword} cannot be used after ${selector.keyword}: only one selector is allowed.`, argument);
    else selector = { keyword: keyword as Selector['keyword'], argument, numbers };
  }
  return { selector, output };
}

/** The positions that AT or FOR selects. An index that AT repeats is transformed twice. */
function selectedPositions(call: Call, { keyword, argument, numbers }: Selector, length: number): number[] {
  const position = (index: number, nth: number): number =>
    index >= -length && index < length
      ? (index + length) % length
      : outOfRange(call, index, length, argument + 1 + nth);
  if (keyword === 'AT') return numbers.map(position);
  const [[start, stop], step = 1] = [numbers.slice(0, 2).map(position), numbers.at(2)];
  if (start > stop) call.fail(`FOR starts at ${start}, after its end at ${stop}.`, argument + 1);
  return Array.from({ length: Math.floor((stop - start) / step) + 1 }, (_, nth) => start + nth * step);
}

function outputIndex(words: readonly Text[]): number {
  const keyword = words.lastIndexOf('OUTPUT_VARIABLE', -2);
  return keyword > 2 ? keyword + 1 : 1;
}
