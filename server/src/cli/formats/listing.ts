import type { Listing, ListingEntry } from '../../features/values/listing.ts';
import { inert, type Terminal } from '../terminal.ts';

/** Prints what the editor shows as a tree, with each level indented. */
export function printListing({ title, entries }: Listing, terminal: Terminal): void {
  const printEntry = (
    { label, tooltip: text = label, description, children = [] }: ListingEntry,
    depth: number,
  ): void => {
    terminal.out(`${'  '.repeat(depth)}${inert(description ? `${text}  ${description}` : text)}\n`);
    for (const child of children) printEntry(child, depth + 1);
  };
  terminal.out(`${inert(title)}\n`);
  for (const entry of entries) printEntry(entry, 1);
}
