/** The fenced block of a hover, which holds a value and nothing else. */
import { describeCondition, not } from '../../values/condition.ts';
import { Facts } from '../../values/facts.ts';
import { elementsOf } from '../../values/lists.ts';
import { type Row, printable, renderInline, rowsOf, shorten } from '../../values/render.ts';
import { type Value, asText, isKnown, isUnknown } from '../../values/value.ts';
import { codeSpan, fenced, lines, paragraphs } from '../markdown.ts';
import { countOf, preferChoice } from '../values/optional-items.ts';

export interface ValueBlock {
  /** A few words for the heading, if the block does not say it all: `list of 3`. */
  readonly summary: string | undefined;
  readonly markdown: string;
}

/** Takes the distinct values of one place. */
export function valueBlock(values: readonly Value[]): ValueBlock {
  if (values.length > MAX_VALUES) {
    return {
      summary: `${values.length} values`,
      markdown: fenced(abridge(values, (each) => cell(renderInline(each)), MAX_VALUES).join('\n')),
    };
  }
  const shown = values.map(preferChoice);
  const [first, ...others] = shown.map(singleBlock);
  if (others.every(({ markdown }) => markdown === first.markdown)) return first;
  const texts = [...new Set(shown.flatMap(alternativesOf))];
  const summary = texts.length > 1 ? `${texts.length} values` : undefined;
  return { summary, markdown: fenced(abridge(texts, cell).join('\n')) };
}

/** A row a line, with the conditions in a column. */
export function rowBlock(rows: readonly Row[]): string {
  return table(rows, ({ when }, name) => (when === true ? '' : `if ${name(describeCondition(when))}`));
}

/** A value within a line of prose. */
export function valueSpan(text: string): string {
  return codeSpan(quoteIfUnclear(shorten(text, MAX_SPAN_WIDTH)));
}

/** A hover shows about this many lines without scrolling far. The last rows are kept: they were appended last. */
const MAX_ROWS = 20;
const LAST_ROWS = 4;
/** The values of a place that runs many times are samples, and the call sites below them say more. */
const MAX_VALUES = 10;
const MAX_ROW_WIDTH = 500;
const MAX_SPAN_WIDTH = 60;
/** A longer condition gets a number, and is spelled out once below the block. */
const MAX_CONDITION_WIDTH = 56;
const MAX_NOTE_WIDTH = 240;
const MAX_NOTES = 6;
/** One long row must not push every condition out of sight. */
const MAX_COLUMN = 44;

function singleBlock(value: Value): ValueBlock {
  const { kind, rows } = rowsOf(value);
  if (kind === 'alternatives') return { summary: `one of ${rows.length}`, markdown: decisionBlock(rows) };
  if (kind === 'list') return { summary: describeList(value, rows), markdown: rowBlock(rows) };
  if (!isKnown(value)) return { summary: isUnknown(asText(value)) ? 'unknown' : undefined, markdown: rowBlock(rows) };
  if (!value?.includes('\n')) return { summary: value === '' ? 'empty' : undefined, markdown: rowBlock(rows) };
  const all = value.split(/\r?\n/);
  const shown = abridge(all, (line) => shorten(line.replaceAll('\t', '  '), MAX_ROW_WIDTH));
  return { summary: `${all.length} lines`, markdown: fenced(shown.join('\n')) };
}

function describeList(value: Value, rows: readonly Row[]): string {
  if (isKnown(value)) return `list of ${rows.length}`;
  const { least, most } = countOf(elementsOf(asText(value)));
  if (most < Infinity) return `list of ${least < most ? `${least} to ${most}` : most}`;
  return least > 0 ? `list of ${least} or more` : `any of ${rows.length}`;
}

/** Read from the top like if(), elseif() and else(), so no row repeats the negation of those above it. */
function decisionBlock(rows: readonly Row[]): string {
  const lengthOf = ({ when }: Row): number => describeCondition(when).length;
  const longest = rows.reduce((a, b) => (lengthOf(a) > lengthOf(b) ? a : b));
  let facts = Facts.NONE;
  const ordered = [...rows.filter((row) => row !== longest), longest].map(({ text, when }) => {
    const rest = facts.simplify(when);
    facts = facts.assume(not(when));
    return { text, when: typeof rest === 'boolean' ? when : rest };
  });
  return table(ordered, (row, name) => {
    if (row === ordered.at(-1)) return 'otherwise';
    return `${row === ordered[0] ? 'if' : 'else if'} ${name(describeCondition(row.when))}`;
  });
}

function table(rows: readonly Row[], remark: (row: Row, name: (condition: string) => string) => string): string {
  const notes: string[] = [];
  const name = (condition: string): string => {
    if (condition.length <= MAX_CONDITION_WIDTH) return printable(condition);
    if (!notes.includes(condition) && notes.length < MAX_NOTES) notes.push(condition);
    return notes.includes(condition) ? `(${notes.indexOf(condition) + 1})` : '…';
  };
  const widths = abridge(rows, ({ text }) => cell(text)).map(({ length }) => length);
  const column = Math.max(0, ...widths.filter((width) => width <= MAX_COLUMN));
  const shown = abridge(rows, (row) => {
    const said = remark(row, name);
    return said ? `${cell(row.text).padEnd(column)}   ${said}` : cell(row.text);
  });
  const legend = notes.map((condition, index) => `(${index + 1}) ${codeSpan(shorten(condition, MAX_NOTE_WIDTH))}`);
  return paragraphs([fenced(shown.join('\n')), lines(legend)]);
}

function alternativesOf(value: Value): string[] {
  const shown = !isKnown(value) && value.kind === 'choice' ? rowsOf(value) : undefined;
  return shown?.kind === 'alternatives' ? shown.rows.map(({ text }) => text) : [renderInline(value)];
}

function abridge<Item>(items: readonly Item[], show: (item: Item) => string, most = MAX_ROWS): string[] {
  if (items.length <= most) return items.map(show);
  const first = items.slice(0, most - LAST_ROWS - 1);
  const hidden = items.length - first.length - LAST_ROWS;
  return [...first.map(show), `… ${hidden} more`, ...items.slice(-LAST_ROWS).map(show)];
}

function cell(text: string): string {
  return quoteIfUnclear(printable(shorten(text, MAX_ROW_WIDTH)));
}

function quoteIfUnclear(text: string): string {
  return text === '' || text !== text.trim() ? `"${text}"` : text;
}
