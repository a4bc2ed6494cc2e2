/** How one list of a target differs between two builds. */
import { type Value, choice, isKnown, knownPieces } from '../../values/value.ts';
import { type Entry, identityOf, merged } from '../entries.ts';
import { areEquivalent } from './equivalence.ts';

export type ListKind = 'source' | 'definition' | 'include' | 'option' | 'link';

export interface ListChange {
  /** The name of a macro whose value changes, or `order`. */
  readonly name?: string;
  /** Null where the item is absent. */
  readonly before: Value;
  readonly after: Value;
  readonly removed?: Entry;
  readonly added?: Entry;
}

export function compareLists(kind: ListKind, beforeList: readonly Entry[], afterList: readonly Entry[]): ListChange[] {
  const [before, after] = [beforeList, afterList].map(
    (entries) => new Map(merged(entries).map((entry) => [identityOf(entry.text), entry])),
  );
  const differing = (own: typeof before, other: typeof before): Entry[] =>
    [...own].flatMap(([identity, entry]) =>
      areEquivalent(entry.when, other.get(identity)?.when ?? false) ? [] : [entry],
    );
  const [removed, added] = [differing(before, after), differing(after, before)];
  const changes = added.map((entry) => {
    const index = [sameText, sameMacro, bothUnknown]
      .map((test) => removed.findIndex((old) => test(kind, old, entry)))
      .find((found) => found >= 0);
    return changeOf(kind, index === undefined ? undefined : removed.splice(index, 1)[0], entry);
  });
  return [
    ...removed.map((entry) => changeOf(kind, entry, undefined)),
    ...changes,
    ...reordering(kind, beforeList, afterList),
  ];
}

function changeOf(kind: ListKind, removed: Entry | undefined, added: Entry | undefined): ListChange {
  const [before, after] = [removed, added].map((entry) => (entry ? choice(entry.when, entry.text, null) : null));
  return { name: kind === 'definition' ? macroOf((added ?? removed)!) : undefined, before, after, removed, added };
}

function sameText(_: ListKind, a: Entry, b: Entry): boolean {
  return identityOf(a.text) === identityOf(b.text);
}

function sameMacro(kind: ListKind, a: Entry, b: Entry): boolean {
  return kind === 'definition' && macroOf(a) !== undefined && macroOf(a) === macroOf(b);
}

/** An unknown that takes the place of another may well hold the same text. */
function bothUnknown(_: ListKind, a: Entry, b: Entry): boolean {
  return !isKnown(a.text) && !isKnown(b.text);
}

function macroOf({ text }: Entry): string | undefined {
  return (typeof text === 'string' ? /^[^=]+/ : /^\w+(?==)/).exec(knownPieces(text)[0] ?? '')?.[0];
}

/** Order matters among include directories, and among options of which the last one wins. */
function reordering(kind: ListKind, before: readonly Entry[], after: readonly Entry[]): ListChange[] {
  if (kind !== 'include' && kind !== 'option') return [];
  const [old, now] = [before, after].map((entries) => {
    const texts = entries.flatMap(({ text, when }) => (typeof text === 'string' && when === true ? [text] : []));
    return kind === 'include' ? texts : [...new Set(texts.toReversed())].reverse();
  });
  const groupOf = (text: string): string =>
    kind === 'include' ? '' : text.replace(/^([-/]O|-g).*|=.*|(?<=^-[fWm])no-/, '$1');
  const shared = (own: readonly string[], other: readonly string[], group: string): string[] =>
    own.filter((text) => groupOf(text) === group && other.includes(text));
  if (old.join('\0') === now.join('\0')) return [];
  return [...new Set(now.map(groupOf))].flatMap((group) => {
    const [first, second] = [shared(old, now, group), shared(now, old, group)];
    const moved = second.find((text, index) => text !== first[index]);
    return moved === undefined
      ? []
      : [
          {
            name: 'order',
            before: first.join(';'),
            after: second.join(';'),
            added: after.find(({ text }) => text === moved),
          },
        ];
  });
}
