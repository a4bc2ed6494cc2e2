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
  /** The whole text, if the label is cut or shows only what was added. */
  readonly tooltip?: string;
  /** It names the location, if there is one. */
  readonly description?: string;
  readonly location?: Location;
  readonly children?: readonly ListingEntry[];
}
