import { commentsAbove, commentText } from './locate.ts';
import { countLeading } from './source.ts';
import type { Command, ListFile, Span } from './tree.ts';

/** A comment such as `# cmake-lens: ignore lost-write, cache-set-ignored -- the reason`. The span is the comment's. */
export interface Directive extends Span {
  /** The first word after `cmake-lens:`, in lower case. */
  readonly verb: string;
  /** The words after the verb, separated by spaces or commas. They end at `--` or `#`, which begin a remark. */
  readonly words: readonly string[];
}

/** The directives in the comments directly above a command, within it, and after it on its last line. */
export function directivesOn(file: ListFile, command: Command): readonly Directive[] {
  return indexOf(file).byCommand.get(command) ?? NONE;
}

/** Every directive of the file, wherever it stands: for verbs that apply to the whole file. */
export function directivesIn(file: ListFile): readonly Directive[] {
  return indexOf(file).all;
}

interface Index {
  readonly all: Directive[];
  readonly byCommand: Map<Command, Directive[]>;
}

const MARK = 'cmake-lens:';
const NONE: readonly Directive[] = [];
const indexes = new WeakMap<ListFile, Index>();

function indexOf(file: ListFile): Index {
  let index = indexes.get(file);
  if (!index) indexes.set(file, (index = buildIndex(file)));
  return index;
}

function buildIndex(file: ListFile): Index {
  const index: Index = { all: [], byCommand: new Map() };
  if (!file.source.text.includes(MARK)) return index;
  const blockStarts = new Map<Command, number>();
  const blockStart = (command: Command): number => {
    if (!blockStarts.has(command)) blockStarts.set(command, (commentsAbove(file, command)[0] ?? command).start);
    return blockStarts.get(command)!;
  };
  for (const comment of file.comments) {
    const directive = readDirective(commentText(file, comment), comment);
    if (!directive) continue;
    index.all.push(directive);
    const next = countLeading(file.commands, ({ start }) => start < comment.start);
    const before: Command | undefined = file.commands[next - 1];
    const after: Command | undefined = file.commands[next];
    if (before && reaches(before, comment)) attach(index, before, directive);
    else if (after && blockStart(after) <= comment.start) attach(index, after, directive);
  }
  return index;
}

function readDirective(comment: string, { start, end }: Span): Directive | undefined {
  const text = comment.trimStart();
  if (!text.startsWith(MARK)) return undefined;
  const [instruction] = text.slice(MARK.length).split(/\s--(?:\s|$)|#/, 1);
  const [verb, ...words] = instruction.match(/[^\s,]+/g) ?? [];
  return verb === undefined ? undefined : { start, end, verb: verb.toLowerCase(), words };
}

function reaches({ source, start, length }: Command, comment: Span): boolean {
  return !source.text.slice(start + length, comment.start).includes('\n');
}

function attach({ byCommand }: Index, command: Command, directive: Directive): void {
  if (!byCommand.get(command)?.push(directive)) byCommand.set(command, [directive]);
}
