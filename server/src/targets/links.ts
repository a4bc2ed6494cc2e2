/** Which targets a target links to, directly and through others. */
import { type Directory, type Target, directoryAddress } from '../analysis/build.ts';
import { type Condition, and, atom, junction, not, or } from '../values/condition.ts';
import { Facts } from '../values/facts.ts';
import { renderInline } from '../values/render.ts';
import { type Text, firstUnknown, knownPieces } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import { type Entry, type Link, contextOf, onlyWhen, propertyEntries } from './entries.ts';
import { importedProperty } from './imported.ts';

/** Libraries are followed for linking, or for their usage requirements. The two differ in what LINK_ONLY gives. */
export type Use = 'link' | 'compile';

/** An element of a list of libraries. */
export interface LinkItem extends Entry {
  /** Undefined for a file, a flag or a library that the linker looks for. */
  readonly target: Target | undefined;
}

export interface LinkedTarget {
  readonly target: Target;
  readonly when: Condition;
  /** Ends with the link to this target. */
  readonly via: readonly Link[];
}

/** The libraries that the target itself links to. */
export function ownLinks(system: BuildSystem, target: Target, use: Use): readonly LinkItem[] {
  return system.about(target, `own links ${use}`, () => {
    const keepsLinkOnly = use === 'compile' && system.build.policy(target, 131) !== true;
    const items = linkItems(system, target, target, 'LINK_LIBRARIES', keepsLinkOnly ? 'compile-or-link' : use);
    return withDirectDependencies(system, target, items, use);
  });
}

/** The libraries that `holder` passes on to `head`. */
export function passedLinks(system: BuildSystem, head: Target, holder: Target, use: Use): readonly LinkItem[] {
  if (holder.kind === 'unseen') return [];
  const isOldStyle = holder.kind === 'imported' && system.setting(holder, 'INTERFACE_LINK_LIBRARIES') === null;
  return linkItems(
    system,
    head,
    holder,
    isOldStyle ? importedProperty(system, holder, 'IMPORTED_LINK_INTERFACE_LIBRARIES') : 'INTERFACE_LINK_LIBRARIES',
    use,
  );
}

/** The targets whose usage requirements reach the target, in the order in which CMake collects them. */
export function linkedTargets(system: BuildSystem, target: Target, use: Use): readonly LinkedTarget[] {
  return system.about(target, `linked ${use}`, () => reachedFrom(system, target, ownLinks(system, target, use), use));
}

/** The targets whose usage requirements `holder` passes on to `head`. */
export function passedTargets(system: BuildSystem, head: Target, holder: Target, use: Use): readonly LinkedTarget[] {
  return reachedFrom(system, head, passedLinks(system, head, holder, use), use).filter(
    ({ target }) => target !== holder,
  );
}

/** The targets that are compiled or linked with what this one passes on. */
export function consumersOf(
  system: BuildSystem,
  library: Target,
  use: Use,
): readonly Pick<LinkedTarget, 'target' | 'when'>[] {
  const byLibrary = system.once(`consumers ${use}`, () => {
    const consumers = new Map<Target, Map<Target, Condition>>();
    for (const { target: head, when: exists } of system.targets) {
      for (const { target, when } of system.compiles(head) === false ? [] : linkedTargets(system, head, use)) {
        const heads = consumers.get(target) ?? new Map<Target, Condition>();
        consumers.set(target, heads.set(head, or(heads.get(head) ?? false, and(exists, when))));
      }
    }
    return consumers;
  });
  const facts = system.factsOf(library);
  return [...(byLibrary.get(library) ?? [])].flatMap(([target, when]) =>
    target === library ? [] : [{ target, when: facts.simplify(when) }],
  );
}

/** A target that is reached under this many different conditions is followed once more, for all further ones. */
const MAX_VISITS = 3;

function reachedFrom(system: BuildSystem, head: Target, start: readonly LinkItem[], use: Use): LinkedTarget[] {
  const reached: LinkedTarget[] = [];
  const visits = new Map<Target, { count: number; when: Condition }>();
  const pending = start.map((item) => ({ item, via: [] as readonly Link[] })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { target, origin } = next.item;
    if (!target) continue;
    let { when } = next.item;
    const earlier = visits.get(target) ?? { count: 0, when: false };
    if (earlier.when === true || (earlier.count > MAX_VISITS && when !== true)) continue;
    if (earlier.count > 0 && Facts.NONE.assume(when).simplify(earlier.when) === true) continue;
    if (earlier.count === MAX_VISITS && when !== true)
      when = atom(`${head.name} links to ${target.name}`, `another library links to ${target.name}`);
    visits.set(target, { count: earlier.count + 1, when: or(earlier.when, when) });
    const via = [...next.via, { target, origin }];
    reached.push({ target, when, via });
    for (const item of onlyWhen(when, passedLinks(system, head, target, use)).toReversed()) pending.push({ item, via });
  }
  return reached;
}

