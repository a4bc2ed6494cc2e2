/** Splits texts that may be only partly known into list elements or flags, each with the condition for its presence. */
import { type Condition, and, not } from '../values/condition.ts';
import { Facts } from '../values/facts.ts';
import { byCases } from '../values/narrow.ts';
import { splitWords } from '../values/split.ts';
import { type Item, type Text, asText, concat, firstUnknown, knownPieces, unknown } from '../values/value.ts';

/** The elements of a list that are not empty. An element with an unknown part may stand for any number of them. */
export function elementsIn(text: Text): Item[] {
  return split(text, LIST);
}

/** The flags in a piece of a command line, with their quotes as they are. */
export function flagsIn(text: Text): Item[] {
  return split(text, COMMAND_LINE);
}

interface Notation {
  readonly separator: string;
  readonly split: (text: string) => readonly string[];
  /** Whether the text may keep a separator after it from separating. */
  readonly staysOpen: (text: string) => boolean;
}

const LIST: Notation = {
  separator: ';',
  split: splitWords,
  staysOpen: (text) => text.endsWith('\\') || text.split('[').length !== text.split(']').length,
};

const COMMAND_LINE: Notation = {
  separator: ' ',
  split: (text) => text.match(/(?:\\"|"(?:\\"|[^"])*"|'[^']*'|\S)+/g) ?? [],
  staysOpen: (text) => text.split('"').length % 2 === 0,
};

function split(text: Text, notation: Notation): Item[] {
  if (typeof text === 'string') return notation.split(text).map((word) => ({ text: word, when: true }));
  const under = (condition: Condition, part: Text): Item[] => onlyIf(condition, split(part, notation));
  if (text.kind === 'unknown') return [{ text, when: true }];
  if (text.kind === 'choice') {
    return [...under(text.condition, asText(text.then)), ...under(not(text.condition), asText(text.otherwise))];
  }
  if (!knownPieces(text).some(notation.staysOpen)) {
    if (text.kind === 'list' && notation === LIST) return text.items.flatMap((item) => under(item.when, item.text));
    const segments = text.kind === 'concat' ? segmentsOf(text.parts, notation.separator) : [];
    if (segments.length > 1) return segments.flatMap((segment) => split(segment, notation));
  }
  const cases = byCases<Item[]>(
    [text],
    ([leaf]) => (leaf === text ? [{ text, when: true }] : split(asText(leaf), notation)),
    (condition, then, otherwise) => [...onlyIf(condition, then), ...onlyIf(not(condition), otherwise)],
  );
  return cases ?? [{ text: unknown(firstUnknown(text)?.origin ?? 'too many alternatives'), when: true }];
}

function onlyIf(condition: Condition, items: Item[]): Item[] {
  if (condition === true) return items;
  const facts = Facts.NONE.assume(condition);
  return items
    .map(({ text, when }) => ({ text, when: and(condition, facts.simplify(when)) }))
    .filter(({ when }) => when !== false);
}

/** Cuts a concatenation wherever a word certainly ends. */
function segmentsOf(parts: readonly Text[], separator: string): Text[] {
  const pieces = parts.flatMap((part): Text[] => {
    if (typeof part !== 'string' || !part.includes(separator) || part.includes(`\\${separator}`)) return [part];
    const [start, end] = [part.indexOf(separator), part.lastIndexOf(separator) + 1];
    const isQuoted = /["'[]/.test(part.slice(0, start) + part.slice(end));
    return isQuoted ? [part] : [part.slice(0, start), part.slice(start, end), part.slice(end)].filter(Boolean);
  });
  const startsApart = edgesOf(pieces.toReversed(), (text) => text.startsWith(separator)).reverse();
  const endsApart = edgesOf(pieces, (text) => text.endsWith(separator) && !text.endsWith(`\\${separator}`));
  const segments: Text[][] = [];
  pieces.forEach((piece, index) => {
    if (index === 0 || startsApart[index] || endsApart[index - 1]) segments.push([]);
    segments[segments.length - 1].push(piece);
  });
  return segments.map(concat);
}

/** For each piece, whether the last one up to it that is not empty has a separator at its edge, in every case. */
function edgesOf(pieces: readonly Text[], hasSeparator: (text: string) => boolean): boolean[] {
  const isApart = (text: Text, ifEmpty: boolean): boolean => {
    if (typeof text === 'string') return text === '' ? ifEmpty : hasSeparator(text);
    return text.kind === 'choice' && isApart(asText(text.then), ifEmpty) && isApart(asText(text.otherwise), ifEmpty);
  };
  let apart = true;
  return pieces.map((piece) => (apart = isApart(piece, apart)));
}
