/** The commands that make targets and tests. */
import { GLOBAL, type Target, asOwner, propertyKey } from '../../../analysis/build.ts';
import { type Word, joinWords, wordsOf } from '../../../values/lists.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Text, type Value, asText } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { markUnknown } from '../../unseen/unknown-members.ts';
import { projectOnly } from '../project-only.ts';
import { appendProperty, setProperty, storedProperty } from '../properties/store.ts';
import { isImportedGlobally, promote } from '../properties/target.ts';
import { markOutputs } from './generated-files.ts';
import { initialiseTarget } from './initial.ts';
import { LISTS_DEPENDENCIES, link } from './link.ts';
import { forgetTargetLists, isCertainlyDeclared, publishTarget, requireTarget, targetId, testKey } from './lookup.ts';
import { isOpaque, keywordOf } from './words.ts';

/** Set while find_package(GLOBAL) reads a package's files. */
export const IMPORT_GLOBALLY_KEY = 'import-globally';

export const DECLARING_COMMANDS: CommandTable = projectOnly({
  add_library: declaring(addLibrary),
  add_executable: declaring(addExecutable),
  add_custom_target: declaring(addCustomTarget),
  include_external_msproject: { arity: [2], run: assumeTarget },
  add_dependencies: {
    arity: [1],
    run(call) {
      const target = requireTarget(call, call.word(0), 0);
      appendProperty(call, target, 'MANUALLY_ADDED_DEPENDENCIES', call.list(1));
    },
  },
  add_test: {
    arity: [2],
    run: addTest,
    approximate: (call) => markUnknown(call, 'TEST-name', call.texts[call.texts[0] === 'NAME' ? 1 : 0]),
  },
});

function declaring(run: (call: Call) => void): Handler {
  return { arity: [1], run, approximate: assumeTarget };
}

function assumeTarget(call: Call): void {
  markUnknown(call, 'TARGET-name', call.texts[0]);
  forgetTargetLists(call);
}

const LIBRARY_TYPES = ['STATIC', 'SHARED', 'MODULE', 'OBJECT', 'INTERFACE', 'UNKNOWN'];
const COMMON_FLAGS = ['ALIAS', 'EXCLUDE_FROM_ALL', 'IMPORTED', 'GLOBAL'];
const LIBRARY_FLAGS = [...LIBRARY_TYPES, ...COMMON_FLAGS, 'SYMBOLIC'];
const EXECUTABLE_FLAGS = [...COMMON_FLAGS, 'WIN32', 'MACOSX_BUNDLE'];

/** The properties that a flag stands for. */
const FLAG_PROPERTIES = new Map([
  ['EXCLUDE_FROM_ALL', ['EXCLUDE_FROM_ALL', 'TRUE']],
  ['MACOSX_BUNDLE', ['MACOSX_BUNDLE', 'ON']],
  ['SYMBOLIC', ['SYMBOLIC', 'TRUE']],
  ['WIN32', ['WIN32_EXECUTABLE', 'ON']],
]);

function addLibrary(call: Call): void {
  const flags = leadingFlags(call, LIBRARY_FLAGS);
  if (flags.includes('ALIAS')) return addAlias(call);
  const given = flags.findLast((flag) => LIBRARY_TYPES.includes(flag));
  if (!given && flags.includes('IMPORTED')) call.fail('An imported library needs a type, such as SHARED or INTERFACE.');
  const open = !given && isOpaque(call.rest(1 + flags.length).at(0));
  const type = given ?? (!open && call.decide(isTruthy(call.get('BUILD_SHARED_LIBS'))) ? 'SHARED' : 'STATIC');
  const target = addBinary(call, `${type}_LIBRARY`, flags);
  if (!open) return;
  setProperty(call, target, 'TYPE', call.unknown('word'));
  for (const property of ['POSITION_INDEPENDENT_CODE', 'SOURCES']) markUnknown(call, `target/${target.name}`, property);
}

function addExecutable(call: Call): void {
  const flags = leadingFlags(call, EXECUTABLE_FLAGS);
  if (flags.includes('ALIAS')) addAlias(call);
  else addBinary(call, 'EXECUTABLE', flags);
}

function leadingFlags(call: Call, allowed: readonly string[]): string[] {
  const flags: string[] = [];
  while (call.texts.length > 1 + flags.length) {
    const flag = keywordOf(call, call.rest(1 + flags.length, 2 + flags.length)[0], allowed);
    if (!flag || (flag === 'GLOBAL' && !flags.includes('IMPORTED'))) break;
    flags.push(flag);
  }
  return flags;
}

