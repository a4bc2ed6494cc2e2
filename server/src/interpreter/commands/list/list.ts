import type { Call, Subcommands } from '../../machine/call.ts';
import { approximateCallbacks } from './callbacks.ts';
import { extend, filter, insert, pop, removeAt, removeDuplicates, removeItems, reverse } from './changing.ts';
import { makeListUnknown } from './elements.ts';
import { find, get, join, length, sublist } from './reading.ts';
import { sort } from './sort.ts';
import { TRANSFORM } from './transform.ts';

const everyName = (words: readonly unknown[]): number[] => [...words.keys()].slice(1);

export const LIST: Subcommands = {
  subcommands: {
    LENGTH: { arity: [3, 3], outputs: [2], shape: 'word', run: length },
    GET: { arity: [4], outputs: [-1], run: get },
    FIND: { arity: [4, 4], outputs: [-1], shape: 'word', run: find },
    JOIN: { arity: [4, 4], outputs: [-1], run: join },
    SUBLIST: { arity: [5, 5], outputs: [-1], run: sublist },
    APPEND: { arity: [2], outputs: [1], run: (call) => extend(call, 'back') },
    PREPEND: { arity: [2], outputs: [1], run: (call) => extend(call, 'front') },
    INSERT: { arity: [4], outputs: [1], run: insert },
    POP_BACK: { arity: [2], outputs: everyName, ...pop('back') },
    POP_FRONT: { arity: [2], outputs: everyName, ...pop('front') },
    REMOVE_AT: { arity: [3], outputs: [1], run: removeAt },
    REMOVE_ITEM: { arity: [2], outputs: [1], run: removeItems, approximate: makeListUnknown },
    REMOVE_DUPLICATES: { arity: [2, 2], outputs: [1], run: removeDuplicates, approximate: makeListUnknown },
    FILTER: { arity: [4], outputs: [1], run: filter, approximate: giveUpWithCallbacks },
    REVERSE: { arity: [2, 2], outputs: [1], run: reverse, approximate: makeListUnknown },
    SORT: { arity: [2, 8], outputs: [1], run: sort, approximate: giveUpWithCallbacks },
    TRANSFORM,
  },
};

function giveUpWithCallbacks(call: Call): void {
  approximateCallbacks(call);
  makeListUnknown(call);
}
