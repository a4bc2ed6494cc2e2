/** Finds the owners of properties that a command names. */
import { type PropertyOwner, type Target, ownerKey } from '../../../analysis/build.ts';
import type { CacheType } from '../../../analysis/configuration.ts';
import { collapse, fileNameOf } from '../../../text/paths.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Value, asText, choice, isDefined, orElse } from '../../../values/value.ts';
import type { Call, Directory } from '../../machine/call.ts';
import { requireVersion } from '../checks.ts';
import { markGenerated } from '../targets/generated-files.ts';
import { modifiableTarget, requireTarget, testExists, testKey } from '../targets/lookup.ts';
import { directoryOwner, namedDirectory } from './directory.ts';
import { globalOwner } from './global.ts';
import { type Owner, type Scope, anything, changed, plainOwner, unlessMarkedUnknown } from './store.ts';
import { targetOwner } from './target.ts';

/** The operands that follow a scope's keyword. */
export interface Selection {
  readonly names: readonly string[];
  /** What follows DIRECTORY, for sources and tests. */
  readonly directories?: readonly string[];
  /** What follows TARGET_DIRECTORY, for sources, or TARGET, for file sets. */
  readonly targets?: readonly string[];
}

export function isScope(word: unknown): word is Scope {
  return typeof word === 'string' && Object.hasOwn(OWNERS, word);
}

export function ownersOf(call: Call, scope: Scope, selection: Selection): Owner[] {
  return OWNERS[scope](call, selection);
}

export function ownerOf(call: Call, owner: PropertyOwner): Owner {
  switch (owner.scope) {
    case 'GLOBAL':
      return globalOwner(call);
    case 'DIRECTORY':
      return directoryOwner(call, owner.directory);
    case 'TARGET':
      return targetOwner(call, owner);
    case 'SOURCE':
      return sourceOwner(call, owner.directory, owner.name);
    case 'FILE_SET':
      return fileSetOwner(call, owner);
    default:
      return plainOwner(call, owner);
  }
}

/** The keywords that may follow the names of each scope, and the part of the selection that each begins. */
function selectorOf(scope: Scope, word: unknown): 'directories' | 'targets' | undefined {
  if (word === 'DIRECTORY' && (scope === 'SOURCE' || scope === 'TEST')) return 'directories';
  const selectsTarget = scope === 'SOURCE' ? word === 'TARGET_DIRECTORY' : scope === 'FILE_SET' && word === 'TARGET';
  return selectsTarget ? 'targets' : undefined;
}

export function select(scope: Scope, words: readonly string[]): Selection {
  const selection = { names: [] as string[], directories: [] as string[], targets: [] as string[] };
  let part = selection.names;
  for (const word of words) {
    const selector = selectorOf(scope, word);
    if (selector) part = selection[selector];
    else part.push(word);
  }
  return selection;
}

const OWNERS: Readonly<Record<Scope, (call: Call, selection: Selection) => Owner[]>> = {
  GLOBAL: (call) => [globalOwner(call)],
  DIRECTORY: (call, { names: [path] }) => [directoryOwner(call, path ? namedDirectory(call, path) : call.directory)],
  TARGET(call, { names }) {
    const find = call.name.startsWith('set') ? modifiableTarget : requireTarget;
    return names.map((name) => targetOwner(call, find(call, name)));
  },
  FILE_SET: (call, { names, targets = [] }) =>
    names.map((name) => fileSetOwner(call, { scope: 'FILE_SET', target: requireTarget(call, targets[0] ?? ''), name })),
  RULE: (call, { names }) => names.map(() => ruleOwner(call)),
  SOURCE: (call, selection) =>
    directoriesOf(call, selection).flatMap((directory) =>
      selection.names.map((name) => sourceOwner(call, directory, name)),
    ),
  TEST: (call, selection) => selection.names.map((name) => testOwner(call, directoriesOf(call, selection)[0], name)),
  CACHE: (call, { names }) => names.map((name) => cacheOwner(call, name)),
  INSTALL: (call, { names }) => names.map((name) => plainOwner(call, { scope: 'INSTALL', name })),
};

export function directoriesOf(call: Call, { directories = [], targets = [] }: Selection): Directory[] {
  const placeOf = ({ kind, directory }: Target): string => (kind === 'unseen' ? call.undecidable() : directory.binary);
  const paths = [...directories, ...targets.map((name) => placeOf(requireTarget(call, name)))];
  return paths.length > 0 ? [...new Set(paths.map((path) => namedDirectory(call, path)))] : [call.directory];
}

/** CMake fills most properties of a rule from the arguments of add_custom_rule(), which we do not keep. */
function ruleOwner(call: Call): Owner {
  requireVersion(call, '4.5', 'The scope RULE');
  return { get: () => anything(call), change: () => undefined };
}

