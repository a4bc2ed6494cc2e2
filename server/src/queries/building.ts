/**
 * Caches the result of `build` for as long as its key is alive. Snapshots and list files are immutable, so they make
 * good keys.
 */
export function memoized<Key extends object, Result>(build: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, build(key));
    return results.get(key) as Result;
  };
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}
