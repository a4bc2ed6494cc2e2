import { Edit, type Tree } from 'web-tree-sitter';
import { shift, type Content } from './convert.ts';
import { keepIdentities } from './identity.ts';
import { countLeading } from './source.ts';
import type { ListFile, Source, Span } from './tree.ts';
import { Version } from './version.ts';

export interface Grammar {
  parse(text: string, edited?: Tree): Tree;
  convert(tree: Tree, source: Source, range: Span): Content;
}

/** A file that is open in an editor. It holds wasm memory until it is disposed. */
export class EditableFile {
  private tree: Tree | undefined;

  constructor(
    private readonly grammar: Grammar,
    private version: Version,
  ) {
    version.owned = true;
  }

  /** Follows each edit at once, while commands move only when `file` is next read. */
  get source(): Source {
    return this.version.source;
  }

  get file(): ListFile {
    if (this.source.text !== this.version.text) this.reparse();
    return this.version;
  }

  edit(start: number, end: number, text: string): void {
    const old = this.source.text;
    this.replace(old.slice(0, start) + text + old.slice(end));
  }

  replace(text: string): void {
    this.version.source.text = text;
  }

  dispose(): void {
    this.tree?.delete();
    this.tree = undefined;
  }

  private reparse(): void {
    const { version: old, source } = this;
    const change = difference(old.text, source.text);
    const oldTree = this.tree ?? this.grammar.parse(old.text);
    oldTree.edit(toEdit(change));
    const tree = (this.tree = this.grammar.parse(source.text, oldTree));
    let { start, newEnd: end } = change;
    for (const range of oldTree.getChangedRanges(tree)) {
      start = Math.min(start, range.startIndex);
      end = Math.max(end, range.endIndex);
    }
    oldTree.delete();

    // Widen to the commands on either side, whose starts are boundaries in both versions.
    const growth = change.newEnd - change.oldEnd;
    const { commands, comments, errors } = old.content;
    const first = Math.max(0, countLeading(commands, (command) => command.start < start) - 1);
    const last = countLeading(commands, (command) => command.start <= end - growth) + 1;
    const stale = { start: first === 0 ? 0 : commands[first].start, end: commands[last]?.start ?? old.text.length };
    const fresh = this.grammar.convert(tree, source, { start: stale.start, end: stale.end + growth });

    const following = commands.slice(last);
    const middle = keepIdentities(fresh.commands, commands.slice(first, last), old.text);
    for (const command of following) command.start += growth;
    const content = {
      commands: commands.slice(0, first).concat(middle, following),
      comments: splice(comments, stale, fresh.comments, growth),
      errors: splice(errors, stale, fresh.errors, growth),
    };
    this.version = new Version(old.source, content, old);
    this.version.owned = true;
  }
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

/** Bisects, because comparing slices is many times faster than a loop over characters. */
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

/** Nothing reads rows and columns from the tree, and the grammar does not depend on them. */
function toEdit({ start, oldEnd, newEnd }: Change): Edit {
  const point = { row: 0, column: 0 };
  return new Edit({
    startIndex: start,
    oldEndIndex: oldEnd,
    newEndIndex: newEnd,
    startPosition: point,
    oldEndPosition: point,
    newEndPosition: point,
  });
}

function splice<T extends Span>(spans: readonly T[], stale: Span, fresh: readonly T[], growth: number): T[] {
  const before = spans.filter((span) => span.start < stale.start);
  const after = spans.filter((span) => span.start >= stale.end).map((span) => shift(span, growth));
  return before.concat(fresh, after);
}
