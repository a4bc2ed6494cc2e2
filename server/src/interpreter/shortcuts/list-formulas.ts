import { MAX_ELEMENTS } from '../commands/list/elements.ts';
import type { Machine } from '../run/machine.ts';
import { decimal, smallNumber } from '../text/ascii.ts';
import { appendKnown, spliceKnown, splitKnown } from '../text/known-lists.ts';
import { type Formula, type Formulate, formula } from './formula.ts';
import { type Pattern, joined } from './known.ts';

/** By subcommand of list(). */
export const LIST_FORMULAS: Readonly<Record<string, Formulate>> = {
  APPEND: append,
  LENGTH: length,
  GET: get,
  FIND: find,
  INSERT: insert,
  POP_FRONT: (m, args) => pop(m, args, 'front'),
  POP_BACK: (m, args) => pop(m, args, 'back'),
};

function append(_: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length < 3) return undefined;
  return formula('update', 1, (old) => {
    const added = joined(args, 2) ?? undefined;
    return old && added !== undefined ? appendKnown(old, added) : added;
  });
}

function length(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 3) return undefined;
  return formula('value', 2, (list) => {
    const elements = elementsOf(m, list ?? '');
    return elements && decimal(elements.length);
  });
}

function get(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  return formula('value', 3, (list) => {
    const index = smallNumber(args[2].word() ?? '');
    return list === null || index === undefined ? undefined : elementsOf(m, list)?.[index];
  });
}

function find(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  return formula('value', 3, (list) => {
    const sought = args[2].word();
    const elements = sought === undefined ? undefined : elementsOf(m, list ?? '');
    if (!elements) return undefined;
    m.budget.spend(elements.length >> 8);
    return decimal(elements.indexOf(sought!));
  });
}

function insert(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  return formula('update', 1, (list) => {
    const index = smallNumber(args[2].word() ?? '');
    const added = args[3].word();
    if (index === undefined || added === undefined) return undefined;
    const elements = elementsOf(m, list ?? '');
    if (!elements || index > elements.length) return undefined;
    m.budget.spend((elements.length + 1) >> 4);
    return spliceKnown(elements, index, 0, [added]);
  });
}

function pop(m: Machine, args: readonly Pattern[], end: 'front' | 'back'): Formula | undefined {
  if (args.length !== 3) return undefined;
  const popped = { output: 2, value: '' };
  const compute: Formula['compute'] = (list) => {
    const elements = list ? elementsOf(m, list) : undefined;
    if (!elements) return undefined;
    const position = end === 'front' ? 0 : elements.length - 1;
    popped.value = elements[position];
    m.budget.spend((elements.length - 1) >> 4);
    return spliceKnown(elements, position, 1, []);
  };
  return formula('update', 1, compute, popped);
}

/** Undefined under the old CMP0007, and for a list that may hit a limit. */
function elementsOf(m: Machine, list: string): readonly string[] | undefined {
  if (list.length >= MAX_ELEMENTS || m.isNew(7) !== true) return undefined;
  m.budget.spend(list.length >> 10);
  return splitKnown(list);
}
