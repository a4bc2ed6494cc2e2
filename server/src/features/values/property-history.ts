/** Why a property has its value: each change in order, with its conditions and call stack. */
import { preferActive } from '../../analysis/analysis.ts';
import { type PropertyOwner, propertyKey } from '../../analysis/build.ts';
import type { PropertyWrite } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { stepsOf } from '../../queries/accesses.ts';
import { addTo } from '../../queries/building.ts';
import { describePath, describeLocation, projectLocation } from '../../queries/locations.ts';
import { locate } from '../../syntax/locate.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { junction } from '../../values/condition.ts';
import { printable } from '../../values/render.ts';
import { listingEntry } from '../targets/listing.ts';
import { callEntries, conditionEntries } from './explain.ts';
import type { Listing, ListingEntry } from './listing.ts';
import { showValue } from './notation.ts';
import { conditionRemark } from './short-conditions.ts';

/** For the property that is named at a cursor, or else for those that the command there changes. */
export function propertyHistoryAt(snapshot: Snapshot, file: ListFile, offset: number): Listing | undefined {
  const located = locate(file, offset);
  if (!located) return undefined;
  const steps = stepsOf(snapshot, located.command);
  const words = new Set(steps.map(({ values }) => values[located.argumentIndex]));
  const here = preferActive(snapshot.analysis.at(located.command).filter((event) => event.kind === 'property'));
  const all = activeWrites(snapshot);
  const isNamed = ({ name }: PropertyWrite): boolean => words.has(name);
  const isOperand = ({ owner }: PropertyWrite): boolean =>
    steps.some(({ values }) => values.includes(owner.scope === 'TARGET' ? owner.name : owner.scope));
  const isRead = located.command.name.startsWith('get_');
  const candidates = [
    here.filter(isNamed),
    isRead ? all.filter(isNamed).filter(isOperand) : [],
    isRead ? all.filter(isNamed) : here,
  ];
  const keys = new Set(
    candidates.find((writes) => writes.length > 0)?.map(({ owner, name }) => propertyKey(owner, name)),
  );
  return listing(
    snapshot,
    all.filter(({ owner, name }) => keys.has(propertyKey(owner, name))),
  );
}

/** Of every owner, or only of these targets. Undefined if nothing sets the property. */
export function propertyHistoryOf(
  snapshot: Snapshot,
  property: string,
  targets?: readonly string[],
): Listing | undefined {
  const isWanted = (owner: PropertyOwner): boolean =>
    !targets || (owner.scope === 'TARGET' && targets.includes(owner.name));
  return listing(
    snapshot,
    activeWrites(snapshot).filter(({ owner, name }) => name === property && isWanted(owner)),
  );
}

/** A function that every target calls changes the same property of hundreds of them. */
const MAX_ENTRIES = 250;

function activeWrites({ analysis }: Snapshot): PropertyWrite[] {
  return analysis.all('property').filter(({ step, name }) => !step.inactive && !name.includes(' '));
}

function listing(snapshot: Snapshot, writes: readonly PropertyWrite[]): Listing | undefined {
  const groups = new Map<string, PropertyWrite[]>();
  for (const write of writes) addTo(groups, `${write.name} of ${describeOwner(snapshot, write.owner)}`, write);
  const listings = limited([...groups], ([title, changes]) => ({
    kind: 'group',
    label: printable(title),
    children: limited(changes, (write) => changeEntry(snapshot, write)),
  }));
  if (listings.length === 0) return undefined;
  return listings.length === 1
    ? { title: listings[0].label, entries: listings[0].children ?? [] }
    : { title: `${groups.size} properties`, entries: listings };
}

function limited<Subject>(subjects: readonly Subject[], entryOf: (subject: Subject) => ListingEntry): ListingEntry[] {
  const more: ListingEntry[] =
    subjects.length > MAX_ENTRIES ? [{ kind: 'note', label: `… ${subjects.length - MAX_ENTRIES} more` }] : [];
  return [...subjects.slice(0, MAX_ENTRIES).map(entryOf), ...more];
}

function changeEntry(snapshot: Snapshot, { step, change }: PropertyWrite): ListingEntry {
  const { mode, value, from } = change;
  const location = projectLocation(snapshot, step);
  const condition = junction('and', step.facts.trail);
  const details = [
    `${step.command.name}()${location ? ` at ${describeLocation(snapshot, location)}` : ''}`,
    condition !== true && conditionRemark(condition),
    from && `from ${'variable' in from ? from.variable : describeOwner(snapshot, from)}`,
    mode === 'prepend' && 'at the front',
  ];
  const label = `${mode === 'set' ? '' : '+ '}${showValue(value) || '""'}`;
  return {
    ...listingEntry('write', label, details, location),
    children: [...conditionEntries(snapshot, step), ...callEntries(snapshot, step)],
  };
}

function describeOwner(snapshot: Snapshot, owner: PropertyOwner): string {
  switch (owner.scope) {
    case 'GLOBAL':
      return 'the global scope';
    case 'DIRECTORY':
      return owner.directory.parent
        ? `directory ${describePath(snapshot, owner.directory.source)}`
        : 'the top directory';
    case 'SOURCE':
      return describePath(snapshot, owner.name);
    case 'TARGET':
      return owner.name;
    default:
      return `${owner.scope.toLowerCase().replace('_', ' ')} ${owner.name}`;
  }
}
