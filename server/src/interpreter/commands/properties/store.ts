/** How properties of every scope are kept in the store. */
import { or } from '../../../values/condition.ts';
import { extendList } from '../../../values/lists.ts';
import { type Value, asText, choice, concat, isDefined, isFilled, maybeUnset, orElse } from '../../../values/value.ts';
import type { Call } from '../../call.ts';
import { isBlurred } from './blur.ts';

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
      const value = unlessBlurred(call, scope, property, call.state(`${key}/${property}`));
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
  if (change.mode === 'set') call.setState(key, change.value);
  else if (change.value) call.setState(key, changed(call.state(key), change));
}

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
export function unlessBlurred(call: Call, family: string, property: string, value: Value): Value {
  const blurred = isBlurred(call, family, property);
  const sound = blurred === false ? value : choice(blurred, anything(call), value);
  return call.configuration.mode === 'alone' && isDefined(sound) !== true ? anything(call) : sound;
}
