/** What the properties of single source files add to the lists of their target. */
import type { Target } from '../../analysis/build.ts';
import { fileNameOf } from '../../text/paths.ts';
import { and, atom, junction } from '../../values/condition.ts';
import type { Item, Text } from '../../values/value.ts';
import { type Entry, certain, identityOf, mapEntries, onlyWhen, propertyEntries } from '../entries.ts';
import type { Context } from '../expressions/invocation.ts';
import { languagesOf, sourceOwners } from '../sources.ts';

const MAX_NAMED_SOURCES = 3;

/** An item that only some of the sources have is there under a condition that names them. */
export function perSourceEntries(
  context: Context,
  target: Target,
  name: string,
  split: (text: Text) => Item[] = certain,
): Entry[] {
  const { system, language = '' } = context;
  const sources = languagesOf(system, target).get(language) ?? [];
  const byText = new Map<string | number, { entries: Entry[]; paths: Set<string> }>();
  for (const { text: path, when } of sources) {
    if (typeof path !== 'string') continue;
    const owners = sourceOwners(target, path).filter((owner) => system.setting(owner, name) !== null);
    const own = owners.flatMap((owner) => onlyWhen(when, propertyEntries(context, owner, name)));
    for (const entry of mapEntries(own, split)) {
      const group = byText.get(identityOf(entry.text)) ?? { entries: [], paths: new Set() };
      group.entries.push(entry);
      group.paths.add(path);
      byText.set(identityOf(entry.text), group);
    }
  }
  return [...byText.values()].map(({ entries, paths }) => {
    const names = [...paths].map((path) => fileNameOf(path));
    const more = names.length > MAX_NAMED_SOURCES ? ` or ${names.length - MAX_NAMED_SOURCES} more` : '';
    const label = `compiling ${names.slice(0, MAX_NAMED_SOURCES).join(', ')}${more}`;
    const isForSource = paths.size === sources.length || atom(`compiling ${[...paths].sort().join(';')}`, label);
    return {
      ...entries[0],
      when: and(
        isForSource,
        junction(
          'or',
          entries.map(({ when }) => when),
        ),
      ),
    };
  });
}
