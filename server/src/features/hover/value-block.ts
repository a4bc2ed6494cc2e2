/** The fenced block of a hover, which holds a value and nothing else. */
import { not } from '../../values/condition.ts';
import { describeDependencies } from '../../values/dependencies.ts';
import { Facts } from '../../values/facts.ts';
import { elementsOf } from '../../values/lists.ts';
import { printable, shorten } from '../../values/render.ts';
import { type Value, asText, isKnown, isUnknown } from '../../values/value.ts';
import { codeSpan, escapeText, fenced, paragraphs } from '../markdown.ts';
import {
  type Row,
  alternativeRows,
  itemRows,
  partRows,
  quoteIfUnclear,
  showAlternatives,
  showValue,
} from '../values/notation.ts';
import { countOf, preferChoice } from '../values/optional-items.ts';
import { conditionRemark, shortCondition } from '../values/short-conditions.ts';

export interface ValueBlock {
  /** A few words for the heading, if the block does not say it all: `list of 3 items`. */
  readonly summary: string | undefined;
  readonly markdown: string;
}

/** Takes the distinct values of one place. */
export function valueBlock(values: readonly Value[]): ValueBlock {
  if (values.length > MAX_VALUES) {
    const shown = abridge(values, (each) => sample(showValue(each)), MAX_VALUES);
    return { summary: `${values.length} different values`, markdown: fenced([...new Set(shown)].join('\n')) };
  }
  const shown = values.map(preferChoice);
  const [first, ...others] = shown.map(singleBlock);
  if (others.every(({ markdown }) => markdown === first.markdown)) return first;
  const texts = [...new Set(shown.flatMap(showAlternatives))];
  const summary = texts.length > 1 ? `${texts.length} different values` : undefined;
  return { summary, markdown: fenced(abridge(texts, sample).join('\n')) };
}

