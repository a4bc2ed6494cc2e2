import {
  type Condition,
  type OpenCondition,
  and,
  either,
  junction,
  keyedAtom,
  opaqueAtom,
  sameCondition,
} from './condition.ts';
import { describeDependencies } from './dependencies.ts';
import { freshKey } from './fresh-keys.ts';
import { hashText, mix } from './hash.ts';

/** What a variable may hold. `null` is "not set"; the usual case is a plain string. */
export type Value = Text | null;

/** A value that is certainly set. Strings are Unicode, with stray bytes kept as U+DC80 to U+DCFF. */
export type Text = string | Unknown | Concat | Choice | List;

export interface Unknown {
  readonly kind: 'unknown';
  readonly size: 1;
  /** Unknowns with the same key hold the same text. */
  readonly key: number;
  /** Why it is unknown, as shown between ‹ and ›: `find_library(ZLIB_LIBRARY)`. */
  readonly origin: string;
  readonly shape: Shape;
  /** The likely value of an argument whose position is uncertain. It is used only to tell which variable it names. It is empty past the last written argument. */
  readonly likely: Text | undefined;
  /** Where the text is a name that CMake makes up for a variable: the name under which we keep that variable. */
  readonly variable?: string;
}

/** What is known of an unknown's text: a `scalar` has no semicolon, and a `word` is a scalar that is not empty. */
export type Shape = 'any' | 'scalar' | 'word';

interface Composite {
  /** The number of nodes in the value's tree. */
  readonly size: number;
  /** The union of the filter bits of all conditions in the value. */
  readonly bits: number;
  /** A cache for `keyOf`; 0 until it is first called. */
  key: number;
  /** Caches for `narrow`, which mean the same as in a condition. */
  untouchedIn: number;
  untouchedBy: number;
  /** A cache for `isFilled`. */
  filled: Condition | undefined;
}

export interface Concat extends Composite {
  readonly kind: 'concat';
  readonly parts: readonly Exclude<Text, Concat>[];
}

export interface Choice extends Composite {
  readonly kind: 'choice';
  readonly condition: OpenCondition;
  readonly then: Value;
  readonly otherwise: Value;
  /** A cache for `isDefined`. */
  defined: Condition | undefined;
}

/** The items that are present, with semicolons between them. */
export interface List extends Composite {
  readonly kind: 'list';
  readonly items: readonly Item[];
  /** Where this is false the value is not set, and no item is present. */
  readonly defined: Condition;
}

export interface Item {
  readonly text: Text;
  readonly when: Condition;
}

/** A value with more parts than this is beyond reading, and makes each use of it slow. */
const MAX_VALUE_PARTS = 4000;
/** The limit for a choice is lower than for a list, because the cases of nested choices multiply. */
const MAX_CHOICE_PARTS = 600;

const [IS_SET, IS_FILLED] = [5, 6];

/** A new unknown, unrelated to every other. `basis` hashes what it stands for, for a comparison of two runs. */
export function unknown(origin: string, shape: Shape = 'any', basis?: () => number): Unknown {
  return { kind: 'unknown', size: 1, key: mix(freshKey(origin, basis), 4), origin, shape, likely: undefined };
}

/** An unknown that stands for an argument whose position is uncertain, because an unknown list comes before it. */
export function probably(likely: Text, origin: string): Unknown {
  return { kind: 'unknown', size: 1, key: mix(freshKey(origin), 4), origin, shape: 'any', likely };
}

/** An unknown that is the same wherever `subject` is, such as an environment variable. */
export function namedUnknown(subject: string, origin: string, shape: Shape = 'any'): Unknown {
  return { kind: 'unknown', size: 1, key: mix(hashText(subject), 4), origin, shape, likely: undefined };
}

/** An unknown that may also be not set. Its text is empty in that case. */
export function maybeUnset(text: Unknown): Value {
  return choice(keyedAtom(mix(text.key, IS_SET), `‹${text.origin}› is set`), text, null);
}

