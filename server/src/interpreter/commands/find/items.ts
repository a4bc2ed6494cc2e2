/** find_file(), find_path(), find_library() and find_program(). */
import type { CacheType } from '../../../analysis/configuration.ts';
import { childOf, collapse, isAbsolute } from '../../../text/paths.ts';
import { type Condition, and, not } from '../../../values/condition.ts';
import { testByCases } from '../../../values/narrow.ts';
import { isNotFound, isOff, isTruthy } from '../../../values/truth.ts';
import { type Text, type Value, asText, isDefined, isKnown, isUnknown, keyOf } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { textsAfter } from '../checks.ts';
import { storeInCache } from './cache.ts';
import {
  LIB_VARIANTS,
  SEARCH_FLAGS,
  Sections,
  allKnown,
  directoriesOf,
  keywordTable,
  knownTexts,
  listedIn,
  prefixesOf,
  searchesPlainly,
  wasNotFound,
} from './search-paths.ts';

export const FIND_ITEM_COMMANDS: CommandTable = {
  find_file: findCommand({ type: 'FILEPATH', family: 'INCLUDE', below: ['include', '.'] }),
  find_path: findCommand({ type: 'PATH', family: 'INCLUDE', below: ['include', '.'] }),
  find_library: findCommand({ type: 'FILEPATH', family: 'LIBRARY', below: ['lib', 'lib64', '.'] }),
  find_program: findCommand({ type: 'FILEPATH', family: 'PROGRAM', below: ['bin', 'sbin', '.'] }),
};

interface Sought {
  readonly type: CacheType;
  /** As in CMAKE_<family>_PATH. */
  readonly family: 'INCLUDE' | 'LIBRARY' | 'PROGRAM';
  /** Where such files are in an installation prefix. */
  readonly below: readonly string[];
}

function findCommand(sought: Sought): Handler {
  return {
    arity: [2],
    outputs: [0],
    run: (call) => find(call, sought),
    approximate(call) {
      const [result, help] = [call.unknown(), textsAfter(call, 'DOC').at(-1) || usualHelp(sought)];
      if (call.texts.includes('NO_CACHE')) call.set(0, result);
      else if (typeof call.texts[0] === 'string') storeInCache(call, 0, result, sought.type, help);
      else call.setCached(0, result, sought.type, help);
    },
  };
}

const KEYWORDS = keywordTable(
  [...SEARCH_FLAGS, 'NAMES_PER_DIR', 'NO_CACHE', 'NO_SYSTEM_PATH', 'OPTIONAL', 'REQUIRED'],
  ['DOC', 'REGISTRY_VIEW', 'VALIDATOR'],
  ['NAMES', 'HINTS', 'PATHS', 'PATH_SUFFIXES'],
);

function find(call: Call, sought: Sought): void {
  const name = call.word(0);
  const present = call.getForUpdate(0);
  const earlier = call.state(`searched/${name}`);
  // The same search gives the same result again, and another one leaves as little known as before.
  if (isUnknown(present) && typeof earlier === 'string' && earlier.startsWith(`${present.key} `)) {
    return conclude(
      call,
      sought,
      earlier === `${present.key} ${describeSearch(call)}` ? present : call.unknown('word'),
    );
  }
  call.branch(
    isMissing(present),
    () => conclude(call, sought, predict(call, sought, name) ?? call.unknown('word')),
    () => keep(call, sought, name),
  );
}

/** A result that we do not know is either a path or NOTFOUND, so the test that a project makes of it tells which. */
function isMissing(value: Value): Condition {
  const missing = testByCases([value], ([leaf]) =>
    isKnown(leaf) ? leaf === null || isNotFound(leaf) : not(isTruthy(leaf)),
  );
  return missing ?? not(isTruthy(value));
}

