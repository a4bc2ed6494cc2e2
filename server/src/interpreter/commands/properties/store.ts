/** How properties of every scope are kept in the store. */
import { type PropertyOwner, propertyKey } from '../../../analysis/build.ts';
import type { PropertyChange } from '../../../analysis/events.ts';
import { or } from '../../../values/condition.ts';
import { extendList } from '../../../values/lists.ts';
import { type Value, asText, choice, concat, isDefined, isFilled, maybeUnset, orElse } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { isMarkedUnknown } from '../../unseen/unknown-members.ts';

export type Scope = PropertyOwner['scope'];

/** Something that has properties. */
export interface Owner {
  get(property: string): Value;
  change(property: string, change: PropertyChange): void;
}

/** An owner whose properties are only what the project stored. `parent` supplies those defined as INHERITED. */
export function plainOwner(call: Call, owner: PropertyOwner, parent?: () => Owner): Owner {
  return {
    get(property) {
      const value = unlessMarkedUnknown(call, owner.scope, property, storedProperty(call, owner, property));
      if (!parent || isDefined(value) === true) return value;
      const inherited = isDefined(call.state(definitionKey(owner.scope, property, 'INHERITED')));
      return inherited === false ? value : orElse(value, choice(inherited, parent().get(property), null));
    },
    change: (property, change) => changeProperty(call, owner, property, change),
  };
}

export function definitionKey(scope: string, property: string, part: string): string {
  return `definition/${scope}/${property}/${part}`;
}

export function storedProperty(call: Call, owner: PropertyOwner, name: string): Value {
  return call.state(propertyKey(owner, name));
}

export function setProperty(call: Call, owner: PropertyOwner, name: string, value: Value): void {
  changeProperty(call, owner, name, { mode: 'set', value });
}

export function appendProperty(call: Call, owner: PropertyOwner, name: string, value: Value): void {
  changeProperty(call, owner, name, { mode: 'append', value });
}

export function changeProperty(call: Call, owner: PropertyOwner, name: string, change: PropertyChange): void {
  if (change.mode === 'set') return call.setProperty(owner, name, change.value, change);
  if (!change.value) return;
  const old = storedProperty(call, owner, name);
  const byEntry = (change.mode === 'append-string' || old === '') && ENTRY_LISTS[owner.scope]?.test(name);
  const mode = byEntry && change.mode === 'append-string' ? 'append' : change.mode;
  if (!byEntry || old !== '' || owner.scope === 'DIRECTORY')
    return call.setProperty(owner, name, changed(old, { mode, value: change.value }), change);
  const added = asText(change.value);
  const value = choice(isFilled(added), concat(mode === 'append' ? [';', added] : [added, ';']), '');
  call.setProperty(owner, name, value, change);
}

/** Lists that CMake keeps entry by entry: APPEND_STRING adds an element, and an empty one that was set stays. */
const ENTRY_LISTS: Partial<Record<Scope, RegExp>> = {
  SOURCE: /^(?:INCLUDE_DIRECTORIES|COMPILE_(?:OPTIONS|DEFINITIONS))$/,
  DIRECTORY: /^(?:INCLUDE_DIRECTORIES|COMPILE_(?:OPTIONS|DEFINITIONS)|LINK_(?:OPTIONS|DIRECTORIES))$/,
  TARGET:
    /^(?:INCLUDE_DIRECTORIES|COMPILE_(?:OPTIONS|DEFINITIONS|FEATURES)|LINK_(?:OPTIONS|DIRECTORIES)|PRECOMPILE_HEADERS|SOURCES|(?:INTERFACE_)?LINK_LIBRARIES)$/,
};

/** Adds to a list in the state that is no property. */
export function appendState(call: Call, key: string, value: Value): void {
  if (value) call.setState(key, changed(call.state(key), { mode: 'append', value }));
}

/** Adding the empty text changes nothing: it does not even set the property. */
export function changed(old: Value, { mode, value }: PropertyChange): Value {
  if (mode === 'set') return value;
  if (!value) return old;
  if (typeof value === 'string' && !old) return value;
  if (typeof value === 'string' && typeof old === 'string' && mode === 'append') return `${old};${value}`;
  const [base, text] = [asText(old), asText(value)];
  const when = isFilled(text);
  const result =
    mode === 'append-string'
      ? concat([base, text])
      : extendList(base, [{ text, when }], mode === 'append' ? 'back' : 'front');
  return choice(or(isDefined(old), when), result, null);
}

/** Any text, or none. */
export function anything(call: Call): Value {
  return maybeUnset(call.unknown());
}

/** The stored value, unless a command whose operands we do not know may have changed it. */
export function unlessMarkedUnknown(call: Call, family: string, property: string, value: Value): Value {
  const isMarked = isMarkedUnknown(call, family, property);
  const sound = isMarked === false ? value : choice(isMarked, anything(call), value);
  return call.configuration.mode === 'alone' && isDefined(sound) !== true ? anything(call) : sound;
}