/** Whether `condition` says no more than that the unknown `text` is there, which is not worth showing. */
export function isPresenceOf(condition: Condition, text: Value): boolean {
  if (typeof condition === 'boolean' || !isUnknown(text)) return false;
  return condition.key === mix(text.key, IS_SET) || condition.key === mix(text.key, IS_FILLED);
}

export function isUnknown(value: Value): value is Unknown {
  return typeof value === 'object' && value?.kind === 'unknown';
}

export function isKnown(value: Value): value is string | null {
  return typeof value === 'string' || value === null;
}

export function concat(texts: readonly Text[]): Text {
  const parts: Exclude<Text, Concat>[] = [];
  let size = 1;
  let bits = 0;
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index];
    const inner = typeof text !== 'string' && text.kind === 'concat' ? text.parts : undefined;
    const first = inner ? inner[0] : (text as Exclude<Text, Concat>);
    if (first === '') continue;
    const last = parts.length > 0 ? parts[parts.length - 1] : undefined;
    if (typeof first === 'string' && typeof last === 'string') {
      parts[parts.length - 1] = last + first;
      size += sizeOf(last + first) - sizeOf(last) - sizeOf(first);
    } else parts.push(first);
    for (let nth = 1; inner && nth < inner.length; nth++) parts.push(inner[nth]);
    size += sizeOf(text) - (inner ? 1 : 0);
    bits |= bitsOf(text);
  }
  if (parts.length < 2) return parts[0] ?? '';
  if (size > MAX_VALUE_PARTS) return tooComplex(parts, []);
  return {
    kind: 'concat',
    size,
    bits,
    key: 0,
    untouchedIn: 0,
    untouchedBy: 0,
    filled: undefined,
    parts: parts.slice(),
  };
}

/** `then` if `condition` holds, else `otherwise`. Unlike `join`, it does not factor out what they share. */
export function choice(condition: Condition, then: Text, otherwise: Text): Text;
export function choice(condition: Condition, then: Value, otherwise: Value): Value;
export function choice(condition: Condition, then: Value, otherwise: Value): Value {
  if (typeof condition === 'boolean') return condition ? then : otherwise;
  if (sameValue(then, otherwise)) return then;
  if (condition.kind === 'not' && !condition.label) return choice(condition.operand, otherwise, then);
  const size = 1 + sizeOf(then) + sizeOf(otherwise);
  if (size <= MAX_CHOICE_PARTS || then === null || otherwise === null) {
    const bits = condition.bits | bitsOf(then) | bitsOf(otherwise);
    return {
      kind: 'choice',
      size,
      bits,
      key: 0,
      untouchedIn: 0,
      untouchedBy: 0,
      filled: undefined,
      condition,
      then,
      otherwise,
      defined: undefined,
    };
  }
  return choice(
    either(condition, isDefined(then), isDefined(otherwise)),
    tooComplex([then, otherwise], [condition]),
    null,
  );
}

export function list(items: readonly Item[]): Text;
export function list(items: readonly Item[], defined: Condition): Value;
export function list(candidates: readonly Item[], definedIfEmpty: Condition = true): Value {
  let absent = 0;
  let known = 0;
  let defined = definedIfEmpty;
  let size = 1;
  let bits = 0;
  for (let index = 0; index < candidates.length; index++) {
    const { text, when } = candidates[index];
    if (when === false) {
      absent++;
      continue;
    }
    if (when === true) defined = true;
    else bits |= when.bits;
    if (when === true && typeof text === 'string') known++;
    size += sizeOf(text);
    bits |= bitsOf(text);
  }
  const items = absent > 0 ? candidates.filter(mayBeThere) : candidates.slice();
  if (items.length === 0 || defined === false) return choice(defined, '', null);
  if (known === items.length) return items.map(textOf).join(';');
  if (items.length === 1) {
    const [{ text, when }] = items;
    if (sameCondition(when, defined)) return choice(when, text, null);
    if (defined === true) return isPresenceOf(when, text) ? text : choice(when, text, '');
  }
  if (defined !== true) bits |= defined.bits;
  return size > MAX_VALUE_PARTS
    ? choice(
        defined,
        tooComplex(
          items.map(textOf),
          items.map(({ when }) => when),
        ),
        null,
      )
    : { kind: 'list', size, bits, key: 0, untouchedIn: 0, untouchedBy: 0, filled: undefined, items, defined };
}