/** The variable has a value already. A -D without a type now gets one, and becomes an absolute path. */
function keep(call: Call, sought: Sought, name: string): void {
  const value = call.peek(name);
  const type = call.state(`cache/${name}/TYPE`);
  const tidy = normalised(call, asText(value));
  if (call.texts.includes('NO_CACHE')) return call.set(0, tidy);
  if (type === 'UNINITIALIZED' || tidy !== asText(value)) {
    const entry = call.policy(125) ? tidy : absolutePaths(call, asText(call.cached(name)));
    storeInCache(call, 0, entry, sought.type, helpOf(sought, new Sections(call, 1, KEYWORDS)));
  } else if (isDefined(type) === true) call.keepCached(0);
}

/** Under CMP0125 a path that exists is normalised. A relative one depends on where CMake was started. */
function normalised(call: Call, value: Text): Text {
  if (typeof value !== 'string' || !call.policy(125) || !isAbsolute(value)) return value;
  const tidy = collapse(value, '/') + (/[^/]\/\.{0,2}$/.test(value) ? '/' : '');
  return tidy !== value && call.files.kind(collapse(value, '/')) ? tidy : value;
}

function absolutePaths(call: Call, value: Text): Text {
  if (typeof value !== 'string' || isOff(value)) return value;
  return isAbsolute(value) ? collapse(value, '/') : call.unknown();
}

function describeSearch(call: Call): string {
  const settings = ['CMAKE_PREFIX_PATH', 'CMAKE_FIND_LIBRARY_SUFFIXES'].map((name) => call.peek(name));
  return [call.list(1), ...settings].map(keyOf).join();
}

function conclude(call: Call, sought: Sought, result: Text): void {
  const [name, sections] = [call.word(0), new Sections(call, 1, KEYWORDS)];
  if (isUnknown(result)) call.setState(`searched/${name}`, `${result.key} ${describeSearch(call)}`);
  if (sections.has('NO_CACHE')) call.set(0, result);
  else if (result === call.peek(name) && result === call.cached(name)) call.keepCached(0);
  else storeInCache(call, 0, result, sought.type, helpOf(sought, sections));
  const required =
    sections.has('REQUIRED') || (!sections.has('OPTIONAL') && isTruthy(call.peek('CMAKE_FIND_REQUIRED')));
  call.branch(and(required, not(isTruthy(result))), () =>
    call.stop('missing-file', `${call.name}() finds nothing for ${name}, which is REQUIRED.`),
  );
}

function helpOf(sought: Sought, sections: Sections): Text {
  return sections.get('DOC').at(0)?.text || usualHelp(sought);
}

function usualHelp({ family }: Sought): string {
  return `Path to a ${family === 'INCLUDE' ? 'file' : family.toLowerCase()}.`;
}

/**
 * The result, if all the places are known, or if the last configure found nothing and nothing has appeared in the
 * places that we know. A REQUIRED one that was not found stopped that configure, so the user is mending it.
 */
