/** The targets and their lists as a tree, for the editor's view and for the terminal. */
import type { Target } from '../../analysis/build.ts';
import type { Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { declarationOf, ownCommands, ownLocation, stepBehind, stepOfOrigin } from '../../queries/build.ts';
import { type Location, commandLocation, describeLocation } from '../../queries/locations.ts';
import type { BuildSystem } from '../../targets/build-system.ts';
import type { Entry } from '../../targets/entries.ts';
import { ownLinks } from '../../targets/links.ts';
import { type CompileLists, reportOn } from '../../targets/report.ts';
import { junction } from '../../values/condition.ts';
import { printable, shorten } from '../../values/render.ts';
import { asText, firstUnknown } from '../../values/value.ts';
import type { Listing, ListingEntry } from '../values/listing.ts';
import {
  describeConfiguration,
  describeItem,
  describePresence,
  describeRoute,
  describeTargetType,
} from './describe.ts';

/** A project often has a few libraries, and a hundred tests and examples that would push them out of view. */
export function librariesFirst(system: BuildSystem): Target[] {
  const rankOf = (target: Target): number =>
    ['EXECUTABLE', 'UTILITY'].findIndex((type) => system.hasType(target, type) === true);
  return system.targets.map(({ target }) => target).sort((a, b) => rankOf(a) - rankOf(b));
}

/** One entry for each target. `childrenOf` gives what is shown below it. */
export function targetsListing(
  snapshot: Snapshot,
  system: BuildSystem,
  targets: readonly Target[],
  childrenOf?: (target: Target) => readonly ListingEntry[],
): Listing {
  const unseen = firstUnknown(system.build.unseenCode)?.origin;
  const count = `${targets.length || 'No'} target${targets.length === 1 ? '' : 's'}`;
  const title = [count, describeConfiguration(system), unseen && `${unseen} may add more`].filter(Boolean).join(' · ');
  const entries = targets.map((target): ListingEntry => {
    const type = describeTargetType(asText(system.setting(target, 'TYPE')));
    const location = ownLocation(snapshot, declarationOf(snapshot, target));
    const presence = describePresence(junction('and', system.factsOf(target).trail));
    const details = [type, location && describeLocation(snapshot, location), presence];
    return { ...listingEntry('target', target.name, details, location), children: childrenOf?.(target) };
  });
  return { title: printable(title), entries };
}

/** The lists of one target. With `chains`, each item has the links and the calls that brought it as its children. */
export function targetLists(
  snapshot: Snapshot,
  system: BuildSystem,
  target: Target,
  detail: 'items' | 'chains',
): ListingEntry[] {
  const { compile, sources, link } = reportOn(system, target);
  const itemsOf = (entries: readonly Entry[]): ListingEntry[] =>
    entries.map((entry) => ({
      ...itemEntry(snapshot, entry),
      children: detail === 'chains' ? chainOf(snapshot, target, entry) : undefined,
    }));
  const group = (label: string, children: readonly ListingEntry[]): ListingEntry[] =>
    children.length > 0 ? [{ kind: 'group', label, description: `(${children.length})`, children }] : [];
  const byLanguage = (label: string, list: keyof CompileLists): ListingEntry[] => {
    const lists = [...compile].map(([language, lists]) => ({ language, items: itemsOf(lists[list]) }));
    const texts = new Set(
      lists.map(({ items }) => items.map((item) => `${item.label} ${item.description}`).join('\n')),
    );
    return texts.size === 1
      ? group(label, lists[0].items)
      : lists.flatMap(({ language, items }) => group(`${label} for ${language}`, items));
  };
  const isArchived = system.hasType(target, 'STATIC_LIBRARY', 'OBJECT_LIBRARY') === true;
  return [
    ...byLanguage('Definitions', 'definitions'),
    ...byLanguage('Include directories', 'includes'),
    ...byLanguage('Options', 'options'),
    ...(isArchived
      ? group('Libraries that its consumers link to', itemsOf(ownLinks(system, target, 'link')))
      : group('Libraries', itemsOf(link))),
    ...group('Sources', itemsOf(sources)),
  ];
}

/** A wider label pushes its description, which has the location, out of a side bar. */
const MAX_LABEL_WIDTH = 60;
const MAX_TOOLTIP_WIDTH = 2000;

export function listingEntry(
  kind: ListingEntry['kind'],
  text: string,
  details: readonly (string | false | undefined)[],
  location: Location | undefined,
): ListingEntry {
  return {
    kind,
    label: printable(shorten(text, MAX_LABEL_WIDTH)),
    tooltip: text.length > MAX_LABEL_WIDTH ? printable(shorten(text, MAX_TOOLTIP_WIDTH)) : undefined,
    description: printable(details.filter(Boolean).join(' · ')) || undefined,
    location,
  };
}

function itemEntry(snapshot: Snapshot, entry: Entry): ListingEntry {
  const location = ownLocation(snapshot, stepBehind(snapshot, entry));
  const details = [
    location && describeLocation(snapshot, location),
    describeRoute(entry),
    describePresence(entry.when),
  ];
  return listingEntry('item', describeItem(snapshot, entry.text), details, location);
}

function chainOf(snapshot: Snapshot, head: Target, entry: Entry): ListingEntry[] {
  const links = entry.via.map(({ target, origin }, index) => {
    const location = ownLocation(snapshot, origin && stepOfOrigin(snapshot, origin, target.name));
    const text = `${(entry.via[index - 1]?.target ?? head).name} links to ${target.name}`;
    return listingEntry('link', text, [location && describeLocation(snapshot, location)], location);
  });
  return [...links, ...callsBehind(snapshot, stepBehind(snapshot, entry))];
}

/** A project that makes its targets in a function has the same line behind all of them, so the calls are listed too. */
function callsBehind(snapshot: Snapshot, step: Step | undefined): ListingEntry[] {
  return (step ? ownCommands(snapshot, step).slice(1) : [])
    .filter(({ name }) => name !== 'add_subdirectory' && name !== 'include')
    .map((command) => {
      const location = commandLocation(command);
      return listingEntry('call', `in ${command.name}()`, [describeLocation(snapshot, location)], location);
    });
}