function mayBeThere({ when }: Item): boolean {
  return when !== false;
}

function textOf({ text }: Item): Text {
  return text;
}

/** What `${...}` gives: the value, with "not set" as the empty text. */
export function asText(value: Value): Text {
  if (typeof value === 'string' || value === null) return value ?? '';
  if (value.kind === 'list') return value.defined === true ? value : list(value.items);
  if (value.kind !== 'choice') return value;
  const then = asText(value.then);
  const otherwise = asText(value.otherwise);
  if (otherwise === '' && isPresenceOf(value.condition, then)) return then;
  return then === value.then && otherwise === value.otherwise ? value : choice(value.condition, then, otherwise);
}

/** The value, with `fallback` wherever it is not set. */
export function orElse(value: Value, fallback: Text): Text;
export function orElse(value: Value, fallback: Value): Value;
export function orElse(value: Value, fallback: Value): Value {
  if (value === null || fallback === null || isDefined(value) === true) return value ?? fallback;
  if (typeof value === 'string' || value.kind !== 'choice') return choice(isDefined(value), asText(value), fallback);
  return choice(value.condition, orElse(value.then, fallback), orElse(value.otherwise, fallback));
}

/** The value with each of its known pieces replaced. The same object if none changes. */
export function mapKnown(value: Text, change: (piece: string) => Text): Text;
export function mapKnown(value: Value, change: (piece: string) => Text): Value;
export function mapKnown(value: Value, change: (piece: string) => Text): Value {
  if (isKnown(value)) return value === null ? null : change(value);
  if (value.kind === 'unknown') return value;
  const children = childrenOf(value);
  const changed = children.map((child) => mapKnown(child, change));
  if (changed.every((child, index) => child === children[index])) return value;
  if (value.kind === 'choice') return choice(value.condition, changed[0], changed[1]);
  if (value.kind === 'concat') return concat(changed.map(asText));
  const items = value.items.map(({ when }, index) => ({ text: asText(changed[index]), when }));
  return list(items, value.defined);
}

export function isDefined(value: Value): Condition {
  if (isKnown(value)) return value !== null;
  if (value.kind !== 'choice') return value.kind !== 'list' || value.defined;
  return (value.defined ??= either(value.condition, isDefined(value.then), isDefined(value.otherwise)));
}

/** Whether the value is set and not empty. */
export function isFilled(value: Value): Condition {
  if (isKnown(value)) return Boolean(value);
  if (value.kind !== 'unknown') return (value.filled ??= hasFilledPart(value));
  return value.shape === 'word' || keyedAtom(mix(value.key, IS_FILLED), `‹${value.origin}› is not empty`);
}

function hasFilledPart(value: Concat | Choice | List): Condition {
  switch (value.kind) {
    case 'concat':
      return value.parts.some(isKnown) || junction('or', value.parts.map(isFilled));
    case 'choice':
      return either(value.condition, isFilled(value.then), isFilled(value.otherwise));
    case 'list': {
      if (value.items.some((item) => item.when === true && typeof item.text === 'string' && item.text !== ''))
        return true;
      if (value.items.filter((item) => item.when === true).length > 1) return true;
      const filled = value.items.map((item) => and(item.when, isFilled(item.text)));
      // Two empty items still leave a semicolon.
      const blanks = value.items.filter((item, index) => !sameCondition(item.when, filled[index]));
      if (blanks.length > 1) filled.push(opaqueAtom(mix(keyOf(value), IS_FILLED), filled));
      return junction('or', filled);
    }
  }
}

export function mayHaveSemicolon(value: Value): boolean {
  if (isKnown(value)) return value !== null && value.includes(';');
  if (value.kind === 'unknown') return value.shape === 'any';
  return (value.kind === 'list' && value.items.length > 1) || childrenOf(value).some(mayHaveSemicolon);
}

