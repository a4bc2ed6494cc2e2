import type { CacheType } from '../../../analysis/configuration.ts';
import { collapse } from '../../../text/paths.ts';
import { fromByteString } from '../../../values/bytes.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';

export const LOAD_CACHE: Handler = {
  arity: [1],
  run: (call) => (call.texts[1] === 'READ_WITH_PREFIX' ? readWithPrefix(call) : loadWholeCache(call)),
  approximate(call) {
    const [, mode, prefix, ...names] = call.texts;
    if (mode !== 'READ_WITH_PREFIX' || typeof prefix !== 'string') return call.unseen('load_cache()', [''], 'data');
    for (const name of names) if (typeof name === 'string') call.set(prefix + name, call.unknown());
  },
};

interface Line {
  readonly name: string;
  readonly type: CacheType;
  readonly value: string;
}

function linesOf(call: Call, directory: string): Line[] {
  const bytes = call.files.read(collapse(`${directory}/CMakeCache.txt`, call.configuration.binaryDirectory));
  const lines = fromByteString(call.known(bytes ?? call.undecidable())).matchAll(
    /^(?!#|\/\/)"?(.+?)"?:([A-Z]+)=(.*?)[ \t\r]*$/gm,
  );
  return [...lines].map(([, name, type, value]) => ({
    name,
    type: type as CacheType,
    value: value.replace(/^'(.*)'$/, '$1'),
  }));
}

function readWithPrefix(call: Call): void {
  const [prefix, names] = [call.word(2), call.words(3)];
  for (const { name, value } of linesOf(call, call.word(0)))
    if (names.includes(name)) call.set(prefix + name, value || null);
}

function loadWholeCache(call: Call): void {
  const keywords = new Keywords(call, 0, { EXCLUDE: 'many', INCLUDE_INTERNALS: 'many' });
  const [excluded, internals] = [keywords.words('EXCLUDE'), keywords.words('INCLUDE_INTERNALS')];
  for (const { name, type, value } of keywords.loose.flatMap((index) => linesOf(call, call.word(index)))) {
    const wanted = !excluded.includes(name) && (type !== 'INTERNAL' || internals.includes(name));
    if (wanted) call.setCached(name, value, 'INTERNAL', call.unknown());
  }
}