function predict(call: Call, sought: Sought, name: string): string | undefined {
  const sections = new Sections(call, 1, KEYWORDS);
  const short = !['NAMES', 'HINTS', 'PATHS', 'PATH_SUFFIXES', 'REQUIRED', 'OPTIONAL'].some((keyword) =>
    sections.has(keyword),
  );
  const leading = sections.get('');
  const names = short ? leading.slice(0, 1) : [...leading, ...sections.get('NAMES')];
  const given = [...sections.get('HINTS'), ...sections.get('PATHS'), ...(short ? leading.slice(1) : [])];
  const suffixes = sections.get('PATH_SUFFIXES');
  const complete =
    sections.has('NO_DEFAULT_PATH') &&
    !['VALIDATOR', 'NAMES_PER_DIR'].some((keyword) => sections.has(keyword)) &&
    allKnown([...names, ...given, ...suffixes]) &&
    !knownTexts([...names, ...given]).some((text) => text === 'ENV' || /^\[HKEY|\*/.test(text)) &&
    !knownTexts(names).some((text) => isAbsolute(text)) &&
    call.configuration.platform === 'Linux' &&
    searchesPlainly(call) &&
    (sought.family !== 'LIBRARY' || seeksLibraryPlainly(call, knownTexts(given), knownTexts(suffixes)));
  if (!complete && !wasNotFound(call, name)) return undefined;
  const directories = directoriesOf(
    call,
    [...defaultPlaces(call, sought, sections), ...knownTexts(given)],
    knownTexts(suffixes),
  );
  const found = firstMatch(call, sought, knownTexts(names), directories);
  if (found !== undefined) return complete && sought.family !== 'LIBRARY' ? found : undefined;
  return sections.has('REQUIRED') && !complete ? undefined : `${name}-NOTFOUND`;
}

/** Whether the names of libraries are known, and no `lib` on the way to a place has a variant beside it. */
function seeksLibraryPlainly(call: Call, places: readonly string[], suffixes: readonly string[]): boolean {
  const hasVariant = (path: string): boolean =>
    [...path.matchAll(/lib(?=\/|$)/g)].some(({ index }) =>
      LIB_VARIANTS.some((variant) => call.files.kind(path.slice(0, index) + variant)),
    );
  const paths = places.flatMap((place) => ['', ...suffixes].map((suffix) => childOf(place, suffix)));
  return (
    allKnown(listedIn(call, ['CMAKE_FIND_LIBRARY_PREFIXES', 'CMAKE_FIND_LIBRARY_SUFFIXES'])) &&
    !paths.some((path) => hasVariant(collapse(path, call.directory.source)))
  );
}

function defaultPlaces(call: Call, { family, below }: Sought, sections: Sections): string[] {
  if (sections.has('NO_DEFAULT_PATH')) return [];
  const { early, system } = prefixesOf(call, sections, call.peek('CMAKE_FIND_PACKAGE_NAME'));
  const architectures = knownTexts(listedIn(call, ['CMAKE_LIBRARY_ARCHITECTURE'])).map((name) => `${below[0]}/${name}`);
  const direct = listedIn(call, [`CMAKE_${family}_PATH`]);
  const prefixes = directoriesOf(call, knownTexts([...early, ...system]));
  return [
    ...prefixes.flatMap((prefix) => [...architectures, ...below].map((path) => collapse(path, prefix))),
    ...knownTexts(direct),
  ];
}

function firstMatch(
  call: Call,
  sought: Sought,
  names: readonly string[],
  directories: readonly string[],
): string | undefined {
  for (const name of names) {
    const files = fileNamesOf(call, sought, name);
    for (const directory of directories) {
      const path = files.map((file) => collapse(file, directory)).find((candidate) => fits(call, sought, candidate));
      // find_path() leaves a slash at the end, which the cache then drops.
      if (path) return sought.type === 'PATH' ? childOf(directory, '') : path;
    }
  }
  return undefined;
}

function fileNamesOf(call: Call, { family }: Sought, name: string): string[] {
  const { platform } = call.configuration;
  if (family === 'PROGRAM' && platform === 'Windows') return [`${name}.com`, `${name}.exe`, name];
  if (family !== 'LIBRARY') return [name];
  const suffixes = { Linux: ['.so', '.a'], macOS: ['.tbd', '.dylib', '.so', '.a'], Windows: ['.lib', '.dll.a', '.a'] }[
    platform
  ];
  const own = knownTexts(listedIn(call, ['CMAKE_FIND_LIBRARY_SUFFIXES']));
  const prefixes = [...new Set(['lib', '', ...knownTexts(listedIn(call, ['CMAKE_FIND_LIBRARY_PREFIXES']))])];
  const files = (own.length > 0 ? own : suffixes).flatMap((suffix) => prefixes.map((prefix) => prefix + name + suffix));
  return name.includes('.') ? [name, ...files] : files;
}

function fits(call: Call, { family }: Sought, path: string): boolean {
  const kind = call.files.lookUp(path);
  if (family === 'INCLUDE') return kind !== undefined;
  if (kind !== 'file' && kind !== 'executable') return false;
  return family === 'LIBRARY' || call.configuration.platform === 'Windows' || call.files.isExecutable(path);
}