function fileSetOwner(call: Call, owner: PropertyOwner): Owner {
  const stored = plainOwner(call, owner);
  return { change: stored.change, get: (property) => orElse(stored.get(property), anything(call)) };
}

/**
 * CMake takes a relative name for the file of that name in the source or in the binary directory, and may add an
 * extension. We keep each path apart, and know nothing where another file of the same name has the property.
 */
function sourceOwner(call: Call, directory: Directory, name: string): Owner {
  const owner = { scope: 'SOURCE', directory, name: collapse(name, call.directory.source) } as const;
  const key = ownerKey(owner);
  const namesake = `source-name/${directory.binary}/${fileNameOf(name)}`;
  const stored = plainOwner(call, owner, () => directoryOwner(call, directory));
  return {
    get(property) {
      const value = stored.get(property);
      if (property === 'GENERATED') return choice(isTruthy(value), '1', call.unknown('word'));
      if (property === 'LOCATION' || property === 'LANGUAGE') return orElse(value, call.unknown());
      const last = call.state(`${namesake}/${property}`);
      const bare = namesake.replace(/\.[^./]*$/, '');
      const ambiguous = bare === namesake ? value === null : call.state(`${bare}/${property}`) !== null;
      return (last === null || last === key) && !ambiguous ? value : anything(call);
    },
    change(property, change) {
      stored.change(property, change);
      if (property === 'GENERATED' && isTruthy(change.value) !== false) markGenerated(call, name);
      const last = call.state(`${namesake}/${property}`);
      call.setState(`${namesake}/${property}`, last === null || last === key ? key : 'several');
    },
  };
}

function testOwner(call: Call, directory: Directory, name: string): Owner {
  const key = testKey(directory, name);
  if (testExists(call, name, directory) === false) call.fail(`There is no test "${name}" in that directory.`);
  const stored = plainOwner(call, { scope: 'TEST', directory, name }, () => directoryOwner(call, directory));
  const get = (property: string): Value => (call.state(key) === null ? anything(call) : stored.get(property));
  return { get, change: stored.change };
}

const CACHE_TYPES = ['BOOL', 'PATH', 'FILEPATH', 'STRING', 'INTERNAL', 'STATIC', 'UNINITIALIZED'];
const CACHE_PROPERTIES = ['ADVANCED', 'HELPSTRING', 'STRINGS', 'TYPE', 'VALUE'];

function cacheOwner(call: Call, name: string): Owner {
  const stored = plainOwner(call, { scope: 'CACHE', name });
  return {
    get(property) {
      const value = call.cached(name);
      if (property === 'VALUE') return unlessMarkedUnknown(call, 'CACHE', property, value);
      const known = isDefined(call.state(`cache/${name}/TYPE`));
      const exists = isDefined(value);
      if (known === false && exists !== false) return anything(call);
      // Before the first configure, we have made CMake's own entries without its help texts and marks.
      const isAssumed = name.startsWith('CMAKE_') && !call.configuration.configured;
      // Since 4.4, CMake takes the help for a -D of one of its own variables from its manual.
      const hasManualHelp =
        call.atLeast('4.4') &&
        /^(?:CMAKE|CPACK|CTEST|BUILD)_/.test(name) &&
        (call.configuration.cache.get(name)?.origin ?? 'cache-file') !== 'cache-file';
      if ((isAssumed || hasManualHelp) && property === 'HELPSTRING') return choice(exists, call.unknown(), null);
      const otherwise = isAssumed && property === 'ADVANCED' ? anything(call) : null;
      return choice(exists, orElse(stored.get(property), otherwise), null);
    },
    change(property, change) {
      if (!CACHE_PROPERTIES.includes(property)) {
        call.fail(`A cache entry has no property ${property}. Its properties are ${CACHE_PROPERTIES.join(', ')}.`);
      }
      if (property === 'TYPE' && !CACHE_TYPES.includes(call.known(asText(change.value)))) {
        call.fail(`The type of a cache entry is one of ${CACHE_TYPES.join(', ')}.`);
      }
      const type = call.state(`cache/${name}/TYPE`);
      if (type === null && call.cached(name) === null && !call.afterUnseenCode) {
        call.fail(`There is no cache entry "${name}" at this point.`);
      }
      if (property !== 'VALUE') return stored.change(property, change);
      const value = changed(change.mode === 'set' ? null : call.cached(name), change);
      const help = asText(call.state(`cache/${name}/HELPSTRING`));
      call.setCached(name, asText(value), (call.known(type) ?? 'STRING') as CacheType, help);
    },
  };
}
