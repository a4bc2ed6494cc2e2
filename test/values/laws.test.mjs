import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fromByteString, toByteString } from '../../server/src/values/bytes.ts';
import { describeCondition, either, not } from '../../server/src/values/condition.ts';
import { Facts } from '../../server/src/values/facts.ts';
import { forkOn, join } from '../../server/src/values/join.ts';
import { elementsOf, extendList, joinWords, wordsOf } from '../../server/src/values/lists.ts';
import { alternatives, narrow, narrowLightly } from '../../server/src/values/narrow.ts';
import { toJson } from '../../server/src/values/render.ts';
import { splitList, splitWords } from '../../server/src/values/split.ts';
import { isOff, isTruthy } from '../../server/src/values/truth.ts';
import { asText, isDefined, isFilled, orElse } from '../../server/src/values/value.ts';
import { samples } from '../interpreter/commands/scripts.mjs';
import { SCALE } from '../interpreter/programs.mjs';
import { covers } from '../support/differential.mjs';
import { WORLDS, conditions, holdsIn, presentIn, textIn, texts, values } from './abstract.mjs';

const RUNS = 400 * SCALE;

/**
 * `abstract` of the inputs must be, in each world, what `concrete` gives for what the inputs are there. It may widen,
 * but not so often that the law says nothing.
 */
function law(inputs, abstract, evaluate, concrete) {
  let compared = 0;
  for (const given of samples(fc.tuple(...inputs), RUNS)) {
    const result = abstract(...given);
    for (const world of WORLDS) {
      const known = given.map((input) => (isCondition(input) ? holdsIn(world, input) : textIn(world, input)));
      const [actual, expected] = [evaluate(world, result), known.includes(undefined) ? undefined : concrete(...known)];
      if (actual === undefined || expected === undefined) continue;
      compared++;
      if (JSON.stringify(actual) === JSON.stringify(expected)) continue;
      const shown = given.map((input) => (isCondition(input) ? describeCondition(input) : toJson(input)));
      assert.deepEqual(actual, expected, JSON.stringify({ actual, expected, known, shown }));
    }
  }
  assert.ok(compared > (RUNS * WORLDS.length) / 5, `only ${compared} cases could be compared`);
}

function isCondition(input) {
  return typeof input === 'boolean' || ['atom', 'not', 'and', 'or'].includes(input?.kind);
}

/** A word that is spread is split as its kind of list is. */
const wordsIn = (split) => (world, words) => {
  const pieces = presentIn(world, words)?.flatMap(({ text, spread }) => {
    const known = textIn(world, text);
    return spread && known ? split(known) : [known];
  });
  return pieces?.includes(undefined) ? undefined : pieces;
};

describe('abstract values', () => {
  it('join to the one side or the other', () => {
    const joined = (condition, a, b) => join(forkOn(condition), a, b);
    law([conditions, values, values], joined, textIn, (holds, a, b) => (holds ? a : b));
  });

  it('join with a longer copy of themselves', () => {
    const extended = (condition, a, b) => join(forkOn(condition), extendList(a, wordsOf(b), 'back'), a);
    law([conditions, texts, texts], extended, textIn, (holds, a, b) => (holds ? appended(a, splitWords(b)) : a));
  });

  for (const narrowed of [narrow, narrowLightly]) {
    it(`stay what they are under ${narrowed.name}()`, () => {
      const under = (condition, value) => narrowed(value, Facts.NONE.assume(condition));
      law([conditions, values], under, textIn, (holds, value) => (holds ? value : undefined));
    });
  }

  it('are set', () => law([values], isDefined, holdsIn, (value) => value !== null));
  it('are filled', () => law([values], isFilled, holdsIn, Boolean));
  it('are true', () => law([values], isTruthy, holdsIn, (value) => value !== null && !isOff(value)));
  it('expand to a text', () => law([values], asText, textIn, (value) => value ?? ''));
  it('fall back', () => law([values, values], orElse, textIn, (value, fallback) => value ?? fallback));
  it('split into arguments', () => law([texts], wordsOf, wordsIn(splitWords), splitWords));
  it('split into elements', () => law([texts], elementsOf, wordsIn(splitList), splitList));

  it('are put together again from arguments', () => {
    const stored = (a, b) => joinWords([...wordsOf(a), { text: b, when: true }]);
    law([texts, texts], stored, textIn, (a, b) => [...splitWords(a), b].join(';'));
  });

  it('are extended at either end', () => {
    const extended = (end) => (base, text) => extendList(base, [{ text, when: true }], end);
    law([texts, texts], extended('back'), textIn, (base, text) => appended(base, [text]));
    law([texts, texts], extended('front'), textIn, (base, text) => (base === '' ? text : `${text};${base}`));
  });

  it('list their alternatives, and are covered by their JSON', () => {
    for (const value of samples(values, RUNS)) {
      const [json, listed] = [toJson(value), alternatives(value)];
      for (const text of new Set(WORLDS.map((world) => textIn(world, value)))) {
        if (text === undefined) continue;
        assert.ok(text === null ? mayBeUnset(json) : covers(json, text), JSON.stringify({ text, json }));
        assert.ok(listed?.includes(text) ?? true, JSON.stringify({ text, listed }));
      }
    }
  });
});

describe('conditions', () => {
  it('choose between two others', () =>
    law([conditions, conditions, conditions], either, holdsIn, (holds, a, b) => (holds ? a : b)));

  it('keep their outcome under what is assumed', () => {
    const simplified = (fact, other, condition) => Facts.NONE.assume(fact).assume(not(other)).simplify(condition);
    const expected = (fact, other, outcome) => (fact && !other ? outcome : undefined);

    law([conditions, conditions, conditions], simplified, holdsIn, expected);
  });
});

describe('byte strings', () => {
  it('round-trip any bytes', () => {
    const bytes = fc.array(fc.constantFrom(0x41, 0x80, 0x90, 0xa0, 0xbf, 0xc0, 0xc3, 0xe0, 0xed, 0xf0, 0xf4, 0xff));
    for (const codes of samples(bytes, 5 * RUNS)) {
      const text = String.fromCharCode(...codes);
      assert.equal(toByteString(fromByteString(text)), text);
    }
  });

  it('are the UTF-8 of any text', () => {
    for (const text of samples(fc.string({ unit: 'binary' }), 5 * RUNS)) {
      assert.equal(toByteString(text), Buffer.from(text).toString('latin1'));
      assert.equal(fromByteString(toByteString(text)), text);
    }
  });
});

function appended(base, words) {
  return [...(base === '' ? [] : [base]), ...words].join(';');
}

function mayBeUnset(json) {
  return json === null || Boolean(json.oneOf?.some(mayBeUnset));
}
