/** How properties of every scope are kept in the store. */
import { or } from '../../../values/condition.ts';
import { extendList } from '../../../values/lists.ts';
import { type Value, asText, choice, concat, isDefined, isFilled, maybeUnset, orElse } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { isMarkedUnknown } from '../../unseen/unknown-members.ts';

export type Scope = 'GLOBAL' | 'DIRECTORY' | 'TARGET' | 'FILE_SET' | 'SOURCE' | 'TEST' | 'CACHE' | 'INSTALL';

/** Something that has properties. */
export interface Owner {
  get(property: string): Value;
  change(property: string, change: Change): void;
}

export interface Change {
  readonly mode: 'set' | 'append' | 'append-string' | 'prepend';
  /** Setting null removes the property. */
  readonly value: Value;
}

/** An owner whose properties are only what the project stored. `parent` supplies those defined as INHERITED. */
export function plainOwner(call: Call, scope: Scope, key: string, parent?: () => Owner): Owner {
  return {
    get(property) {
      const value = unlessMarkedUnknown(call, scope, property, call.state(`${key}/${property}`));
      if (!parent || isDefined(value) === true) return value;
      const inherited = isDefined(call.state(definitionKey(scope, property, 'INHERITED')));
      return inherited === false ? value : orElse(value, choice(inherited, parent().get(property), null));
    },
    change: (property, change) => changeState(call, `${key}/${property}`, change),
  };
}

export function definitionKey(scope: string, property: string, part: string): string {
  return `definition/${scope}/${property}/${part}`;
}

export function changeState(call: Call, key: string, change: Change): void {
  if (change.mode === 'set') return call.setState(key, change.value);
  if (!change.value) return;
  const old = call.state(key);
  const byEntry = (change.mode === 'append-string' || old === '') && ENTRY_LIST.test(key);
  const mode = byEntry && change.mode === 'append-string' ? 'append' : change.mode;
  if (!byEntry || old !== '' || key.startsWith('directory/'))
    return call.setState(key, changed(old, { ...change, mode }));
  const added = asText(change.value);
  call.setState(key, choice(isFilled(added), concat(mode === 'append' ? [';', added] : [added, ';']), ''));
}

/** Lists that CMake keeps entry by entry: APPEND_STRING adds an element, and an empty one that was set stays. */
const ENTRY_LIST = new RegExp(
  '^(?:(?:target|imported|directory|source)/.*/(?:INCLUDE_DIRECTORIES|COMPILE_OPTIONS|COMPILE_DEFINITIONS)' +
    '|(?:target|imported|directory)/.*/LINK_(?:OPTIONS|DIRECTORIES)' +
    '|(?:target|imported)/.*/(?:COMPILE_FEATURES|PRECOMPILE_HEADERS|SOURCES|(?:INTERFACE_)?LINK_LIBRARIES))$',
);

export function appendState(call: Call, key: string, value: Value): void {
  changeState(call, key, { mode: 'append', value });
}

/** Adding the empty text changes nothing: it does not even set the property. */
export function changed(old: Value, { mode, value }: Change): Value {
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
