import assert from 'node:assert/strict';
import { gradeOf } from '../../bench/accuracy/grades.mjs';

describe('the grades of the accuracy benchmark', () => {
  const hole = { unknown: 'a check' };
  const optional = (text) => ({ oneOf: [text, null] });

  for (const [grade, value, texts] of [
    ['exact', 'a', ['a']],
    ['exact', null, ['']],
    ['exact', { concat: ['a', optional(';b')] }, ['a', 'a;b']],
    ['bounded', { concat: Array.from({ length: 40 }, (_, index) => optional(`${index};`)) }, ['3;7;']],
    ['partial', { concat: ['lib', hole, '.a'] }, ['libz.a']],
    ['unknown', optional(hole), ['anything']],
    ['wrong', { concat: ['lib', hole, '.a'] }, ['libz.so']],
    ['wrong', 'a', ['a', 'ab']],
  ]) {
    it(`finds a claim ${grade} for ${JSON.stringify(texts)}`, () =>
      assert.equal(gradeOf({ active: true, value }, texts), grade));
  }

  it('finds a missing or inactive site wrong', () => {
    assert.equal(gradeOf(undefined, ['a']), 'wrong');
    assert.equal(gradeOf({ active: false, value: 'a' }, ['a']), 'wrong');
  });
});
