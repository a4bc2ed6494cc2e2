import { buildBlocks, fillGap, openGap } from './blocks.ts';
import { MISSING_PARENTHESIS, shiftError, shiftSpan, type Content, type Converter } from './convert.ts';
import { keepIdentities } from './identity.ts';
import { beginsLine, countLeading } from './source.ts';
import type { Span } from './tree.ts';
import { Version } from './version.ts';

/**
 * Brings a version up to date with its source by parsing only the commands around the change.
 *
 * The grammar carries nothing from one command to the next, so those can be parsed as a text of their own. Handing
 * tree-sitter the old tree instead takes time for every command in the file, since it rebuilds a long repetition.
 */
export function reparse(converter: Converter, old: Version): Version {
  const { source, content } = old;
  const { commands } = content;
  const change = difference(old.text, source.text);
  const growth = change.newEnd - change.oldEnd;
  const commandsBefore = (offset: number): number => countLeading(commands, ({ start }) => start < offset);
  const read = (first: number, last: number): Window => {
    const start = first === 0 ? 0 : commands[first].start;
    const end = commands[last]?.start ?? old.text.length;
    return { first, last, start, end, growth, fresh: converter.convert(source, { start, end: end + growth }) };
  };

  // An untouched command on either side shows where its neighbours end.
  const firstFor = (offset: number): number => Math.max(0, commandsBefore(offset) - 2);
  let window = read(firstFor(change.start), commandsBefore(change.oldEnd + 1) + 1);
  if (!beginsLine(source.text, window.end + growth) || !standsAlone(window, content)) {
    window = read(firstFor(Math.min(change.start, content.unclosed[0]?.start ?? Infinity)), commands.length);
  }

  const { first, last, fresh } = window;
  const wasSound = old.errors.length === content.errors.length;
  const gap = wasSound ? openGap(old.body, window) : undefined;
  const middle = keepIdentities(fresh.commands, commands.slice(first, last), old.text);
  const following = commands.slice(last);
  for (const command of following) command.start += growth;
  const updated = {
    commands: commands.slice(0, first).concat(middle, following),
    comments: splice(content.comments, window, fresh.comments, shiftSpan),
    errors: splice(content.errors, window, fresh.errors, shiftError),
    unclosed: splice(content.unclosed, window, fresh.unclosed, shiftSpan),
  };
  return new Version(source, updated, (gap && fillGap(gap, middle)) ?? buildBlocks(updated.commands, old.body));
}

/** A stretch of the old text, the range of old commands in it, and what it now holds. */
interface Window extends Span {
  readonly first: number;
  readonly last: number;
  readonly growth: number;
  readonly fresh: Content;
}

/** Whether the window can be parsed by itself. It cannot if something unclosed might find its closer across an edge. */
function standsAlone(window: Window, old: Content): boolean {
  const { fresh } = window;
  if (fresh.unclosed.length === 0 && old.unclosed.every(({ start }) => start >= window.end)) return true;
  const unclosed = splice(old.unclosed, window, fresh.unclosed, shiftSpan);
  if (unclosed.length === 0) return true;
  // A half-typed line is the usual case, and is safe: complete commands have no spare `)` that could close it.
  const errors = splice(old.errors, window, fresh.errors, shiftError);
  const onlyLacksParenthesis = errors.length === 1 && errors[0].message === MISSING_PARENTHESIS;
  return onlyLacksParenthesis && old.unclosed.length <= 1 && unclosed[0].start !== fresh.commands.at(-1)?.start;
}

function splice<T extends Span>(
  spans: readonly T[],
  { start, end, growth }: Window,
  fresh: readonly T[],
  shift: (span: T, distance: number) => T,
): T[] {
  const before = spans.slice(
    0,
    countLeading(spans, (span) => span.start < start),
  );
  const after = spans.slice(countLeading(spans, (span) => span.start < end));
  return before.concat(
    fresh,
    after.map((span) => shift(span, growth)),
  );
}

interface Change {
  readonly start: number;
  readonly oldEnd: number;
  readonly newEnd: number;
}

function difference(before: string, after: string): Change {
  const shorter = Math.min(before.length, after.length);
  const prefix = longestRun(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
  const tail = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const suffix = longestRun(shorter - prefix, (from, to) => tail(before, from, to) === tail(after, from, to));
  return { start: prefix, oldEnd: before.length - suffix, newEnd: after.length - suffix };
}

/**
 * The length of the longest stretch that agrees. It bisects, since comparing slices is much faster than a loop over
 * characters.
 */
function longestRun(limit: number, agree: (from: number, to: number) => boolean): number {
  let low = 0;
  let high = limit;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (agree(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}
