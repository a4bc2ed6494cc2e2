/** The generator expressions that work on lists. */
import { isAtLeast } from '../../analysis/configuration.ts';
import { compareUnits, lowerCase, stripEnd, stripStart, upperCase } from '../../text/ascii.ts';
import { fileNameOf } from '../../text/paths.ts';
import { holds } from '../../text/questions.ts';
import { glueWords } from '../../text/rewriting.ts';
import { compareNaturally } from '../../text/versions.ts';
import { toByteString } from '../../values/bytes.ts';
import { junction } from '../../values/condition.ts';
import { elementsOf, wordsOf } from '../../values/lists.ts';
import { splitList, splitWords } from '../../values/split.ts';
import {
  type Invocation,
  type Operator,
  type OperatorTable,
  asDigit,
  integerOf,
  onWords,
  oneOf,
  unknowable,
} from './invocation.ts';
import { firstMatch, replaceMatches } from './regex.ts';

export const LIST_OPERATIONS: OperatorTable = {
  LENGTH: onWords([1, 1], ([list]) => splitList(list).length),
  FIND: onWords([2, 2], ([list, item]) => splitList(list).indexOf(item)),
  JOIN: onWords([2, 2], ([list, glue]) => splitList(list).join(glue)),
  GET: onList([2, Infinity], (list, indices, call) => positionsOf(call, list, indices).map((index) => list[index])),
  SUBLIST: onList([3, 3], (list, numbers, call) => {
    if (list.length === 0) return list;
    const [start, length] = numbers.map((number) => integerOf(call, number));
    if (start < 0 || start >= list.length || length < -1) call.fail(`The range of $<${call.name}> is not in the list.`);
    return list.slice(start, length < 0 ? undefined : start + length);
  }),
  APPEND: onWords([2, Infinity], ([list, ...items]) => (list === '' ? items : [list, ...items]).join(';')),
  PREPEND: onWords([2, Infinity], ([list, ...items]) => (list === '' ? items : [...items, list]).join(';')),
  INSERT: onList([3, Infinity], (list, [index, ...items], call) => {
    const position = integerOf(call, index) === list.length ? list.length : positionsOf(call, list, [index])[0];
    return list.toSpliced(position, 0, ...items);
  }),
  POP_BACK: onList([1, 1], (list) => list.slice(0, -1)),
  POP_FRONT: onList([1, 1], (list) => list.slice(1)),
  REMOVE_ITEM: onList([2, Infinity], (list, items) => {
    const removed = new Set(items.flatMap(splitWords));
    return list.filter((item) => !removed.has(item));
  }),
  REMOVE_AT: onList([2, Infinity], (list, indices, call) => {
    const removed = new Set(positionsOf(call, list, indices));
    return list.filter((_, index) => !removed.has(index));
  }),
  REMOVE_DUPLICATES: onList([1, 1], (list) => [...new Set(list)]),
  REVERSE: onList([1, 1], (list) => list.toReversed()),
  FILTER: withBodies([3, 4], filter),
  TRANSFORM: withBodies([2, Infinity], transform),
  SORT: withBodies([1, Infinity], sort),
};

export const LIST_OPERATORS: OperatorTable = {
  // Anywhere but among any number of parameters, CMake leaves marks of its own in the result.
  ARGS: { ...unknowable([1, Infinity]), since: '4.5' },
  LIST: { arity: [2, Infinity], since: '3.27', evaluate: (call) => call.subcommand(LIST_OPERATIONS) },
  FILTER: onList([3, 3], filter),
  _0: boundOperand(0),
  _1: boundOperand(1),
  REMOVE_DUPLICATES: LIST_OPERATIONS.REMOVE_DUPLICATES,
  JOIN: { arity: [2, 2], keepsCommas: true, evaluate: (call) => glueWords(wordsOf(call.text(0)), call.text(1)) },
  IN_LIST: {
    arity: [2, 2],
    evaluate(call) {
      const [item, list] = call.texts();
      if (item === '') {
        const { system, directory } = call.context;
        return asDigit(call.decide(system.build.policy(directory, 85)) && call.known(list).split(';').includes(''));
      }
      const places = elementsOf(list).map((element) => holds(element, item));
      return asDigit(junction('or', places));
    },
  },
};

/** An operation from a list and further parameters to another list. */
function onList(
  arity: Operator['arity'],
  change: (list: readonly string[], operands: readonly string[], call: Invocation) => readonly string[],
): Operator {
  return onWords(arity, ([list, ...operands], call) => change(splitList(list), operands, call).join(';'));
}

/** Like `onList`, but an operand that is a body is not evaluated: it is given as the number of its parameter. */
function withBodies(arity: Operator['arity'], change: Parameters<typeof onList>[1]): Operator {
  return {
    arity,
    evaluate(call) {
      const hasBodies = isAtLeast(call.context.system.build.configuration, '4.5');
      const operands: string[] = [];
      for (let index = 1; index < call.count; index++) {
        const isBody = hasBodies && /^(?:APPLY|PREDICATE|COMPARATOR)$/.test(operands.at(-1) ?? '');
        operands.push(isBody ? String(index) : call.word(index));
      }
      return change(splitList(call.word(0)), operands, call).join(';');
    },
  };
}

