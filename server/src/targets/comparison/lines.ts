/** Which lines of a configured file differ between two builds. */
import { type Text, concat } from '../../values/value.ts';
import { identityOf } from '../entries.ts';
import { areAlike } from './equivalence.ts';

export interface LineChanges {
  readonly removed: readonly Text[];
  readonly added: readonly Text[];
}

/** Undefined if the texts are the same. Lines that have only moved are in neither list. */
export function compareLines(before: Text, after: Text): LineChanges | undefined {
  const [old, now] = [before, after].map(linesOf);
  if (old.length === now.length && old.every((line, index) => areAlike(line, now[index]))) return undefined;
  return { removed: without(old, now), added: without(now, old) };
}

/** A part that is not known stays in one piece, even if it may hold line breaks. */
function linesOf(text: Text): Text[] {
  const lines: Text[][] = [[]];
  for (const part of typeof text !== 'string' && text.kind === 'concat' ? text.parts : [text]) {
    const [first, ...rest] = typeof part === 'string' ? part.split('\n') : [part];
    lines[lines.length - 1].push(first);
    for (const line of rest) lines.push([line]);
  }
  return lines.map(concat);
}

function without(lines: readonly Text[], others: readonly Text[]): Text[] {
  const counts = new Map<string | number, number>();
  for (const line of others) counts.set(identityOf(line), (counts.get(identityOf(line)) ?? 0) + 1);
  return lines.filter((line) => {
    const left = counts.get(identityOf(line)) ?? 0;
    counts.set(identityOf(line), left - 1);
    return left <= 0 && line !== '';
  });
}
