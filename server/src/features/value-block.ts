/** The fenced block of a hover: a value and nothing else. */
import { type Condition, describeCondition } from '../values/condition.ts';
import { type Row, printable, renderInline, rowsOf, shorten } from '../values/render.ts';
import { type Value, isKnown } from '../values/value.ts';
import { codeSpan, fenced } from './markdown.ts';

export interface ValueBlock {
  /** A few words for the heading, if the block does not say it all: `list of 3`. */
  readonly summary: string | undefined;
  readonly markdown: string;
}

/** Takes the distinct values of one place. */
export function valueBlock(values: readonly Value[]): ValueBlock {
  const [value] = values;
  if (values.length > 1) {
    const texts = new Set(values.flatMap((each) => alternativesOf(each).map(({ text }) => text)));
    const rows = [...texts].map((text) => ({ text, when: true }));
    if (rows.length > 1) return { summary: `${rows.length} values`, markdown: rowBlock(rows) };
  }
  const { kind, rows } = rowsOf(value);
  if (kind === 'alternatives') return { summary: `one of ${rows.length}`, markdown: rowBlock(rows) };
  if (kind === 'list') {
    const certain = rows.filter(({ when }) => when === true).length;
    const count = certain === rows.length ? certain : `${certain} to ${rows.length}`;
    return { summary: `list of ${count}`, markdown: rowBlock(rows) };
  }
  if (!isKnown(value)) return { summary: value.kind === 'unknown' ? 'unknown' : undefined, markdown: rowBlock(rows) };
  if (!value?.includes('\n')) return { summary: value === '' ? 'empty' : undefined, markdown: rowBlock(rows) };
  const lines = value.split(/\r?\n/);
  const shown = abridge(lines, (line) => shorten(line.replaceAll('\t', '  '), MAX_ROW_WIDTH));
  return { summary: `${lines.length} lines`, markdown: fenced(shown.join('\n')) };
}

/** A row a line, with the conditions in a column. */
export function rowBlock(rows: readonly Row[]): string {
  const hasConditions = rows.some(({ when }) => when !== true);
  const cell = ({ text }: Row): string => quoteIfUnclear(printable(shorten(text, MAX_ROW_WIDTH)));
  const widths = hasConditions ? abridge(rows, cell).map(({ length }) => length) : [];
  const column = Math.max(0, ...widths.filter((width) => width <= MAX_COLUMN));
  const line = (row: Row): string => (row.when === true ? cell(row) : cell(row).padEnd(column) + remark(row.when));
  return fenced(abridge(rows, line).join('\n'));
}

/** A value within a line of prose. */
export function valueSpan(text: string): string {
  return codeSpan(quoteIfUnclear(shorten(text, MAX_SPAN_WIDTH)));
}

/** A hover shows about this many lines without scrolling far. The last rows are kept: they were appended last. */
const MAX_ROWS = 30;
const LAST_ROWS = 5;
const MAX_ROW_WIDTH = 500;
const MAX_SPAN_WIDTH = 60;
const MAX_CONDITION_WIDTH = 90;
/** One long row must not push every condition out of sight. */
const MAX_COLUMN = 44;

function alternativesOf(value: Value): readonly Row[] {
  const shown = isKnown(value) ? undefined : rowsOf(value);
  return shown?.kind === 'alternatives' ? shown.rows : [{ text: renderInline(value), when: true }];
}

function abridge<Item>(items: readonly Item[], show: (item: Item) => string): string[] {
  if (items.length <= MAX_ROWS) return items.map(show);
  const first = items.slice(0, MAX_ROWS - LAST_ROWS - 1);
  const hidden = items.length - first.length - LAST_ROWS;
  return [...first.map(show), `… ${hidden} more`, ...items.slice(-LAST_ROWS).map(show)];
}

function remark(when: Condition): string {
  return `   if ${printable(shorten(describeCondition(when), MAX_CONDITION_WIDTH))}`;
}

function quoteIfUnclear(text: string): string {
  return text === '' || text !== text.trim() ? `"${text}"` : text;
}
