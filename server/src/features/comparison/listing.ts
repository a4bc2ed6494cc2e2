/** A comparison as a tree, in which a change that many targets share is told once. */
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo } from '../../queries/building.ts';
import { describeLocation } from '../../queries/locations.ts';
import { fromByteString } from '../../values/bytes.ts';
import { not } from '../../values/condition.ts';
import { printable } from '../../values/render.ts';
import { type Value, isKnown, mapKnown } from '../../values/value.ts';
import { describeItem, describePresence, describeTargetType, enumerate } from '../targets/describe.ts';
import { listingEntry } from '../targets/listing.ts';
import type { Listing, ListingEntry } from '../values/listing.ts';
import type { Change } from './changes.ts';
import type { Comparison } from './comparison.ts';

const HEADINGS: Readonly<Record<Change['kind'], string>> = {
  cache: 'Cache entries',
  target: 'Targets',
  source: 'Sources',
  definition: 'Definitions',
  include: 'Include directories',
  option: 'Options',
  link: 'Libraries',
  'generated-file': 'Configured files',
};
const UNCERTAIN = 'Cannot be compared';
const MAX_LINES = 20;
/** More targets than this are given by their number. */
const MAX_NAMED_TARGETS = 3;

/** With `targets`, a change that many targets share has their names as its children. */
export function comparisonListing({ snapshot, changes, warnings }: Comparison, detail: 'changes' | 'targets'): Listing {
  const sections = new Map(
    [...Object.values(HEADINGS), UNCERTAIN].map((heading) => [heading, new Map<string, Change[]>()]),
  );
  for (const change of changes) {
    const sameness = [change.kind, labelOf(snapshot, change), placeOf(snapshot, change), change.languages].join('\0');
    addTo(sections.get(change.uncertain ? UNCERTAIN : HEADINGS[change.kind])!, sameness, change);
  }
  const entries = [...sections].flatMap(([label, groups]): ListingEntry[] => {
    const children = [...groups.values()].map((group) => changeEntry(snapshot, group, detail));
    return children.length > 0 ? [{ kind: 'group', label, description: `(${children.length})`, children }] : [];
  });
  const uncertain = sections.get(UNCERTAIN)!.size;
  const certain = [...sections.values()].reduce((sum, groups) => sum + groups.size, -uncertain);
  const count = `${certain || 'No'} ${uncertain > 0 ? 'certain ' : ''}change${certain === 1 ? '' : 's'} to the build`;
  const title = `${count}${uncertain > 0 ? `, and ${uncertain} that cannot be compared` : ''} · ${snapshot.description}`;
  return {
    title: printable(title),
    entries: [...warnings.map((warning) => listingEntry('note', warning, [], undefined)), ...entries],
  };
}

function changeEntry(snapshot: Snapshot, group: readonly Change[], detail: 'changes' | 'targets'): ListingEntry {
  const [change] = group;
  const { kind, before, after, lines, languages, location, onlyFresh, uncertain } = change;
  const targets = kind === 'target' ? [] : [...new Set(group.flatMap(({ target }) => target ?? []))];
  const isMany = targets.length > MAX_NAMED_TARGETS;
  const details = [
    uncertain &&
      (change.target !== undefined || kind !== 'target' ? HEADINGS[kind].toLowerCase() : 'code that is not seen'),
    targets.length > 0 && `in ${isMany ? `${targets.length} targets` : enumerate(targets)}`,
    languages && `for ${enumerate(languages)}`,
    onlyFresh && 'only in a new build directory',
    placeOf(snapshot, change),
  ];
  const row = (text: string): ListingEntry => listingEntry('note', text, [], undefined);
  const signed = (sign: string, texts: readonly Value[] = []): ListingEntry[] => [
    ...texts
      .slice(0, MAX_LINES)
      .map((text) => row(`${sign} ${describeItem(snapshot, mapKnown(text, fromByteString))}`)),
    ...(texts.length > MAX_LINES ? [row(`… ${texts.length - MAX_LINES} more`)] : []),
  ];
  const names =
    isMany && detail === 'targets' ? targets.map((name) => listingEntry('target', name, [], undefined)) : [];
  const entryKind = before === null ? 'added' : after === null ? 'removed' : 'changed';
  return {
    ...listingEntry(entryKind, labelOf(snapshot, change), details, location),
    children: [...signed('−', lines?.removed), ...signed('+', lines?.added), ...names],
  };
}

function placeOf(snapshot: Snapshot, { location, isInBase }: Change): string | undefined {
  return location && `${isInBase ? 'was at ' : ''}${describeLocation(snapshot, location)}`;
}

/** `+ new`, `− old` or `old → new`. */
function labelOf(snapshot: Snapshot, { kind, target, name = '', before, after }: Change): string {
  const sign = before === null ? '+ ' : after === null ? '− ' : '';
  if (kind === 'generated-file') return sign + describeItem(snapshot, name);
  if (kind === 'target' && target === undefined) return sign + name;
  const shown = (value: Value): string => {
    if (!isKnown(value) && value.kind === 'choice' && value.otherwise === null)
      return `${shown(value.then)} (${describePresence(value.condition)})`;
    if (!isKnown(value) && value.kind === 'choice' && value.then === null)
      return `${shown(value.otherwise)} (${describePresence(not(value.condition))})`;
    if (name === 'order' && typeof value === 'string')
      return value
        .split(';')
        .map((item) => describeItem(snapshot, item))
        .join(', ');
    return kind === 'target' && value !== null ? describeTargetType(value) : describeItem(snapshot, value) || '""';
  };
  const values = [before, after].flatMap((value) => (value === null ? [] : [shown(value)])).join(' → ');
  return (
    sign +
    (kind === 'cache' || kind === 'target' || (kind !== 'definition' && name === 'order')
      ? `${name}: ${values}`
      : values)
  );
}
