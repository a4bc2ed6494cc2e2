import type { Location } from '../../queries/locations.ts';

/** A tree of plain text, for the editor's view and for the terminal. No string in it holds a control character. */
export interface Listing {
  /** Says what is listed, or why nothing is. */
  readonly title: string;
  readonly entries: readonly ListingEntry[];
}

export interface ListingEntry {
  readonly kind:
    | 'write'
    | 'cache'
    | 'condition'
    | 'call'
    | 'note'
    | 'target'
    | 'group'
    | 'item'
    | 'link'
    | 'added'
    | 'removed'
    | 'changed';
  readonly label: string;
  /** The whole label, if it is cut. The terminal prints this in its place. */
  readonly tooltip?: string;
  /** The value after a change, if the label shows only what was added or removed. */
  readonly result?: string;
  /** It names the location, if there is one. */
  readonly description?: string;
  readonly location?: Location;
  readonly children?: readonly ListingEntry[];
}