/** The first unknown in the value, which says why it is not known. */
export function firstUnknown(value: Value): Unknown | undefined {
  if (isKnown(value)) return undefined;
  if (value.kind === 'unknown') return value;
  for (const child of childrenOf(value)) {
    const found = firstUnknown(child);
    if (found) return found;
  }
  return undefined;
}

/** Why the value is not known, as the origin for an unknown that is computed from it. */
export function originOf(value: Value): string {
  return firstUnknown(value)?.origin ?? describeSources([value], []);
}

/** The known texts in the value, in order, whichever of them are there. */
export function knownPieces(value: Value): string[] {
  if (isKnown(value)) return [value ?? ''];
  return value.kind === 'unknown' ? [] : childrenOf(value).flatMap(knownPieces);
}

/** The known text that the value begins with, if any. */
export function knownStart(text: Text): string {
  const part = typeof text !== 'string' && text.kind === 'concat' ? text.parts[0] : text;
  return typeof part === 'string' ? part : '';
}

/** The known text that the value ends with, if any. */
export function knownEnd(text: Text): string {
  const part = typeof text !== 'string' && text.kind === 'concat' ? text.parts.at(-1) : text;
  return typeof part === 'string' ? part : '';
}

export function childrenOf(value: Concat | Choice | List): readonly Value[] {
  if (value.kind === 'choice') return [value.then, value.otherwise];
  return value.kind === 'concat' ? value.parts : value.items.map(textOf);
}

export function sameValue(a: Value, b: Value): boolean {
  if (a === b) return true;
  return !isKnown(a) && !isKnown(b) && a.kind === b.kind && a.size === b.size && keyOf(a) === keyOf(b);
}

/** A hash that is the same for values that are built the same. */
export function keyOf(value: Value): number {
  if (isKnown(value)) return value === null ? 1 : hashText(value);
  if (value.kind === 'unknown' || value.key !== 0) return value.key;
  let key = hashText(value.kind);
  for (const child of childrenOf(value)) key = mix(key, keyOf(child));
  for (const condition of conditionsOf(value))
    key = mix(key, typeof condition === 'boolean' ? +condition : condition.key);
  return (value.key = key);
}

function conditionsOf(value: Concat | Choice | List): Condition[] {
  if (value.kind === 'list') return [value.defined, ...value.items.map((item) => item.when)];
  return value.kind === 'choice' ? [value.condition] : [];
}

function bitsOf(value: Value): number {
  return isKnown(value) || value.kind === 'unknown' ? 0 : value.bits;
}

/** A long text counts as one node for each 4 kB, so that the limits on nodes also bound a value's length. */
function sizeOf(value: Value): number {
  return isKnown(value) ? 1 + ((value?.length ?? 0) >> 12) : value.size;
}

/** Stands for a value with these parts and conditions, which is too large to keep. */
function tooComplex(parts: readonly Value[], conditions: readonly Condition[]): Unknown {
  const origin = describeSources(parts, conditions);
  const basis = (): number =>
    [...parts.map(keyOf), ...conditions.map((each) => (typeof each === 'boolean' ? +each : each.key))].reduce(mix, 0);
  return unknown(origin, 'any', basis);
}

/** A runaway loop makes values that are too large at every iteration, so only their outer nodes are looked at. */
const MAX_DESCRIBED_NODES = 40;

function describeSources(parts: readonly Value[], conditions: readonly Condition[]): string {
  const sources: (Condition | string)[] = conditions.filter((condition) => typeof condition !== 'boolean');
  const pending = parts.filter((part) => !isKnown(part)).slice(0, MAX_DESCRIBED_NODES);
  for (const part of pending) {
    if (isKnown(part) || sources.length > MAX_DESCRIBED_NODES) continue;
    if (part.kind === 'unknown') {
      sources.push(part.origin);
      continue;
    }
    for (const condition of conditionsOf(part)) if (typeof condition !== 'boolean') sources.push(condition);
    for (const child of childrenOf(part))
      if (!isKnown(child) && pending.length < MAX_DESCRIBED_NODES) pending.push(child);
  }
  return sources.length > 0 ? describeDependencies(sources, MAX_DESCRIBED_NODES) : 'too large to analyse';
}
