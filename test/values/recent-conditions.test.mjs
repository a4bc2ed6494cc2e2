import assert from 'node:assert/strict';
import { and, atom, describeCondition, not } from '../../server/src/values/condition.ts';

describe('a condition that is built again', () => {
  const [a, b] = [atom('a', 'A'), atom('b', 'B')];

  it('is the same object', () => {
    for (const build of [() => atom('c', 'C'), () => not(a), () => and(a, b)]) assert.equal(build(), build());
  });

  it('keeps its own order and labels', () => {
    const other = atom('a', 'OTHER');
    const built = [and(a, b), and(b, a), and(b, other), not(a), not(other)];
    assert.deepEqual(built.map(describeCondition), ['A AND B', 'B AND A', 'B AND OTHER', 'NOT A', 'NOT OTHER']);
  });
});
