/** find_file(), find_path(), find_library() and find_program(). */
import type { Command } from '../../../syntax/tree.ts';
import { collapse, isAbsolute } from '../../../text/paths.ts';
import { type Condition, and, not } from '../../../values/condition.ts';
import { testByCases } from '../../../values/narrow.ts';
import { isNotFound, isOff, isTruthy } from '../../../values/truth.ts';
import { type Text, type Value, asText, isDefined, isKnown, isUnknown, keyOf } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { textsAfter } from '../checks.ts';
import type { RunningCall } from '../running-call.ts';
import { storeInCache } from './cache.ts';
import { type Sought, searchForItem } from './item-search.ts';
import { allowForMissing, doubtsAbsence } from './missing.ts';
import { wasNotFound } from './search-paths.ts';
import { SEARCH_FLAGS, Sections, keywordTable } from './sections.ts';

export const FIND_ITEM_COMMANDS: CommandTable<RunningCall> = {
  find_file: findCommand({ type: 'FILEPATH', family: 'INCLUDE' }),
  find_path: findCommand({ type: 'PATH', family: 'INCLUDE' }),
  find_library: findCommand({ type: 'FILEPATH', family: 'LIBRARY' }),
  find_program: findCommand({ type: 'FILEPATH', family: 'PROGRAM' }),
};

function findCommand(sought: Sought): Handler<RunningCall> {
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

function find(call: RunningCall, sought: Sought): void {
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
  const search = (): void =>
    allowForMissing(call, {
      name,
      isRequired: isRequired(call, new Sections(call, 1, KEYWORDS)) === true,
      run: () => conclude(call, sought, predict(call, sought, name) ?? call.unknown('word')),
      isFound: () => isTruthy(call.peek(name)),
    });
  call.branch(isMissing(present), search, () => keep(call, sought, name));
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
  call.branch(and(isRequired(call, sections), not(isTruthy(result))), () =>
    call.stop('missing-file', `${call.name}() finds nothing for ${name}, which is REQUIRED.`),
  );
}

function isRequired(call: Call, sections: Sections): Condition {
  return sections.has('REQUIRED') || (!sections.has('OPTIONAL') && isTruthy(call.peek('CMAKE_FIND_REQUIRED')));
}

function helpOf(sought: Sought, sections: Sections): Text {
  return sections.get('DOC').at(0)?.text || usualHelp(sought);
}

function usualHelp({ family }: Sought): string {
  return `Path to a ${family === 'INCLUDE' ? 'file' : family.toLowerCase()}.`;
}

/** A REQUIRED file that the last configure did not find has stopped it, so the user is mending that. */
function predict(call: RunningCall, sought: Sought, name: string): string | undefined {
  const sections = new Sections(call, 1, KEYWORDS);
  const searchedInVain =
    wasNotFound(call, name) && !sections.has('REQUIRED') && !doubtsAbsence(call) && !rejectsResults(call);
  const found = call.attempt(() => searchForItem(call, sought, sections, searchedInVain));
  if (found !== null) return found;
  return doubtsAbsence(call) && !sections.has('NO_DEFAULT_PATH') ? undefined : `${name}-NOTFOUND`;
}

/** Whether the file puts NOTFOUND into cache entries by itself, as FindPython does with a program of the wrong version. */
function rejectsResults({ m, step }: RunningCall): boolean {
  const file = m.state.probes.ask('listFile', step.command.source.path);
  const resets = ({ name, args }: Command): boolean =>
    (name === 'set_property' ? args[0]?.text === 'CACHE' : name === 'set' && args.at(-1)?.text === 'FORCE') &&
    args.some(({ text }) => text.endsWith('NOTFOUND'));
  return file !== undefined && 'commands' in file && file.commands.some(resets);
}
