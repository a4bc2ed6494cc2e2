import { HIDDEN_PROPERTIES, asOwner } from '../../../analysis/build.ts';
import { collapse } from '../../../text/paths.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Value, choice, orElse } from '../../../values/value.ts';
import type { Call, Directory } from '../../machine/call.ts';
import { cacheVariables, globalOwner } from './global.ts';
import {
  type Owner,
  anything,
  appendProperty,
  changeProperty,
  plainOwner,
  setProperty,
  storedProperty,
  unlessMarkedUnknown,
} from './store.ts';

/** Gives a new directory the properties that it inherits. Runs in the parent, before the child's first command. */
export function enterDirectory(call: Call, directory: Directory): void {
  const [parent, child] = [asOwner(call.directory), asOwner(directory)];
  appendProperty(call, parent, 'SUBDIRECTORIES', directory.source);
  for (const property of COPIED) {
    const value = storedProperty(call, parent, property);
    if (value !== null) changeProperty(call, child, property, { mode: 'set', value, from: parent });
  }
  const flags = call.texts.slice(1);
  if (flags.includes('EXCLUDE_FROM_ALL')) setProperty(call, child, 'EXCLUDE_FROM_ALL', 'TRUE');
  const system = flags.includes('SYSTEM') || isTruthy(storedProperty(call, parent, 'SYSTEM'));
  if (system !== false) setProperty(call, child, 'SYSTEM', choice(system, 'TRUE', null));
}

export function directoryOwner(call: Call, directory: Directory): Owner {
  const stored = plainOwner(call, asOwner(directory), () =>
    directory.parent ? directoryOwner(call, directory.parent) : globalOwner(call),
  );
  return {
    get(property) {
      if (Object.hasOwn(COMPUTED, property)) return COMPUTED[property](call, directory);
      const own = stored.get(property);
      const value = property.endsWith('_TARGETS')
        ? unlessMarkedUnknown(call, `targets/${directory.binary}`, property, own)
        : own;
      return Object.hasOwn(DEFAULTS, property) ? orElse(value, DEFAULTS[property]) : value;
    },
    change: stored.change,
  };
}

/** The directory that a command names by its source or binary path. */
export function namedDirectory(call: Call, path: string): Directory {
  const directory = call.findDirectory(collapse(path, call.directory.source));
  if (directory) return directory;
  if (call.afterUnseenCode || call.configuration.mode === 'alone') call.undecidable();
  return call.fail(`The directory "${path}" has not been added to the build at this point.`);
}

/** These are empty rather than unset. */
const BUILD_SETTINGS = [
  'INCLUDE_DIRECTORIES',
  'COMPILE_DEFINITIONS',
  'COMPILE_OPTIONS',
  'LINK_OPTIONS',
  'LINK_DIRECTORIES',
];

const COPIED = [
  ...BUILD_SETTINGS,
  ...Object.values(HIDDEN_PROPERTIES),
  'INCLUDE_REGULAR_EXPRESSION',
  'IMPLICIT_DEPENDS_INCLUDE_TRANSFORM',
  'LABELS',
  'LINK_LIBRARIES',
];

const DEFAULTS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(BUILD_SETTINGS.map((property) => [property, ''])),
  BUILDSYSTEM_TARGETS: '',
  IMPORTED_TARGETS: '',
  SUBDIRECTORIES: '',
  INCLUDE_REGULAR_EXPRESSION: '^.*$',
};

const COMPUTED: Readonly<Record<string, (call: Call, directory: Directory) => Value>> = {
  BINARY_DIR: (call, directory) => (call.configuration.mode === 'alone' ? call.unknown('word') : directory.binary),
  SOURCE_DIR: (_, directory) => directory.source,
  PARENT_DIRECTORY: (call, directory) =>
    call.configuration.mode === 'alone' ? call.unknown() : (directory.parent?.source ?? ''),
  CACHE_VARIABLES: cacheVariables,
  DEFINITIONS: (call) => (call.atLeast('4.0') || call.policy(59) ? null : call.unknown()),
  LISTFILE_STACK: (call) => call.unknown(),
  MACROS: anything,
  // CMake lists them in the order of a hash table.
  TESTS: (call) => call.unknown(),
  VARIABLES: (call) => call.unknown(),
};
