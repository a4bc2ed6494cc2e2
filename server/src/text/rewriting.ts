/** Text operations that keep what is known of a value: its choices, its optional items and its known parts. */
import { fromByteString, isAscii, toByteString } from '../values/bytes.ts';
import { type Condition, and, not, or } from '../values/condition.ts';
import { hashText } from '../values/hash.ts';
import { forkOn, join } from '../values/join.ts';
import { type Word, joinWords } from '../values/lists.ts';
import { byCases } from '../values/narrow.ts';
import {
  type Item,
  type Shape,
  type Text,
  type Unknown,
  asText,
  choice,
  concat,
  firstUnknown,
  isFilled,
  keyOf,
  mayHaveSemicolon,
  namedUnknown,
  originOf,
} from '../values/value.ts';
import { stripEnd, stripStart } from './ascii.ts';

export interface Rewrite {
  /** Identifies the operation together with its operands. */
  readonly name: string;
  readonly apply: (text: string) => string;
  /** The substring that the operation replaces. If there is none, it acts on each character by itself. */
  readonly sought?: string;
  /** What the operation preserves: `scalar` adds no semicolon, and `word` also never makes a text empty. */
  readonly keeps?: 'word' | 'scalar';
}

/** Applies an operation that can be done piece by piece. */
export function rewrite(text: Text, operation: Rewrite): Text {
  if (typeof text === 'string') return operation.apply(text);
  const { sought = '' } = operation;
  if (text.kind === 'choice') {
    const [then, otherwise] = [text.then, text.otherwise].map((branch) => rewrite(asText(branch), operation));
    return choice(text.condition, then, otherwise);
  }
  if (text.kind === 'list' && (sought === ';' || !sought.includes(';'))) {
    const items = text.items.map((item) => ({ text: rewrite(item.text, operation), when: item.when }));
    return joinWith(items, operation.apply(';'));
  }
  const segments = text.kind === 'concat' ? segmentsOf(text.parts, sought) : [text];
  return segments.length > 1 ? concat(segments.map((segment) => rewrite(segment, operation))) : whole(text, operation);
}

/** Applies an operation that needs the whole text, to each of its alternatives if they are few and known. */
export function whole(text: Text, operation: Rewrite): Text {
  if (typeof text === 'string') return operation.apply(text);
  const exact = byCases<Text>(
    [text],
    ([leaf]) => (typeof leaf === 'string' ? operation.apply(leaf) : undefined),
    (condition, then, otherwise) => asText(join(forkOn(condition), then, otherwise)),
  );
  if (exact !== undefined) return exact;
  if (!operation.keeps || mayHaveSemicolon(text)) return derived(operation.name, text);
  return derived(operation.name, text, isFilled(text) === true ? operation.keeps : 'scalar');
}

/** The unknown result of an operation on `text`: the same whenever both are, and unknown for the same reason. */
export function derived(operation: string, text: Text, shape: Shape = 'any'): Unknown {
  const origin = originOf(text);
  return namedUnknown(`d${hashText(`${operation} ${keyOf(text)}`)}`, origin, shape);
}

/** Replaces each occurrence of a text that is not empty, as string(REPLACE) does. */
export function replaceAll(text: string, sought: string, replacement: string): string {
  if (isAscii(sought) && isAscii(replacement)) return replaceUnits(text, sought, replacement);
  return fromByteString(replaceUnits(toByteString(text), toByteString(sought), toByteString(replacement)));
}

/** Replaces with a loop in a short text, since `split` and `join` call into the runtime. */
function replaceUnits(text: string, sought: string, replacement: string): string {
  if (text.length > 200) return text.split(sought).join(replacement);
  let result = '';
  let start = 0;
  for (let found = text.indexOf(sought); found >= 0; found = text.indexOf(sought, start)) {
    result += text.slice(start, found) + replacement;
    start = found + sought.length;
  }
  return result + text.slice(start);
}

export function replacing(sought: string, replacement: string): Rewrite {
  return {
    name: `replace ${keyOf(sought)} ${keyOf(replacement)}`,
    sought,
    keeps: replacement.includes(';') ? undefined : replacement === '' ? 'scalar' : 'word',
    apply: (text) => replaceAll(text, sought, replacement),
  };
}

/** The words with `glue` between them. */
export function glueWords(words: readonly Word[], glue: Text): Text {
  if (words.length === 1 && words[0].when === true && !words[0].spread) return words[0].text;
  if (glue === ';' || !words.some((word) => word.spread)) return joinWith(words, glue);
  const inner = ({ text }: Word): Text =>
    derived(`join ${keyOf(glue)}`, text, mayHaveSemicolon(glue) ? 'any' : 'scalar');
  return joinWith(
    words.map((word) => (word.spread ? { text: inner(word), when: word.when } : word)),
    glue,
  );
}

