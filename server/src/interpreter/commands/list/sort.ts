import { compareUnits, lowerCase } from '../../../text/ascii.ts';
import { fileNameOf } from '../../../text/paths.ts';
import { compareNaturally } from '../../../text/versions.ts';
import { isAscii, toByteString } from '../../../values/bytes.ts';
import { wordOf } from '../../../values/lists.ts';
import type { Call } from '../../machine/call.ts';
import { oneOf } from '../checks.ts';
import { areKnown, textOf, updateList } from './elements.ts';

export function sort(call: Call): void {
  const options = readOptions(call);
  const [method, direction] = [options.get('COMPARE'), options.get('ORDER') === 'DESCENDING' ? -1 : 1];
  const compare = method === 'NATURAL' ? compareNaturally : compareUnits;
  const sortKey = (text: string): string => {
    const part = method === 'FILE_BASENAME' ? fileNameOf(text, call.configuration.platform) : text;
    return toByteString(options.get('CASE') === 'INSENSITIVE' ? lowerCase(part) : part);
  };
  updateList(call, (elements) => {
    if (elements.length === 1 && !wordOf(elements[0]).spread) return elements;
    call.spend(elements.length >> 1);
    if (options.size === 0 && areKnown(elements) && elements.every(isAscii)) return elements.toSorted();
    const keyed = elements.map((element) => ({ element, key: sortKey(call.known(textOf(element))) }));
    keyed.sort((a, b) => direction * compare(a.key, b.key));
    const hasTie = keyed.some(
      ({ key, element }, index) =>
        key === keyed[index + 1]?.key && textOf(element) !== textOf(keyed[index + 1].element),
    );
    const stable = call.configuration.platform === 'macOS' ? MAX_STABLE_LENGTH_ON_MACOS : MAX_STABLE_LENGTH;
    if (hasTie && keyed.length > stable) call.undecidable('list(SORT) of elements that compare equal');
    return keyed.map(({ element }) => element);
  });
}

/** C++ libraries sort up to this many elements stably. In a longer list, the order of equal elements is unspecified. */
const MAX_STABLE_LENGTH = 16;
const MAX_STABLE_LENGTH_ON_MACOS = 2;

const OPTIONS = {
  COMPARE: ['STRING', 'FILE_BASENAME', 'NATURAL'],
  CASE: ['SENSITIVE', 'INSENSITIVE'],
  ORDER: ['ASCENDING', 'DESCENDING'],
};

function readOptions(call: Call): Map<keyof typeof OPTIONS, string> {
  const options = new Map<keyof typeof OPTIONS, string>();
  for (let index = 2; call.has(index); index += 2) {
    const option = oneOf(call, index, ['COMPARE', 'CASE', 'ORDER']);
    if (options.has(option)) call.fail(`${option} is given twice.`, index);
    options.set(option, oneOf(call, index + 1, OPTIONS[option]));
  }
  return options;
}
