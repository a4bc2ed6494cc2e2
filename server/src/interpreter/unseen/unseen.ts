/** What we assume about code that we cannot see, or have stopped following. */
import { itemsOf } from '../../values/join.ts';
import { joinWords, wordsOf } from '../../values/lists.ts';
import {
  type Text,
  type Value,
  asText,
  firstUnknown,
  isDefined,
  isKnown,
  isUnknown,
  unknown,
} from '../../values/value.ts';
import type { UnseenKind } from '../machine/call.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { Affixes, shadow } from '../state/shadows.ts';
import { peek } from '../variables/reads.ts';
import { SETTABLE_NAMES } from '../variables/unset-names.ts';
import { castShadow, doubt, writeVariable } from '../variables/writes.ts';
import { type Code, isName, spelledOutputs } from './spelled-outputs.ts';

export const UNSEEN_KEY = 'unseen-code';
/** A list of words. Unseen code may have made any target whose name holds one, and any at all if one is unknown. */
export const UNSEEN_TARGETS_KEY = 'unseen-targets';

/** Doubts all that code of this kind may have done. It may also have set any unset name with these prefixes. */
export function ranUnseenCode(
  m: Machine,
  step: RunStep,
  origin: string,
  prefixes: readonly string[],
  kind: UnseenKind,
): void {
  m.state.properties.set(UNSEEN_KEY, unknown(origin, 'word'));
  mayHaveAddedTargets(m, kind === 'data' ? step.values : [unknown(origin, 'word')]);
  m.problem(step, 'unseen-code', `The code behind ${origin} cannot be seen.`);
  for (const prefix of new Set(prefixes)) mayHaveSetUnset(m, step, prefix, origin);
  // In a file that is analysed alone, every name that is not set is unknown from the start.
  if (kind === 'data' || m.configuration.mode === 'alone') return;
  const cause = `may be set by ${origin}`;
  doubtUnsetNames(m, cause, kind);
  if (kind === 'package' || kind === 'file') mayHaveExtendedModulePath(m, step, `may be added by ${origin}`);
  if (kind !== 'command' && m.configuration.installation && peek(m, 'PROJECT_NAME') === null)
    castShadow(m, 'cache', { pattern: 'toolchain', names: TOOLCHAIN_SETTINGS, origin: cause });
  if (kind !== 'package') castShadow(m, 'cache', { pattern: 'shared settings', names: SHARED_SETTINGS, origin: cause });
  if (isInThisScope(kind)) castShadow(m, 'cache', { pattern: 'build settings', names: BUILD_SETTINGS, origin: cause });
  if (kind === 'file') doubtDefaults(m, step, cause);
}

/** A budget has cut this code off. It may have written what it names as outputs, and counts as unseen. */
export function cutOff(m: Machine, step: RunStep, code: Code, texts: readonly Text[], origin: string): void {
  doubtOutputs(m, step, code, texts, origin);
  ranUnseenCode(m, step, origin, [], 'command');
}

/** A command that we do not know may have written any variable that it is given, or made names from one. */
export function doubtArguments(m: Machine, step: RunStep, texts: readonly Text[], origin: string): void {
  for (const name of new Set(texts.filter(isName))) {
    doubt(m, step, m.variables.get(name), origin);
    if (name !== 'CMAKE') mayHaveSetUnset(m, step, `${name}_`, origin);
  }
}

/** In place of code that is not followed: all that it, or code that it calls, names as an output. */
export function doubtOutputs(m: Machine, step: RunStep, code: Code, texts: readonly Text[], origin: string): void {
  const names = new Set([...texts.filter(isName), ...spelledOutputs(m, code, 'outlasting')]);
  for (const name of names) doubt(m, step, m.variables.get(name), origin);
}

/** Frameworks set these for the projects that use them, so they are doubted even if the project writes them too. */
const BUILD_SETTINGS =
  /^CMAKE_(?:AUTO(?:MOC|UIC|RCC)|[A-Z]+_(?:STANDARD(?:_REQUIRED)?|EXTENSIONS|VISIBILITY_PRESET|OUTPUT_DIRECTORY)|INSTALL_(?:\w+DIR|RPATH\w*)|POSITION_INDEPENDENT_CODE|INCLUDE_CURRENT_DIR\w*|VISIBILITY_INLINES_HIDDEN)$/;