/** Applies INTERFACE_LINK_LIBRARIES_DIRECT and its _EXCLUDE, with which a library changes what its consumers link to. */
function withDirectDependencies(
  system: BuildSystem,
  head: Target,
  own: readonly LinkItem[],
  use: Use,
): readonly LinkItem[] {
  const items: LinkItem[] = [];
  const excluded: LinkItem[] = [];
  const followed = new Set<Target>();
  const follow = ({ target, when }: LinkItem): void => {
    if (!target || followed.has(target)) return;
    followed.add(target);
    const named = (property: string): readonly LinkItem[] =>
      system.setting(target, property) === null ? [] : onlyWhen(when, linkItems(system, head, target, property, use));
    for (const item of named('INTERFACE_LINK_LIBRARIES_DIRECT')) {
      follow(item);
      items.push(item);
    }
    onlyWhen(when, passedLinks(system, head, target, use)).forEach(follow);
    excluded.push(...named('INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE'));
  };
  for (const item of own) {
    follow(item);
    items.push(item);
  }
  return items.flatMap((item) => {
    const exclusions = excluded.filter(({ target, text }) => (target ? target === item.target : text === item.text));
    return onlyWhen(
      not(
        junction(
          'or',
          exclusions.map(({ when }) => when),
        ),
      ),
      [item],
    );
  });
}

export function linkItems(
  system: BuildSystem,
  head: Target,
  holder: Target,
  property: string,
  linkUse: Use | 'compile-or-link',
): LinkItem[] {
  const context = { ...contextOf(system, head), current: holder, linkUse };
  let directory = holder.directory;
  return propertyEntries(context, holder, property).flatMap((entry) => {
    if (!knownPieces(entry.text)[0]?.startsWith('::@')) return resolve(system, entry, directory);
    directory = markedDirectory(system, entry.text) ?? holder.directory;
    return [];
  });
}

function markedDirectory(system: BuildSystem, marker: Text): Directory | undefined {
  const byAddress = system.once(
    'addresses',
    () => new Map(system.build.directories().map((each) => [directoryAddress(each).key, each])),
  );
  return byAddress.get(firstUnknown(marker)?.key ?? 0);
}

/** Nobody names a target after these libraries of the system, so they are not doubted after code that is not seen. */
const SYSTEM_LIBRARY =
  /^(?:m|c|dl|rt|pthread|util|atomic|gcc|gcov|socket|nsl|resolv|stdc\+\+(?:fs)?|\w+32|winmm|bcrypt|iphlpapi|psapi|shlwapi|userenv|dbghelp)$/i;

/** One item for each target that the name may stand for, and one for the cases in which it is no target. */
function resolve(system: BuildSystem, entry: Entry, directory: Directory): readonly LinkItem[] {
  const { text } = entry;
  const unseen = (name: string): Target =>
    system.once(`unseen ${name}`, (): Target => ({ scope: 'TARGET', name, kind: 'unseen', directory }));
  if (typeof text !== 'string')
    return [{ ...entry, target: mayNameTarget(text) ? unseen(renderInline(text)) : undefined }];
  if (!/^[\w.+][\w.:+-]*$/.test(text)) return [{ ...entry, target: undefined }];
  const found = system.targetsNamed(text, directory);
  if (found[0]?.when === true) return [{ ...entry, target: found[0].target }];
  const isMissing = not(
    junction(
      'or',
      found.map(({ when }) => when),
    ),
  );
  const isUnseen = !SYSTEM_LIBRARY.test(text) && system.build.mayHaveUnseenTarget(text);
  // A name with `::` must be a target, or CMake generates nothing.
  const isTarget = text.includes('::') ? isUnseen !== false || found.length === 0 : isUnseen;
  const items = [
    ...found.map(({ target, when }) => ({ ...entry, target, when })),
    { ...entry, target: unseen(text), when: and(isMissing, isTarget) },
    { ...entry, target: undefined, when: !text.includes('::') && and(isMissing, not(isTarget)) },
  ];
  return onlyWhen(entry.when, items).filter(({ when }) => when !== false);
}

function mayNameTarget(text: Exclude<Text, string>): boolean {
  if (text.kind === 'unknown') return !/^(?:find_(?:library|file)\(|object files of )/.test(text.origin);
  return !knownPieces(text).some((piece, index) => piece.includes('/') || (index === 0 && piece.startsWith('-')));
}