/** A row a line, with the conditions in a column. If many are too long for that, one line below sums them up. */
export function rowBlock(rows: readonly Row[]): string {
  const long = new Set(rows.filter(({ when }) => when !== true && shortCondition(when) === undefined));
  const isSummed = long.size > MAX_LONG_CONDITIONS;
  const remark = (row: Row): string =>
    row.when === true ? '' : isSummed && long.has(row) ? '(maybe)' : conditionRemark(row.when);
  const repeats = (row: Row, index: number): boolean =>
    long.has(row) && long.has(rows[index - 1]) && row.text === rows[index - 1].text;
  const dependencies = isSummed ? describeDependencies([...long].map(({ when }) => when)) : undefined;
  return paragraphs([
    table(
      rows.filter((row, index) => !repeats(row, index)),
      remark,
    ),
    dependencies && escapeText(`What is marked (maybe) ${dependencies}`),
  ]);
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
const MAX_SAMPLE_WIDTH = 160;
const MAX_ROW_WIDTH = 500;
const MAX_SPAN_WIDTH = 60;
/** One long row must not push every condition out of sight. */
const MAX_COLUMN = 44;
const MAX_LONG_CONDITIONS = 2;

function singleBlock(value: Value): ValueBlock {
  const alternatives = alternativeRows(value);
  if (alternatives.length > 1) {
    return { summary: `${alternatives.length} possible values`, markdown: decisionBlock(alternatives) };
  }
  if (alternatives[0].text.includes('\n')) return linesBlock(alternatives[0].text);
  const text = asText(value);
  const items = itemRows(text);
  const isList = items.length > 1 || (items.length === 1 && !isKnown(value) && value.kind === 'list');
  if (isList) return { summary: describeList(value, items), markdown: rowBlock(items) };
  const parts = partRows(text);
  if (parts.length > 1)
    return {
      summary: `text joined from ${parts.length} parts`,
      markdown: rowBlock(parts.map(({ text, when }) => ({ text: `"${text}"`, when }))),
    };
  const summary = value === '' ? 'empty' : isUnknown(text) ? 'unknown' : undefined;
  return { summary, markdown: fenced(cell(alternatives[0].text)) };
}

function linesBlock(text: string): ValueBlock {
  const all = text.split(/\r?\n/);
  const shown = abridge(all, (line) => shorten(line.replaceAll('\t', '  '), MAX_ROW_WIDTH));
  return { summary: `${all.length} lines`, markdown: fenced(shown.join('\n')) };
}

function describeList(value: Value, rows: readonly Row[]): string {
  const items = (count: number): string => `${count} ${count === 1 ? 'item' : 'items'}`;
  if (isKnown(value)) return `list of ${items(rows.length)}`;
  const { least, most } = countOf(elementsOf(asText(value)));
  if (most === Infinity) return least > 0 ? `list of at least ${items(least)}` : 'list of unknown length';
  if (least === most) return `list of ${items(most)}`;
  return least > 0 ? `list of ${items(least)}, and up to ${most - least} more` : `list of up to ${items(most)}`;
}

/**
 * Read from the top like if(), elseif() and else(), so no row repeats the negation of those above it. The rows whose
 * conditions are too long come last, and one line below the block says what they depend on.
 */
function decisionBlock(rows: readonly Row[]): string {
  const remarks = new Map<Row, string>();
  const rest = new Set(rows.length <= MAX_ROWS ? rows : []);
  for (let facts = Facts.NONE; rest.size > 1;) {
    const tests = [...rest].flatMap((row) => {
      const open = facts.simplify(row.when);
      const test = shortCondition(typeof open === 'boolean' ? row.when : open);
      return test === undefined ? [] : [{ row, test }];
    });
    // The row whose condition is hardest to read is saved for "otherwise".
    const hardest = tests.length === rest.size && tests.reduce((a, b) => (effortOf(a.test) > effortOf(b.test) ? a : b));
    const next = tests.find((candidate) => candidate !== hardest);
    if (!next) break;
    remarks.set(next.row, `${remarks.size === 0 ? 'if' : 'else if'} ${next.test}`);
    rest.delete(next.row);
    facts = facts.assume(not(next.row.when));
  }
  const isOpen = ({ text }: Row): number => Number(text.startsWith('‹'));
  const others = rows.filter((row) => !remarks.has(row)).sort((a, b) => isOpen(a) - isOpen(b));
  if (others.length === 1) return table([...remarks.keys(), ...others], (row) => remarks.get(row) ?? 'otherwise');
  const dependencies = describeDependencies(others.map(({ when }) => when));
  return paragraphs([
    table([...remarks.keys(), ...others], (row) => remarks.get(row) ?? ''),
    escapeText(`${remarks.size > 0 ? 'Otherwise it' : 'It'} ${dependencies}`),
  ]);
}

/** A negative test takes more effort than its length shows. */
function effortOf(test: string): number {
  return test.length + (/ (?:fails|is empty)$/.test(test) ? 10 : 0);
}

function table(rows: readonly Row[], remark: (row: Row) => string): string {
  const widths = abridge(rows, (row) => (remark(row) ? cell(row.text) : '')).map(({ length }) => length);
  const column = Math.max(0, ...widths.filter((width) => width <= MAX_COLUMN));
  const shown = abridge(rows, (row) => {
    const said = printable(remark(row));
    return said ? `${cell(row.text).padEnd(column)}   ${said}` : cell(row.text);
  });
  return fenced(shown.join('\n'));
}

function abridge<Item>(items: readonly Item[], show: (item: Item) => string, most = MAX_ROWS): string[] {
  if (items.length <= most) return items.map(show);
  const first = items.slice(0, most - LAST_ROWS - 1);
  const hidden = items.length - first.length - LAST_ROWS;
  return [...first.map(show), `… ${hidden} more`, ...items.slice(-LAST_ROWS).map(show)];
}

function sample(text: string): string {
  return cell(shorten(text, MAX_SAMPLE_WIDTH));
}

function cell(text: string): string {
  return quoteIfUnclear(printable(shorten(text, MAX_ROW_WIDTH)));
}
