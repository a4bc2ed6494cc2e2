import type { Finding, Place, Severity } from '../../rules/index.ts';
import { inert, type Terminal } from '../terminal.ts';
import { describePoint, pointOf } from './positions.ts';

/** Prints findings as a compiler does, with the source line. */
export function printText(found: readonly Finding[], terminal: Terminal): void {
  const paint = (colour: number, text: string): string => (terminal.colour ? `\x1b[${colour}m${text}\x1b[0m` : text);
  const print = (place: Place, label: Severity | 'note', message: string): void => {
    const where = describePoint(terminal, pointOf(place.source, place.start));
    terminal.out(`${paint(BOLD, `${where}:`)} ${paint(COLOURS[label], `${label}:`)} ${inert(message)}\n`);
    const { number, line, indent, width } = excerptOf(place);
    const gutter = String(number).padStart(5);
    const mark = paint(COLOURS[label], '^'.padEnd(width, '~'));
    terminal.out(`${gutter} | ${line}\n${' '.repeat(gutter.length)} | ${' '.repeat(indent)}${mark}\n`);
  };
  for (const finding of found) {
    print(finding, finding.severity, `${finding.message} [${finding.code}]`);
    for (const related of finding.related) print(related, 'note', related.message);
  }
}

export function summaryOf(found: readonly Finding[]): string {
  const counts = Object.entries(NOUNS).flatMap(([severity, noun]) => {
    const count = found.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, noun)] : [];
  });
  return counts.length > 0 ? `${counts.join(', ')}.` : 'No problems found.';
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

const BOLD = 1;
const COLOURS = { error: 31, warning: 33, information: 34, hint: 34, note: 36 };
const NOUNS = { error: 'error', warning: 'warning', information: 'remark', hint: 'hint' };

/** Of a very long line, this much is shown before, in and after the place. */
const MAX_PART = 120;

function excerptOf({ source, start, end }: Place): { number: number; line: string; indent: number; width: number } {
  const { line } = source.positionAt(start);
  const [lineStart, lineEnd] = [0, Infinity].map((character) => source.offsetAt({ line, character }));
  const markEnd = Math.max(start, Math.min(end, lineEnd, start + MAX_PART));
  const [from, to] = [Math.max(lineStart, start - MAX_PART), Math.min(lineEnd, markEnd + MAX_PART)];
  const upTo = (offset: number): string =>
    inert((from > lineStart ? '…' : '') + source.text.slice(from, offset).replaceAll('\t', '    '));
  const indent = widthOf(upTo(start));
  return {
    number: line + 1,
    line: upTo(to) + (to < lineEnd ? '…' : ''),
    indent,
    width: widthOf(upTo(markEnd)) - indent,
  };
}

/** Terminals give East Asian letters and emoji two cells, and accents none. */
function widthOf(text: string): number {
  const wide = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/gu;
  return [...text.replace(/\p{Mark}/gu, '').replace(wide, '  ')].length;
}
