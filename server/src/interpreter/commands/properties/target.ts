import { isOn } from '../../../values/truth.ts';
import { type Value, isDefined, orElse } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { type FoundTarget, publishTarget } from '../targets/lookup.ts';
import { directoryOwner } from './directory.ts';
import { type Owner, anything, plainOwner, setProperty, storedProperty, unlessMarkedUnknown } from './store.ts';

export function targetOwner(call: Call, target: FoundTarget): Owner {
  const stored = plainOwner(call, target, () => directoryOwner(call, target.directory));
  return {
    get(property) {
      if (target.kind === 'unseen') return orElse(storedProperty(call, target, property), anything(call));
      if (Object.hasOwn(COMPUTED, property)) return COMPUTED[property](call, target);
      const value = unlessMarkedUnknown(call, `target/${target.name}`, property, stored.get(property));
      if (isDefined(value) === true) return value;
      if (NOT_MODELLED.test(property)) return anything(call);
      if (/^(?:FILE_SET_TYPES|(?:INTERFACE_)?FILE_SETS_.+)$/.test(property) && call.atLeast('4.5'))
        return call.unknown();
      const kind = FILE_SET_LISTS.exec(property)?.[1];
      return kind && call.atLeast(kind === 'SOURCE' ? '4.4' : '3.23') ? orElse(value, '') : value;
    },
    change(property, change) {
      if (READ_ONLY.includes(property)) call.fail(`The ${property} property of a target is read-only.`);
      if (property === 'IMPORTED_GLOBAL') return promote(call, target, change.value);
      stored.change(property, change);
    },
  };
}

export function targetType(call: Call, target: FoundTarget): Value {
  return storedProperty(call, target, 'TYPE') ?? call.unknown('word');
}

export function isImportedGlobally(call: Call, target: FoundTarget): Value {
  return orElse(storedProperty(call, target, 'IMPORTED_GLOBAL'), 'FALSE');
}

/** Makes an imported target visible in every directory. */
export function promote(call: Call, target: FoundTarget, value: Value): void {
  if (target.kind === 'built') call.fail(`IMPORTED_GLOBAL cannot be set on "${target.name}", which is not imported.`);
  if (!isOn(call.known(value) ?? '')) call.fail('IMPORTED_GLOBAL can only be set to true.');
  setProperty(call, target, 'IMPORTED_GLOBAL', 'TRUE');
  publishTarget(call, target.name, target, 'global');
}

const READ_ONLY = ['NAME', 'TYPE', 'MANUALLY_ADDED_DEPENDENCIES'];
const FILE_SET_LISTS = /^(?:INTERFACE_)?(HEADER|SOURCE|CXX_MODULE)_SETS$/;
/** CMake computes the locations, and takes the rest from variables under some generators only. */
const NOT_MODELLED = /^(?:LOCATION(?:_.*)?|(?!IMPORTED_).+_LOCATION|XCODE_(?:SCHEME_|GENERATE_|LINK_).*|VS_GLOBAL_.*)$/;

const COMPUTED: Readonly<Record<string, (call: Call, target: FoundTarget) => Value>> = {
  ALIASED_TARGET: (_, { alias, name }) => (alias ? name : null),
  ALIAS_GLOBAL: (_, { alias }) => (alias ? truth(alias === 'global') : null),
  BINARY_DIR: (_, target) => target.directory.binary,
  IMPORTED: (_, target) => truth(target.kind === 'imported'),
  IMPORTED_GLOBAL: isImportedGlobally,
  NAME: (_, target) => target.name,
  SOURCE_DIR: (_, target) => target.directory.source,
  SYMBOLIC: (call, target) => (call.atLeast('4.2') ? orElse(storedProperty(call, target, 'SYMBOLIC'), 'FALSE') : null),
  TYPE: targetType,
  MANUALLY_ADDED_DEPENDENCIES(call, target) {
    const names = storedProperty(call, target, 'MANUALLY_ADDED_DEPENDENCIES');
    if (typeof names === 'string') return [...new Set(names.split(';'))].sort().join(';');
    return names && anything(call);
  },
};

function truth(holds: boolean): string {
  return holds ? 'TRUE' : 'FALSE';
}
