/** Random abstract values, and what they are in a world: one outcome for each atom and one text for each unknown. */
import fc from 'fast-check';
import { and, atom, not, or } from '../../server/src/values/condition.ts';
import { forkOn, join } from '../../server/src/values/join.ts';
import { isOff, isTruthy } from '../../server/src/values/truth.ts';
import { childrenOf, choice, concat, isFilled, isKnown, list, namedUnknown } from '../../server/src/values/value.ts';

const ATOMS = ['A', 'B', 'C'].map((name) => atom(name, name));
const UNKNOWNS = ['any', 'scalar', 'word'].map((shape) => namedUnknown(shape, shape, shape));
const TEXTS = [
  { any: '', scalar: '', word: 'OFF' },
  { any: 'u;v', scalar: 's', word: 'w' },
  { any: '0', scalar: 'N', word: 'a' },
];

export const WORLDS = TEXTS.flatMap((texts) =>
  Array.from({ length: 2 ** ATOMS.length }, (_, bits) => {
    const outcomes = new Map(ATOMS.map(({ key }, index) => [key, Boolean(bits & (1 << index))]));
    for (const text of UNKNOWNS) {
      outcomes.set(isFilled(text).key, texts[text.origin] !== '');
      outcomes.set(isTruthy(text).key, !isOff(texts[text.origin]));
    }
    return { outcomes, texts };
  }),
);

/** Undefined if it depends on an atom that stands for a question which the code could not answer. */
export function holdsIn(world, condition) {
  if (typeof condition === 'boolean') return condition;
  if (condition.kind === 'atom') return world.outcomes.get(condition.key);
  if (condition.kind === 'not') {
    const outcome = holdsIn(world, condition.operand);
    return outcome === undefined ? undefined : !outcome;
  }
  const outcomes = condition.operands.map((operand) => holdsIn(world, operand));
  const decisive = condition.kind === 'or';
  return outcomes.includes(decisive) ? decisive : outcomes.includes(undefined) ? undefined : !decisive;
}

/** The text, or null. Undefined if the value has been widened so that the world does not tell. */
export function textIn(world, value) {
  if (isKnown(value)) return value;
  if (value.kind === 'unknown') return world.texts[value.origin];
  if (value.kind === 'choice') {
    const outcome = holdsIn(world, value.condition);
    return outcome === undefined ? undefined : textIn(world, outcome ? value.then : value.otherwise);
  }
  if (value.kind === 'concat') return joined(world, childrenOf(value), '');
  const defined = holdsIn(world, value.defined);
  if (!defined) return defined === false ? null : undefined;
  const items = presentIn(world, value.items);
  return (
    items &&
    joined(
      world,
      items.map(({ text }) => text),
      ';',
    )
  );
}

export function presentIn(world, items) {
  if (items.some(({ when }) => holdsIn(world, when) === undefined)) return undefined;
  return items.filter(({ when }) => holdsIn(world, when));
}

function joined(world, parts, separator) {
  const texts = parts.map((part) => textIn(world, part));
  return texts.includes(undefined) ? undefined : texts.join(separator);
}

const literal = fc.oneof(fc.constantFrom(...ATOMS), fc.constantFrom(...ATOMS).map(not));
export const conditions = fc.oneof(
  literal,
  literal,
  fc.tuple(fc.constantFrom(and, or), literal, literal).map(([combine, a, b]) => combine(a, b)),
);

const KNOWN = ['', 'a', 'b', 'a;b', 'a;b;c', ';', 'a;', ';b', 'a b', ' b', 'OFF', 'O', 'FF', '0', 'x-NOTFOUND'];
const TRICKY = ['[', ']', '[a;b]', 'a\\;b', '\\'];

export const { texts, values } = fc.letrec((again) => {
  const some = (part) => fc.array(part, { minLength: 1, maxLength: 3 });
  const item = fc.record({ text: again('texts'), when: fc.oneof(fc.constant(true), conditions) });
  const forks = (side) => fc.tuple(conditions, side, side);
  return {
    texts: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'texts' },
      { weight: 4, arbitrary: fc.constantFrom(...KNOWN, ...KNOWN, ...TRICKY) },
      fc.constantFrom(...UNKNOWNS),
      some(again('texts')).map(concat),
      some(item).map((items) => list(items)),
      forks(again('texts')).map((parts) => choice(...parts)),
      forks(again('texts')).map(([condition, a, b]) => join(forkOn(condition), a, b)),
    ),
    values: fc.oneof(
      again('texts'),
      forks(fc.option(again('texts'), { freq: 2 })).map((parts) => choice(...parts)),
      fc.tuple(some(item), conditions).map(([items, defined]) =>
        list(
          items.map(({ text, when }) => ({ text, when: and(defined, when) })),
          defined,
        ),
      ),
    ),
  };
});