/** One text after the other. Bytes that were cut out of a character become that character again. */
export function append(front: Text, back: Text): Text {
  if (typeof front !== 'string' || typeof back !== 'string') return concat([front, back]);
  const first = back.charCodeAt(0);
  return first >= 0xdc80 && first < 0xdcc0 ? mended(front + back) : front + back;
}

export function strip(text: Text): Text {
  if (typeof text === 'string') return stripEnd(stripStart(text));
  const exact = whole(text, { name: 'strip', apply: (known) => strip(known) as string, keeps: 'scalar' });
  if (text.kind === 'unknown' || !firstUnknown(exact)) return exact;
  return stripEdge(stripEdge(text, START), END);
}

const STRAY_BYTE = /[\udc80-\udcff]/u;

function mended(text: string): string {
  return STRAY_BYTE.test(text) ? fromByteString(toByteString(text)) : text;
}

function joinWith(items: readonly Item[], glue: Text): Text {
  if (typeof glue === 'string' && items.every((item) => item.when === true && typeof item.text === 'string')) {
    return mended(items.map((item) => item.text).join(glue));
  }
  if (glue === ';') return joinWords(items);
  const anchor = items.findIndex((item) => item.when === true);
  let begun: Condition = false;
  const parts = items.map(({ text, when }, index) => {
    const glued = index < anchor ? [text, glue] : [index === anchor ? '' : choice(begun, glue, ''), text];
    begun = or(begun, when);
    return choice(when, concat(glued), '');
  });
  return concat(parts);
}

/** Cuts between the parts wherever no occurrence of `sought` can lie across the cut. */
function segmentsOf(parts: readonly Text[], sought: string): readonly Text[] {
  if (sought.length < 2) return parts;
  const safeBefore: boolean[] = [];
  for (let index = parts.length - 1; index >= 0; index--) {
    safeBefore[index] = edgeAvoids(parts[index], START, sought.slice(1), safeBefore[index + 1] ?? true);
  }
  const segments: Text[][] = [];
  let safeAfter = true;
  parts.forEach((part, index) => {
    if (safeAfter || safeBefore[index]) segments.push([]);
    segments[segments.length - 1].push(part);
    safeAfter = edgeAvoids(part, END, sought.slice(0, -1), safeAfter);
  });
  return segments.map(concat);
}

interface Edge {
  readonly name: string;
  /** The index of the character at this edge. */
  readonly index: 0 | -1;
  readonly strip: (text: string) => string;
  /** Orders parts from this edge inwards. Applying it twice restores the order. */
  readonly inwards: <Part>(parts: readonly Part[]) => readonly Part[];
}

const START: Edge = { name: 'strip start', index: 0, strip: stripStart, inwards: (parts) => parts };
const END: Edge = { name: 'strip end', index: -1, strip: stripEnd, inwards: (parts) => parts.toReversed() };

/** Whether the character at the edge is certainly none of `characters`. */
function edgeAvoids(text: Text, edge: Edge, characters: string, ifEmpty: boolean): boolean {
  if (typeof text === 'string') return text === '' ? ifEmpty : !characters.includes(text.at(edge.index) as string);
  if (text.kind === 'choice') {
    return [text.then, text.otherwise].every((branch) => edgeAvoids(asText(branch), edge, characters, ifEmpty));
  }
  if (text.kind !== 'concat') return false;
  return edge.inwards(text.parts).reduceRight((inner, part) => edgeAvoids(part, edge, characters, inner), ifEmpty);
}

function stripEdge(text: Text, edge: Edge): Text {
  if (typeof text === 'string') return edge.strip(text);
  if (text.kind === 'choice') {
    return choice(text.condition, stripEdge(asText(text.then), edge), stripEdge(asText(text.otherwise), edge));
  }
  if (text.kind === 'concat') {
    let exposed: Condition = true;
    const parts = edge.inwards(text.parts).map((part) => {
      if (exposed === false) return part;
      const stripped = stripEdge(part, edge);
      const result = choice(exposed, stripped, part);
      exposed = and(exposed, not(isFilled(stripped)));
      return result;
    });
    return concat(edge.inwards(parts));
  }
  if (text.kind === 'list') {
    const items = edge.inwards(text.items);
    const outermost = items.slice(0, items.findIndex((item) => item.when === true) + 1 || undefined);
    if (outermost.every((item) => stripEdge(item.text, edge) === item.text)) return text;
  }
  return derived(edge.name, text, mayHaveSemicolon(text) ? 'any' : 'scalar');
}