function addBinary(call: Call, type: string, flags: readonly string[]): Target {
  const target = create(call, type, flags.includes('IMPORTED') ? 'imported' : 'built');
  for (const flag of flags) {
    const [property, value] = FLAG_PROPERTIES.get(flag) ?? [];
    if (property) setProperty(call, target, property, value);
  }
  if (target.kind === 'imported') {
    const global = flags.includes('GLOBAL') || call.decide(isTruthy(call.state(IMPORT_GLOBALLY_KEY)));
    if (global) promote(call, target, 'TRUE');
    return target;
  }
  appendProperty(call, target, 'SOURCES', sourceList(call.rest(1 + flags.length)));
  if (type === 'INTERFACE_LIBRARY') return target;
  if (type !== 'EXECUTABLE' && call.state(`cache/${target.name}_LIB_DEPENDS/TYPE`) !== null) {
    call.setCached(`${target.name}_LIB_DEPENDS`, null, 'STATIC', '');
  }
  if (!call.policy(73) && type !== 'EXECUTABLE' && type !== 'OBJECT_LIBRARY')
    call.setState(propertyKey(target, LISTS_DEPENDENCIES), '1');
  const libraries = storedProperty(call, asOwner(call.directory), 'LINK_LIBRARIES');
  if (libraries) link(call, target, wordsOf(asText(libraries)));
  return target;
}

function sourceList(words: readonly Word[]): Text {
  return joinWords(words.filter(({ text }) => text !== ''));
}

function create(call: Call, type: string, kind: 'built' | 'imported'): Target {
  const name = call.word(0);
  const duplicatesAllowed = (): Value =>
    type === 'UTILITY' ? storedProperty(call, GLOBAL, 'ALLOW_DUPLICATE_CUSTOM_TARGETS') : null;
  if (isCertainlyDeclared(call, name) && isTruthy(duplicatesAllowed()) === false) {
    call.fail(`There already is a target named "${name}".`, 0);
  }
  const target: Target = { scope: 'TARGET', name, kind, directory: call.directory };
  call.keepTarget(targetId(target), target);
  publishTarget(call, name, target, kind === 'built' ? 'global' : 'local');
  setProperty(call, target, 'TYPE', type);
  appendProperty(call, asOwner(call.directory), kind === 'built' ? 'BUILDSYSTEM_TARGETS' : 'IMPORTED_TARGETS', name);
  initialiseTarget(call, target, type);
  call.declareTarget(name, type);
  return target;
}

function addAlias(call: Call): void {
  if (call.count !== 3) call.fail('ALIAS takes exactly one target.');
  const [name, target] = [call.word(0), requireTarget(call, call.word(2), 2)];
  if (target.alias) call.fail(`"${call.word(2)}" is itself an alias.`, 2);
  const global = target.kind !== 'imported' || call.decide(isTruthy(isImportedGlobally(call, target)));
  const alias = global ? 'global' : 'local';
  publishTarget(call, name, { ...target, alias }, alias);
  call.declareTarget(name, 'ALIAS');
}

const CUSTOM_TARGET_KEYWORDS = {
  BYPRODUCTS: 'many',
  COMMAND: 'many',
  COMMAND_EXPAND_LISTS: 'flag',
  COMMENT: 'one',
  DEPENDS: 'many',
  JOB_POOL: 'one',
  JOB_SERVER_AWARE: 'one',
  SOURCES: 'many',
  USES_TERMINAL: 'flag',
  VERBATIM: 'flag',
  WORKING_DIRECTORY: 'one',
} as const;

function addCustomTarget(call: Call): void {
  const target = create(call, 'UTILITY', 'built');
  markOutputs(call);
  if (leadingFlags(call, ['ALL']).length === 0) setProperty(call, target, 'EXCLUDE_FROM_ALL', 'TRUE');
  if (!call.texts.includes('SOURCES')) return;
  const sources = new Keywords(call, 1, CUSTOM_TARGET_KEYWORDS).indices('SOURCES');
  appendProperty(call, target, 'SOURCES', sourceList(sources.flatMap((index) => call.rest(index, index + 1))));
}

function addTest(call: Call): void {
  const named = call.word(0) === 'NAME';
  const test = { scope: 'TEST', directory: call.directory, name: call.word(named ? 1 : 0) } as const;
  call.setState(testKey(test.directory, test.name), '1');
  const keyword = named ? call.texts.lastIndexOf('WORKING_DIRECTORY') : -1;
  if (keyword < 0) return;
  const [option, directory] = call.rest(keyword, keyword + 2);
  if (directory && call.decide(option.when)) setProperty(call, test, 'WORKING_DIRECTORY', directory.text || null);
}
