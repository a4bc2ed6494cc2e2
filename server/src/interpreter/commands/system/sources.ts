/** The commands that make lists of source files, or read another build's cache. */
import { fromByteString } from '../../../values/bytes.ts';
import { joinWords, plainWord } from '../../../values/lists.ts';
import { asText, choice, concat, isFilled } from '../../../values/value.ts';
import type { Call, CommandTable } from '../../call.ts';
import type { CacheType } from '../../configuration.ts';
import { Keywords } from '../../keywords.ts';
import { collapse } from '../../text/paths.ts';

export const SOURCE_LIST_COMMANDS: CommandTable = {
  aux_source_directory: { arity: [2, 2], outputs: [1], run: listSources },
  create_test_sourcelist: { arity: [3], outputs: [0], run: listTestSources },
  fltk_wrap_ui: { arity: [2], run: (call) => call.set(`${call.word(0)}_FLTK_UI_SRCS`, call.unknown()) },
  qt_wrap_cpp: { arity: [3], outputs: [1] },
  qt_wrap_ui: { arity: [4], outputs: [1, 2] },
};

export const LOAD_CACHE: CommandTable = {
  load_cache: {
    arity: [1],
    run: (call) => (call.texts[1] === 'READ_WITH_PREFIX' ? readWithPrefix(call) : loadWholeCache(call)),
    approximate(call) {
      const [, mode, prefix, ...names] = call.texts;
      if (mode !== 'READ_WITH_PREFIX' || typeof prefix !== 'string') return call.unseen('load_cache()', ['']);
      for (const name of names) if (typeof name === 'string') call.set(prefix + name, call.unknown());
    },
  },
};

const SOURCE_FILE = /.\.(?:[cCmM]|c\+\+m?|ccm?|cppm?|cxxm?|cu|mpp|mm|ixx)$/;

function listSources(call: Call): void {
  const directory = call.word(0);
  const entries = call.files.entries(collapse(directory, call.directory.source)) ?? [];
  const files = entries.filter((entry) => SOURCE_FILE.test(entry)).map((entry) => `${directory}/${entry}`);
  const old = asText(call.getForUpdate(1));
  call.set(1, concat([old, choice(isFilled(old), ';', ''), files.join(';')]));
}

function listTestSources(call: Call): void {
  const [driver, ...tests] = new Keywords(call, 1, { EXTRA_INCLUDE: 'one', FUNCTION: 'one' }).loose;
  const path = `${call.directory.binary}/${call.word(driver)}`;
  call.files.write(collapse(path, '/'), call.unknown());
  const first = plainWord(call.atLeast('3.29') ? path : call.word(driver));
  call.set(0, joinWords([first, ...tests.flatMap((index) => call.rest(index, index + 1))]));
}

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
    if (wanted) call.setCached(name, value, 'INTERNAL', 'Loaded from another cache.');
  }
}
