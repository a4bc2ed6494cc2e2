import type { Configuration } from '../../analysis/configuration.ts';
import { join } from '../../values/join.ts';
import { type Value, sameValue } from '../../values/value.ts';
import { Slots } from './slots.ts';
import type { Store } from './store.ts';

/** The state that is a value under a key and has no history: properties, targets, tests and written files. */
export class Properties {
  private readonly slots: Slots<Value>;

  constructor(
    private readonly store: Store,
    private readonly configuration: Configuration,
  ) {
    const of = (content: Value | undefined, key: string): Value =>
      content === undefined ? this.initial(key) : content;
    this.slots = new Slots<Value>({
      merge: (fork, a, b, key) => join(fork, of(a, key), of(b, key)),
      stillServes: (recorded, current, key) => sameValue(of(recorded, key), of(current, key)),
      values: { of, widened: (value) => value },
    });
  }

  get(key: string): Value {
    const content = this.store.read(this.slots.get(key));
    return content === undefined ? this.initial(key) : content;
  }

  set(key: string, value: Value): void {
    this.store.write(this.slots.get(key), value);
  }

  /** What follows the prefix in each key that any run has used. */
  namesAfter(prefix: string): string[] {
    return [...this.slots.byKey.keys()].flatMap((key) => (key.startsWith(prefix) ? [key.slice(prefix.length)] : []));
  }

  private initial(key: string): Value {
    if (!key.startsWith('cache/')) return null;
    const cut = key.lastIndexOf('/');
    const entry = this.configuration.cache.get(key.slice('cache/'.length, cut));
    const property = key.slice(cut + 1);
    if (property === 'TYPE') return entry?.type ?? null;
    return (property === 'HELPSTRING' ? entry?.help : entry?.properties?.get(property)) ?? null;
  }
}
