/**
 * Values as the editor shows them. What is not the value's own text stands between ‹ and ›, and nothing that is
 * uncertain is nested in something else that is.
 */
import { type Condition, and, junction, not, or, sameCondition } from '../../values/condition.ts';
import { itemsOf } from '../../values/join.ts';
import { byCases } from '../../values/narrow.ts';
import { optionsOf, renderInline } from '../../values/render.ts';
import {
  type Choice,
  type Item,
  type Text,
  type Value,
  asText,
  isKnown,
  isPresenceOf,
  isUnknown,
  originOf,
} from '../../values/value.ts';

/** An item, a part or an alternative of a value. `when` is true if there is nothing to say about it. */
export interface Row {
  readonly text: string;
  readonly when: Condition;
}

/** On one line: an unknown as ‹origin›, alternatives as {a | b}, and what may be absent as ‹maybe a›. */
export function showValue(value: Value): string {
  if (isKnown(value) || value.kind === 'unknown') return renderInline(value);
  if (value.kind === 'list') return joinRows(itemRows(value), ';');
  return value.kind === 'concat' ? joinRows(partRows(value), '') : showChoice(value);
}

/** Any one of these values. */
export function showValues(values: readonly Value[]): string {
  return values.length === 1 ? showValue(values[0]) : braced(values.flatMap(showAlternatives));
}

/** Each alternative of a choice, or the one text of any other value. */
export function showAlternatives(value: Value): string[] {
  return alternativeRows(value).map(({ text }) => text);
}

export function alternativeRows(value: Value): Row[] {
  if (!isKnown(value) && value.kind === 'choice' && isJustUnknown(value)) {
    return [{ text: renderInline(value.then), when: true }];
  }
  return mergeEqual(optionsOf(value).map((option) => ({ text: showValue(option.value), when: option.when })));
}

/** The items of a list, with those of the lists inside it. */
export function itemRows(text: Text): Row[] {
  const items = itemsOf(text).flatMap(flattenItem);
  const rows = items.map(rowOf);
  // A loop over an uncertain list gives the same few texts over and over, each under its own condition.
  const isTangled = items.filter(({ when }) => when !== true).length > MAX_OPTIONAL_ITEMS;
  if (isTangled) return mergeEqual(rows);
  const repeatsUnknown = (index: number): boolean =>
    isUnknown(items[index].text) &&
    items[index].when !== true &&
    rows[index].text === rows[index - 1]?.text &&
    sameCondition(rows[index].when, rows[index - 1].when);
  return rows.filter((_, index) => !repeatsUnknown(index));
}

/** The pieces of a text, as string(APPEND) under conditions leaves them. */
export function partRows(text: Text): Row[] {
  return mergeNeighbours(flattenParts(text, true).map(rowOf), '');
}

const MAX_OPTIONAL_ITEMS = 20;
/** A text with more combinations of its uncertain parts than this is not spelled out for each. */
const MAX_COMBINATIONS = 8;

function rowOf({ text, when }: Item): Row {
  return { text: when === true ? showValue(text) : showFlat(text), when: withoutPresence(when, text) };
}

/** An unknown may be empty anyway, so a condition need not say that it is there. */
function withoutPresence(when: Condition, text: Text): Condition {
  if (typeof when === 'boolean' || when.kind !== 'and' || when.label !== undefined)
    return isPresenceOf(when, text) || when;
  return junction(
    'and',
    when.operands.filter((operand) => !isPresenceOf(operand, text)),
  );
}

function flattenItem({ text, when }: Item): Item[] {
  if (when === false) return [];
  const inside = (inner: Item): Item[] => flattenItem({ text: inner.text, when: and(when, inner.when) });
  if (typeof text === 'string' || text.kind === 'unknown' || text.kind === 'concat') return [{ text, when }];
  if (text.kind === 'list') return text.items.flatMap(inside);
  const options = optionsOf(text);
  const isPlain = options.every(({ value }) => isUnknown(value) || (typeof value === 'string' && value !== ''));
  if (isJustUnknown(text) || (isPlain && when === true)) return [{ text, when }];
  return options.flatMap((option) =>
    itemsOf(asText(option.value)).flatMap((item) => inside({ text: item.text, when: and(option.when, item.when) })),
  );
}