/** The first project that declares one of these cache entries decides it for all the others. */
const SHARED_SETTINGS = /^(?:BUILD_(?:TESTING|SHARED_LIBS)|CMAKE_PROJECT_VERSION\w*)$/;

/** An SDK that is loaded before project() chooses the target and the compiler with these. */
const TOOLCHAIN_SETTINGS = /^CMAKE_(?:TOOLCHAIN_FILE|BUILD_TYPE|INSTALL_PREFIX)$/;

const FLAGS = ['C', 'CXX', 'EXE_LINKER', 'SHARED_LINKER', 'MODULE_LINKER'].map((tool) => `CMAKE_${tool}_FLAGS`);

/** Whether the code is written to change its caller's variables, which a package and a subdirectory do only in part. */
function isInThisScope(kind: UnseenKind): boolean {
  return kind === 'command' || kind === 'file';
}

/** A command comes from the package or the file that was loaded before it, so that is named as the cause. */
function doubtUnsetNames(m: Machine, cause: string, kind: UnseenKind): void {
  const { store, variables } = m;
  const earlier = kind === 'command' ? store.read(variables.unseenForProject)?.[0].cover : undefined;
  const shadows = [shadow(earlier ?? { pattern: 'unseen', names: SETTABLE_NAMES, origin: cause })];
  store.write(variables.unseenForProject, shadows);
  if (isInThisScope(kind)) store.write(variables.unseenForLibraries, shadows);
}

/** Directories may have been added at either end. One unknown at each end stands for those of all unseen code. */
function mayHaveExtendedModulePath(m: Machine, step: RunStep, origin: string): void {
  const value = peek(m, 'CMAKE_MODULE_PATH');
  if (value === null) return castShadow(m, 'cache', { pattern: 'module path', names: /^CMAKE_MODULE_PATH$/, origin });
  const items = itemsOf(asText(value));
  const [front, back] = [items.at(0), items.at(-1)].map((end) =>
    end && isUnknown(end.text) ? [] : wordsOf(unknown(origin)),
  );
  if (front.length + back.length > 0)
    writeVariable(m, step, 'CMAKE_MODULE_PATH', joinWords([...front, ...items, ...back]), 'possible');
}

function doubtDefaults(m: Machine, step: RunStep, origin: string): void {
  const defaults = [
    ...FLAGS.filter((name) => hasKnownPart(peek(m, name))),
    ...(peek(m, 'CMAKE_BUILD_TYPE') === '' ? ['CMAKE_BUILD_TYPE'] : []),
    ...(peek(m, 'CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT') === null ? [] : ['CMAKE_INSTALL_PREFIX']),
  ];
  for (const name of defaults) doubt(m, step, m.variables.get(name), origin);
}

function hasKnownPart(value: Value): boolean {
  return isKnown(value) ? value !== null : !isUnknown(value);
}

function mayHaveSetUnset(m: Machine, step: RunStep, prefix: string, origin: string): void {
  // A name that was unset by a command is no longer under any shadow.
  const unset = m.variables.matching(prefix, '').filter((variable) => {
    const binding = m.store.read(variable);
    return binding?.kind === 'write' && isDefined(binding.value) !== true;
  });
  for (const variable of unset.sort((a, b) => (a.key < b.key ? -1 : 1))) doubt(m, step, variable, origin);
  castShadow(m, 'cache', { pattern: `${prefix}*`, names: new Affixes(prefix, ''), origin });
}

/** CMake's own modules name the targets that they make after their arguments, as in `PkgConfig::<prefix>`. */
export function mayHaveAddedTargets(m: Machine, stems: readonly Text[]): void {
  const { properties } = m.state;
  const old = properties.get(UNSEEN_TARGETS_KEY);
  const words = [...(old === null ? [] : [asText(old)]), ...stems];
  // A new unknown each time tells if(TARGET) that the answer may have changed.
  const value = words.some(firstUnknown)
    ? unknown('code that is not seen', 'word')
    : joinWords(words.flatMap((word) => wordsOf(word)));
  properties.set(UNSEEN_TARGETS_KEY, value);
}
