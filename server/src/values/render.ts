import { type Condition, and, describeCondition, not, or } from './condition.ts';
import { type Choice, type Item, type List, type Value, isKnown, isPresenceOf } from './value.ts';

/** A value in `cmake-lens values --format json`. */
export type JsonValue =
  | string
  | null
  | { readonly unknown: string }
  | { readonly concat: readonly JsonValue[] }
  | { readonly oneOf: readonly JsonValue[]; readonly when?: readonly string[] };

const NOT_SET = 'not set';

export function toJson(value: Value): JsonValue {
  if (isKnown(value)) return value;
  switch (value.kind) {
    case 'unknown':
      return { unknown: value.origin };
    case 'concat':
      return { concat: value.parts.map(toJson) };
    case 'list':
      return listToJson(value);
    case 'choice': {
      const options = optionsOf(value);
      const when = options.map((option) => describeCondition(option.when));
      return { oneOf: options.map((option) => toJson(option.value)), when };
    }
  }
}

/** Any one of these values. */
export function unionToJson(values: readonly Value[]): JsonValue {
  return values.length === 1 ? toJson(values[0]) : { oneOf: values.map(toJson) };
}

export function renderUnion(values: readonly Value[]): string {
  if (values.length === 1) return renderInline(values[0]);
  return `{${[...new Set(values.map((value) => renderInline(value) || '""'))].join(' | ')}}`;
}

/** With line ends, escape sequences, direction marks and stray bytes spelled out, so that they do nothing. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0);
    const isByte = code < 0x80 || (code >= 0xdc80 && code <= 0xdcff);
    const digits = (isByte ? code & 0xff : code).toString(16);
    return ESCAPES.get(character) ?? (isByte ? `\\x${digits.padStart(2, '0')}` : `\\u${digits.padStart(4, '0')}`);
  });
}

const ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

/** At most `width` characters, cut in the middle: the end of a path or a list says as much as its beginning. */
export function shorten(text: string, width: number): string {
  if (text.length <= width) return text;
  const head = text.slice(0, Math.ceil((width - 1) / 2)).replace(/[\ud800-\udbff]$/, '');
  const tail = text.slice(text.length - Math.floor((width - 1) / 2)).replace(/^[\udc00-\udfff]/, '');
  return `${head}…${tail}`;
}

/** The value on one line: an unknown as ‹origin›, alternatives as {a | b}, an optional item as [a]. */
export function renderInline(value: Value): string {
  if (isKnown(value)) return value ?? NOT_SET;
  switch (value.kind) {
    case 'unknown':
      return `‹${value.origin}›`;
    case 'concat':
      return value.parts.map(renderInline).join('');
    case 'list':
      return value.items
        .map((item) => (isShownOptional(item) ? `[${renderInline(item.text)}]` : renderInline(item.text)))
        .join(';');
    case 'choice': {
      const options = optionsOf(value).map((option) => option.value);
      if (isPresenceOf(value.condition, value.then) && !value.otherwise) return renderInline(value.then);
      if (options.length === 2 && options.includes('')) return `[${options.map(renderInline).join('')}]`;
      return `{${options.map((option) => renderInline(option) || '""').join(' | ')}}`;
    }
  }
}

export interface Option {
  readonly value: Value;
  readonly when: Condition;
}

/** The distinct alternatives of a value, each with its condition. One, if it is not a choice. */
export function optionsOf(value: Value): Option[] {
  if (isKnown(value) || value.kind !== 'choice') return [{ value, when: true }];
  const options = new Map<Value, Condition>();
  for (const [branch, condition] of branchesOf(value)) {
    for (const option of optionsOf(branch)) {
      options.set(option.value, or(options.get(option.value) ?? false, and(condition, option.when)));
    }
  }
  return [...options].filter(([, when]) => when !== false).map(([option, when]) => ({ value: option, when }));
}

function isShownOptional(item: Item): boolean {
  return item.when !== true && !isPresenceOf(item.when, item.text);
}

function branchesOf({ condition, then, otherwise }: Choice): [Value, Condition][] {
  return [
    [then, condition],
    [otherwise, not(condition)],
  ];
}

/** Which item comes first decides where the semicolons go. Past this many candidates they all become optional. */
const MAX_FIRST_ITEMS = 6;

function listToJson({ items, defined }: List): JsonValue {
  const optional = (item: Item, parts: JsonValue[]): JsonValue[] => {
    if (item.when === true) return parts;
    return [{ oneOf: [jsonConcat(parts), ''], when: [item.when, not(item.when)].map(describeCondition) }];
  };
  const after = (item: Item): JsonValue[] => optional(item, [';', toJson(item.text)]);
  const from = (first: number): JsonValue[] => [toJson(items[first].text), ...items.slice(first + 1).flatMap(after)];

  const anchor = items.findIndex((item) => item.when === true);
  if (anchor >= 0) {
    const before = items.slice(0, anchor).flatMap((item) => optional(item, [toJson(item.text), ';']));
    return jsonConcat([...before, ...from(anchor)]);
  }
  const filled =
    items.length <= MAX_FIRST_ITEMS
      ? items.map((_, first) => jsonConcat(from(first)))
      : [jsonConcat(items.flatMap((item) => optional(item, [{ oneOf: ['', ';'] }, toJson(item.text)])))];
  return { oneOf: [...filled, '', ...(defined === true ? [] : [null])] };
}

function jsonConcat(values: readonly JsonValue[]): JsonValue {
  const parts: JsonValue[] = [];
  for (const part of values) {
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else parts.push(part);
  }
  return parts.length === 1 ? parts[0] : { concat: parts };
}