function boundOperand(index: number): Operator {
  const evaluate = (call: Invocation): string =>
    call.context.operands?.[index] ??
    call.fail(`$<${call.name}> can only stand in the body of an operation on a list.`);
  return { arity: [0, 0], since: '4.5', evaluate };
}

function holdsFor(call: Invocation, body: string, ...operands: string[]): boolean {
  return call.condition(call.body(Number(body), ...operands)) === true;
}

function filter(list: readonly string[], [mode, ...test]: readonly string[], call: Invocation): string[] {
  const includes = oneOf(call, mode, ['INCLUDE', 'EXCLUDE']) === 'INCLUDE';
  const [kind, operand] =
    test.length > 1 ? [oneOf(call, test[0], ['REGEX', 'PREDICATE']), test[1]] : ['REGEX', test[0]];
  const passes = (item: string): boolean =>
    kind === 'REGEX' ? firstMatch(call, operand, item) !== undefined : holdsFor(call, operand, item);
  return list.filter((item) => passes(item) === includes);
}

/** A negative index counts from the end. */
function positionsOf(call: Invocation, list: readonly string[], indices: readonly string[]): number[] {
  return indices.flatMap(splitWords).map((text) => {
    const index = integerOf(call, text);
    if (index >= -list.length && index < list.length) return index < 0 ? index + list.length : index;
    return call.fail(`The index ${index} is out of range for a list of length ${list.length}.`);
  });
}

interface Action {
  readonly operands: number;
  apply(item: string, operands: readonly string[], call: Invocation): string;
}

const ACTIONS: Readonly<Record<string, Action>> = {
  APPEND: { operands: 1, apply: (item, [text]) => item + text },
  PREPEND: { operands: 1, apply: (item, [text]) => text + item },
  APPLY: { operands: 1, apply: (item, [body], call) => call.body(Number(body), item) },
  TOLOWER: { operands: 0, apply: lowerCase },
  TOUPPER: { operands: 0, apply: upperCase },
  STRIP: { operands: 0, apply: (item) => stripStart(stripEnd(item)) },
  REPLACE: { operands: 2, apply: (item, [pattern, text], call) => replaceMatches(call, pattern, text, item) },
};

function transform(list: readonly string[], [name, ...rest]: readonly string[], call: Invocation): readonly string[] {
  if (list.length === 0) return list;
  const action = ACTIONS[oneOf(call, name, Object.keys(ACTIONS))];
  if (rest.length < action.operands) call.fail(`The action ${name} of $<${call.name}> needs more parameters.`);
  const result = [...list];
  for (const index of selected(call, list, rest.slice(action.operands))) {
    result[index] = action.apply(result[index], rest, call);
  }
  return result;
}

function selected(call: Invocation, list: readonly string[], [selector, ...operands]: readonly string[]): number[] {
  const all = [...list.keys()];
  if (selector === undefined) return all;
  const least = oneOf(call, selector, ['AT', 'FOR', 'REGEX', 'PREDICATE']) === 'FOR' ? 2 : 1;
  if (operands.length < least) call.fail(`The selector ${selector} of $<${call.name}> needs more parameters.`);
  if (selector === 'PREDICATE') return all.filter((index) => holdsFor(call, operands[0], list[index]));
  if (selector === 'AT') return positionsOf(call, list, operands);
  if (selector === 'REGEX') return all.filter((index) => firstMatch(call, operands[0], list[index]) !== undefined);
  const [start, stop] = positionsOf(call, list, operands.slice(0, 2));
  const step = integerOf(call, operands[2] ?? '1');
  if (step < 1 || start > stop) call.fail(`The selector FOR of $<${call.name}> must count upwards.`);
  return all.filter((index) => index >= start && index <= stop && (index - start) % step === 0);
}

const SORT_OPTIONS = [
  ...['STRING', 'FILE_BASENAME', 'NATURAL'].map((method) => `COMPARE:${method}`),
  ...['CASE:SENSITIVE', 'CASE:INSENSITIVE', 'ORDER:ASCENDING', 'ORDER:DESCENDING'],
];

function sort(list: readonly string[], given: readonly string[], call: Invocation): string[] {
  // The order that a comparator gives depends on the C++ library wherever it is not strict.
  if (given.includes('COMPARATOR')) call.undecidable(`$<${call.name}>`);
  const options = new Set(given.map((option) => oneOf(call, option, SORT_OPTIONS)));
  const compare = options.has('COMPARE:NATURAL') ? compareNaturally : compareUnits;
  const sortKey = (item: string): string => {
    const part = options.has('COMPARE:FILE_BASENAME') ? fileNameOf(item) : item;
    return toByteString(options.has('CASE:INSENSITIVE') ? lowerCase(part) : part);
  };
  // The order of different items that compare equal is left to the C++ library.
  if (new Set(list.map(sortKey)).size < new Set(list).size) call.undecidable(`$<${call.name}>`);
  const sorted = list.toSorted((a, b) => compare(sortKey(a), sortKey(b)));
  return options.has('ORDER:DESCENDING') ? sorted.reverse() : sorted;
}
