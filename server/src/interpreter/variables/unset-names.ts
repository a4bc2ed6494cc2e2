/**
 * After code that is not seen, "not set" is no longer certain. A name that is not set, and that none of the files which
 * have run so far writes, is unknown to the code that reads it.
 */
import type { Read } from '../../analysis/events.ts';
import { narrow } from '../../values/narrow.ts';
import { type Value, choice, isDefined, isKnown, isPresenceOf, orElse } from '../../values/value.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { shadowedValue } from '../state/shadows.ts';
import type { VariableSlot } from '../state/variables.ts';

/** The value that a read has found, with an unknown where it is not set and unseen code may have set it. */
export function withUnseenWrites(
  m: Machine,
  step: RunStep,
  variable: VariableSlot,
  value: Value,
  place: Read['place'],
): Value {
  const { store, variables } = m;
  if (isDefined(value) === true || !store.read(variables.unseenForProject)) return value;
  const isFromCaller = isHandedIn(step, place) && !variable.key.startsWith('CMAKE_');
  const origin = isFromCaller ? 'project' : m.state.originOf(step.command.source.path);
  if (origin === 'cmake' || store.read(variables.writtenInCode.get(variable.key))) return value;
  const shadows = store.read(origin === 'project' ? variables.unseenForProject : variables.unseenForLibraries);
  return whereNotDoubted(value, narrow(shadowedValue(shadows, variable.key), m.facts));
}

/** The names that unseen code is taken to be able to set. */
export const SETTABLE_NAMES = {
  test: (name: string): boolean => /^[A-Za-z][\w.+-]*$/.test(name) && !NEVER_SET.test(name),
};

const NEVER_SET = new RegExp(
  `^(?:${[
    // CMake sets these for the platform and the compiler.
    'UNIX|LINUX|BSD|APPLE|IOS|WIN32|WINCE|WINDOWS_(?:PHONE|STORE)|CYGWIN|MSYS|MINGW|ANDROID|EMSCRIPTEN|WASI|HAIKU|BEOS',
    'QNXNTO|AIX|MSVC\\d*|MSVC_(?:IDE|VERSION|TOOLSET_VERSION)|BORLAND|WATCOM|GHSMULTI|XCODE|XCODE_VERSION',
    'CMAKE_(?:HOST|SYSTEM|CROSSCOMPILING|COMPILER_IS|CL|OSX|ANDROID|VS|XCODE_BUILD|GENERATOR|SIZEOF)(?:_\\w+)?',
    'CMAKE_\\w+_(?:COMPILER_(?!LAUNCHER)\\w+|COMPILER|SIMULATE_\\w+|PLATFORM_ID)|CMAKE_CONFIGURATION_TYPES',
    // CMake sets these as it runs.
    'ARG[CVN]\\d*|CMAKE_(?:MATCH|CURRENT)_\\w+|CMAKE_SCRIPT_MODE_FILE|(?:CMAKE_)?PROJECT_\\w+',
    // These are the user's switches, and the inputs of checks.
    'CMAKE_(?:FIND|DISABLE_FIND_PACKAGE|REQUIRE_FIND_PACKAGE|POLICY|REQUIRED)_\\w+',
    // These are words that conditions compare with.
    '(?:STATIC|SHARED|MODULE|OBJECT|INTERFACE|UNKNOWN)_LIBRARY',
  ].join('|')})$`,
);

/**
 * Whether the name is wholly the value of another variable, as when a caller passes it to a library's function. That
 * says nothing for CMake's own names, which modules such as GNUInstallDirs pass around by themselves.
 */
function isHandedIn({ command }: RunStep, place: Read['place']): boolean {
  if (place === undefined) return false;
  const template = typeof place === 'number' ? command.args[place].template : place.name;
  return typeof template !== 'string' && template.length === 1;
}

/** Leaves alone the parts of the value that already say "unknown, or not set". */
function whereNotDoubted(value: Value, fallback: Value): Value {
  if (isKnown(value) || value.kind !== 'choice' || fallback === null) return orElse(value, fallback);
  const { condition, then, otherwise } = value;
  if (isPresenceOf(condition, then)) return value;
  return choice(condition, whereNotDoubted(then, fallback), whereNotDoubted(otherwise, fallback));
}
