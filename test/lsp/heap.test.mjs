import assert from 'node:assert/strict';
import { Heap } from '../../server/src/node/heap.ts';

/** A heap on a mock engine. `flagsAt` gives it sizes in megabytes, and returns the flags that it then changes. */
function mocked() {
  let sizes, flags;
  const heap = new Heap({
    getHeapStatistics: () => ({ used_heap_size: sizes.used * 1e6, total_physical_size: sizes.held * 1e6 }),
    getHeapSpaceStatistics: () => [
      { space_name: 'new_space', space_used_size: 0, space_available_size: sizes.young * 2 ** 20 },
    ],
    setFlagsFromString: (flag) => flags.push(flag),
  });
  return function flagsAt({ used, held = used, young = 16 }, call = 'pace') {
    [sizes, flags] = [{ used, held, young }, []];
    heap[call]();
    return flags;
  };
}

describe("the server's heap", () => {
  it('grows freely only while the first analysis is small', () => {
    const flagsAt = mocked();
    assert.deepEqual(flagsAt({ used: 20 }), ['--heap-growing-percent=300']);
    assert.deepEqual(flagsAt({ used: 40 }), []);
    assert.deepEqual(flagsAt({ used: 40 }, 'settle'), ['--heap-growing-percent=5']);
    assert.deepEqual(flagsAt({ used: 20 }), []);
  });

  it('is compacted while its pages are half empty, and its young generation stays small afterwards', () => {
    const flagsAt = mocked();
    flagsAt({ used: 120 });
    assert.deepEqual(flagsAt({ used: 120, held: 170 }), ['--optimize-for-size', '--semi-space-growth-factor=1']);
    assert.deepEqual(flagsAt({ used: 120, young: 1 }), ['--no-optimize-for-size', '--semi-space-growth-factor=8']);
    assert.deepEqual(flagsAt({ used: 120, young: 8 }), ['--semi-space-growth-factor=1']);
  });

  it('is not compacted once a large project needs all of it', () => {
    assert.deepEqual(mocked()({ used: 700, held: 800 }), ['--heap-growing-percent=15']);
  });
});