function flattenParts(text: Text, when: Condition): Item[] {
  if (text === '' || when === false) return [];
  if (typeof text === 'string' || text.kind === 'unknown' || text.kind === 'list') return [{ text, when }];
  if (text.kind === 'concat') return text.parts.flatMap((part) => flattenParts(part, when));
  if (isJustUnknown(text)) return flattenParts(asText(text.then), when);
  if (!text.otherwise) return flattenParts(asText(text.then), and(when, text.condition));
  return text.then ? [{ text, when }] : flattenParts(asText(text.otherwise), and(when, not(text.condition)));
}

function showChoice(value: Choice): string {
  return isJustUnknown(value)
    ? renderInline(value.then)
    : braced(optionsOf(value).flatMap((option) => combinationsOf(option.value)));
}

/** For a text that is itself shown as optional. */
function showFlat(text: Text): string {
  return braced(combinationsOf(text));
}

/** Each text that the value can be. If there are too many, one text in which the uncertain parts are unknowns. */
function combinationsOf(value: Value): string[] {
  if (isKnown(value) || value.kind === 'unknown') return [renderInline(value)];
  if (value.kind === 'choice' && isJustUnknown(value)) return [renderInline(value.then)];
  const [parts, separator] =
    value.kind === 'list' ? [value.items.flatMap(flattenItem), ';'] : [flattenParts(value, true), ''];
  const isSettled = ({ text, when }: Item): boolean =>
    (isKnown(text) || isUnknown(text)) && (when === true || isPresenceOf(when, text));
  const all = parts.every(isSettled)
    ? undefined
    : byCases(
        [value],
        ([leaf]) => [renderInline(leaf)],
        (_, then, otherwise) => [...new Set([...then, ...otherwise])],
      );
  if (all && all.length <= MAX_COMBINATIONS) return all;
  const rows = parts.map(({ text, when }) => ({
    text: isKnown(text) ? text : `‹${originOf(text)}›`,
    when: isPresenceOf(when, text) || when,
  }));
  return [joinRows(rows, separator)];
}

function joinRows(rows: readonly Row[], separator: string): string {
  // An unknown may be empty anyway, so it needs no mark.
  const marked = ({ text, when }: Row): string =>
    when === true || /^‹[^›]*›$/.test(text) ? text : `‹maybe ${quoteIfUnclear(text)}›`;
  return mergeNeighbours(rows, separator).map(marked).join(separator);
}

function mergeNeighbours(rows: readonly Row[], separator: string): Row[] {
  const merged: Row[] = [];
  for (const { text, when } of rows) {
    const last = merged.at(-1);
    if (last && sameCondition(last.when, when))
      merged[merged.length - 1] = { text: last.text + separator + text, when };
    else merged.push({ text, when });
  }
  return merged;
}

/** Uncertain rows with the same text become one. Rows that are certainly there all stay. */
function mergeEqual(rows: readonly Row[]): Row[] {
  const merged = new Map<string | Row, Row>();
  for (const row of rows) {
    const key = row.when === true && !row.text.startsWith('‹') ? row : row.text;
    merged.set(key, { text: row.text, when: or(merged.get(key)?.when ?? false, row.when) });
  }
  return [...merged.values()];
}

function braced(texts: readonly string[]): string {
  const distinct = [...new Set(texts)];
  return distinct.length === 1 ? distinct[0] : `{${distinct.map((text) => text || '""').join(' | ')}}`;
}

/** Whether the choice is only between an unknown and its absence. */
function isJustUnknown({ condition, then, otherwise }: Choice): boolean {
  return isPresenceOf(condition, then) && !otherwise;
}

export function quoteIfUnclear(text: string): string {
  return text === '' || text !== text.trim() ? `"${text}"` : text;
}
