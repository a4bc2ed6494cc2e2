import type { CacheType } from '../../analysis/configuration.ts';
import { withForwardSlashes } from '../../text/paths.ts';
import { narrow } from '../../values/narrow.ts';
import { renderInline } from '../../values/render.ts';
import { splitWords } from '../../values/split.ts';
import type { Text, Value } from '../../values/value.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { logCacheWrite } from './writes.ts';

export interface NewEntry {
  readonly value: Value;
  readonly type: CacheType;
  readonly help: Text;
  readonly argument: number | undefined;
  /** Whether the command was told the name, or made it up as project() does. */
  readonly named: boolean;
}

/** Writes or removes a cache entry, whatever it held. */
export function writeCacheEntry(m: Machine, step: RunStep, name: string, entry: NewEntry): void {
  const { type, help, argument } = entry;
  const isPath = type === 'PATH' || type === 'FILEPATH';
  const value = isPath && typeof entry.value === 'string' ? tidyPaths(entry.value) : entry.value;
  const variable = m.variables.get(name);
  const described = value === null ? undefined : { type, help: renderInline(help) };
  const write = logCacheWrite(m, step, variable, value, entry.named ? 'command' : 'implicit', argument, described);
  m.store.write(variable.cache, write);
  const { properties } = m.state;
  properties.set(`cache/${name}/TYPE`, value === null ? null : type);
  properties.set(`cache/${name}/HELPSTRING`, value === null ? null : help);
  if (value === null) for (const property of ['ADVANCED', 'STRINGS']) properties.set(`cache/${name}/${property}`, null);
}

/** Records a declaration of an entry that exists. If no command has written it, this is now where it is defined. */
export function keepCacheEntry(m: Machine, step: RunStep, name: string, argument: number | undefined): void {
  const variable = m.variables.get(name);
  const existing = m.store.read(variable.cache);
  if (!existing) return;
  const [type, help] = ['TYPE', 'HELPSTRING'].map((key) =>
    narrow(m.state.properties.get(`cache/${name}/${key}`), m.facts),
  );
  const described = typeof type === 'string' ? { type: type as CacheType, help: renderInline(help ?? '') } : undefined;
  const write = logCacheWrite(m, step, variable, narrow(existing.value, m.facts), 'kept', argument, described);
  if (existing.kind === 'write' && !existing.step) m.store.write(variable.cache, write);
}

function tidyPaths(paths: string): string {
  return paths.includes(';') ? splitWords(paths).map(withForwardSlashes).join(';') : withForwardSlashes(paths);
}
