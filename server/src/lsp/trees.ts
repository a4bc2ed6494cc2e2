import type { Listing, ListingEntry } from '../features/values/listing.ts';
import type { Context } from './handler.ts';
import type { Tree, TreeEntry } from './protocol.ts';

export function treeOf({ title, entries }: Listing, context: Context): Tree {
  const convert = ({ location, children, tooltip, result, ...text }: ListingEntry): TreeEntry => ({
    ...text,
    tooltip: result ?? tooltip,
    location: location && context.location(location.source, location),
    children: children?.map(convert),
  });
  return { title, entries: entries.map(convert) };
}
