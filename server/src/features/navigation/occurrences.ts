import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Location } from '../../queries/locations.ts';
import { blocksIn, clausesOf } from '../../queries/structure.ts';
import { countLeading } from '../../syntax/source.ts';
import type { Command } from '../../syntax/tree.ts';

/** Every place that spells the name of one variable, command or target. */
export interface Occurrences {
  readonly occurrences: readonly Occurrence[];
  /** Why changing the name at all of them would change what the project does. */
  readonly obstacle: Obstacle | undefined;
}

export interface Occurrence extends Location {
  readonly role: 'declaration' | 'write' | 'read';
  /** The name is computed there, so the text is not the name. */
  readonly isComputed?: true;
}

export interface Obstacle {
  /** Completes "X cannot be renamed: ...". */
  readonly reason: string;
  readonly location?: Location;
}

/** The copies of these occurrences in else(), endif() and other closers that repeat their opener's arguments. */
export function mirrorsOf(snapshot: Snapshot, occurrences: readonly Occurrence[]): Occurrence[] {
  return [...new Set(occurrences.map(({ source }) => source))].flatMap((source) => {
    const file = snapshot.analysis.files().has(source.path) ? snapshot.file(source.path) : undefined;
    const inFile = occurrences.filter((found) => found.source === source).sort((a, b) => a.start - b.start);
    return blocksIn(file?.source === source ? file.body : []).flatMap((block) => {
      const [opener, ...others] = clausesOf(block).map(({ command }) => command);
      const closers = [...others.filter(({ name }) => name === 'else'), block.end];
      return closers.flatMap((closer) => (closer ? mirrored(opener, closer, inFile) : []));
    });
  });
}

function mirrored(opener: Command, closer: Command, occurrences: readonly Occurrence[]): Occurrence[] {
  return closer.args.flatMap((copy, index) => {
    const original = opener.args.at(index);
    if (original?.text !== copy.text || original.length !== copy.length) return [];
    const from = opener.start + original.offset;
    const shift = closer.start + copy.offset - from;
    const countBefore = (offset: number): number => countLeading(occurrences, ({ start }) => start < offset);
    return occurrences
      .slice(countBefore(from), countBefore(from + original.length))
      .map((found) => ({ ...found, start: found.start + shift, end: found.end + shift, role: 'read' }));
  });
}
