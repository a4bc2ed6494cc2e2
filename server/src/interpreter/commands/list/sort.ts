import { compareUnits, lowerCase } from '../../../text/ascii.ts';
import { fileNameOf } from '../../../text/paths.ts';
import { compareNaturally } from '../../../text/versions.ts';
import { fromByteString, isAscii, toByteString } from '../../../values/bytes.ts';
import { wordOf } from '../../../values/lists.ts';
import type { Call } from '../../machine/call.ts';
import { oneOf } from '../checks.ts';
import { type Callback, callbackAfter, isYes } from './callbacks.ts';
import { areKnown, textOf, updateList } from './elements.ts';

export function sort(call: Call): void {
  const { options, comparator } = readOptions(call);
  const [method, direction] = [options.get('COMPARE'), options.get('ORDER') === 'DESCENDING' ? -1 : 1];
  const compare = comparator ? orderBy(call, comparator) : method === 'NATURAL' ? compareNaturally : compareUnits;
  const sortKey = (text: string): string => {
    const part = method === 'FILE_BASENAME' ? fileNameOf(text, call.configuration.platform) : text;
    return toByteString(options.get('CASE') === 'INSENSITIVE' ? lowerCase(part) : part);
  };
  updateList(call, (elements) => {
    if (elements.length === 1 && !wordOf(elements[0]).spread) return elements;
    call.spend(elements.length >> 1);
    if (!comparator && options.size === 0 && areKnown(elements) && elements.every(isAscii)) return elements.toSorted();
    const keyed = elements.map((element) => ({ element, key: sortKey(call.known(textOf(element))) }));
    keyed.sort((a, b) => direction * compare(a.key, b.key));
    const isTie = (a: string, b: string): boolean => (comparator ? compare(a, b) === 0 : a === b);
    const hasTie = keyed
      .slice(1)
      .some(({ key, element }, at) => textOf(element) !== textOf(keyed[at].element) && isTie(key, keyed[at].key));
    const stable = call.configuration.platform === 'macOS' ? MAX_STABLE_LENGTH_ON_MACOS : MAX_STABLE_LENGTH;
    if (hasTie && keyed.length > stable) call.undecidable('list(SORT) of elements that compare equal');
    // How often the comparator is called is up to the C++ library.
    if (comparator) call.doubtOutputsOf(call.word(call.texts.indexOf('COMPARATOR', 2) + 1));
    return keyed.map(({ element }) => element);
  });
}

function orderBy(call: Call, comparator: Callback): (a: string, b: string) => number {
  const precedes = (...keys: string[]): boolean => {
    const answer = isYes(comparator(keys.map(fromByteString)));
    return typeof answer === 'boolean' ? answer : call.undecidable();
  };
  return (a, b) => {
    const [before, after] = [precedes(a, b), precedes(b, a)];
    // CMake stops if it happens to compare such a pair.
    if (before && after) call.undecidable('a COMPARATOR that puts each of two elements first');
    return Number(after) - Number(before);
  };
}

/** C++ libraries sort up to this many elements stably. In a longer list, the order of equal elements is unspecified. */
const MAX_STABLE_LENGTH = 16;
const MAX_STABLE_LENGTH_ON_MACOS = 2;

const OPTIONS = {
  COMPARE: ['STRING', 'FILE_BASENAME', 'NATURAL'],
  CASE: ['SENSITIVE', 'INSENSITIVE'],
  ORDER: ['ASCENDING', 'DESCENDING'],
};

function readOptions(call: Call): { options: Map<keyof typeof OPTIONS, string>; comparator: Callback | undefined } {
  const options = new Map<keyof typeof OPTIONS, string>();
  let comparator: Callback | undefined;
  for (let index = 2; call.has(index); index += 2) {
    const option = oneOf(call, index, ['COMPARE', 'COMPARATOR', 'CASE', 'ORDER']);
    if (option === 'COMPARATOR' ? comparator : options.has(option)) call.fail(`${option} is given twice.`, index);
    if (option === 'COMPARATOR') comparator = callbackAfter(call, index);
    else options.set(option, oneOf(call, index + 1, OPTIONS[option]));
  }
  if (comparator && options.has('COMPARE')) call.fail('COMPARE and COMPARATOR cannot be used together.');
  return { options, comparator };
}
