import { isOn } from '../../../values/truth.ts';
import { type Value, isDefined, orElse } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { type Target, publishTarget, targetKey } from '../targets/lookup.ts';
import { directoryOwner } from './directory.ts';
import { type Owner, anything, plainOwner, unlessMarkedUnknown } from './store.ts';

export function targetOwner(call: Call, target: Target): Owner {
  const key = targetKey(target);
  const stored = plainOwner(call, 'TARGET', key, () =>
    directoryOwner(call, call.findDirectory(target.binary) ?? call.undecidable()),
  );
  return {
    get(property) {
      if (target.kind === 'unseen') return orElse(call.state(`${key}/${property}`), anything(call));
      if (Object.hasOwn(COMPUTED, property)) return COMPUTED[property](call, target);
      const value = unlessMarkedUnknown(call, `target/${target.name}`, property, stored.get(property));
      if (isDefined(value) === true) return value;
      if (NOT_MODELLED.test(property)) return anything(call);
      return FILE_SET_LISTS.test(property) && call.atLeast('3.23') ? orElse(value, '') : value;
    },
    change(property, change) {
      if (READ_ONLY.includes(property)) call.fail(`The ${property} property of a target is read-only.`);
      if (property === 'IMPORTED_GLOBAL') return promote(call, target, change.value);
      stored.change(property, change);
    },
  };
}

export function targetType(call: Call, target: Target): Value {
  return call.state(`${targetKey(target)}/TYPE`) ?? call.unknown('word');
}

export function isImportedGlobally(call: Call, target: Target): Value {
  return orElse(call.state(`${targetKey(target)}/IMPORTED_GLOBAL`), 'FALSE');
}

/** Makes an imported target visible in every directory. */
export function promote(call: Call, target: Target, value: Value): void {
  if (target.kind === 'built') call.fail(`IMPORTED_GLOBAL cannot be set on "${target.name}", which is not imported.`);
  if (!isOn(call.known(value) ?? '')) call.fail('IMPORTED_GLOBAL can only be set to true.');
  call.setState(`${targetKey(target)}/IMPORTED_GLOBAL`, 'TRUE');
  publishTarget(call, target.name, target, 'global');
}

const READ_ONLY = ['NAME', 'TYPE', 'MANUALLY_ADDED_DEPENDENCIES'];
const FILE_SET_LISTS = /^(?:INTERFACE_)?(?:HEADER|CXX_MODULE)_SETS$/;
/** CMake computes the locations, and takes the rest from variables under some generators only. */
const NOT_MODELLED = /^(?:LOCATION(?:_.*)?|(?!IMPORTED_).+_LOCATION|XCODE_(?:SCHEME_|GENERATE_|LINK_).*|VS_GLOBAL_.*)$/;

const COMPUTED: Readonly<Record<string, (call: Call, target: Target) => Value>> = {
  ALIASED_TARGET: (_, { alias, name }) => (alias ? name : null),
  ALIAS_GLOBAL: (_, { alias }) => (alias ? truth(alias === 'global') : null),
  BINARY_DIR: (_, target) => target.binary,
  IMPORTED: (_, target) => truth(target.kind === 'imported'),
  IMPORTED_GLOBAL: isImportedGlobally,
  NAME: (_, target) => target.name,
  SOURCE_DIR: (_, target) => target.source,
  SYMBOLIC: (call, target) =>
    call.atLeast('4.2') ? orElse(call.state(`${targetKey(target)}/SYMBOLIC`), 'FALSE') : null,
  TYPE: targetType,
  MANUALLY_ADDED_DEPENDENCIES(call, target) {
    const names = call.state(`${targetKey(target)}/MANUALLY_ADDED_DEPENDENCIES`);
    if (typeof names === 'string') return [...new Set(names.split(';'))].sort().join(';');
    return names && anything(call);
  },
};

function truth(holds: boolean): string {
  return holds ? 'TRUE' : 'FALSE';
}
