import { MAX_ELEMENTS } from '../commands/list/elements.ts';
import type { Machine } from '../run/machine.ts';
import { overwrite } from '../run/writes.ts';
import type { Variable } from '../state/variables.ts';
import { decimal, smallNumber } from '../text/ascii.ts';
import { appendKnown, spliceKnown, splitKnown } from '../text/known-lists.ts';
import { type Formula, type Formulate, formula } from './formula.ts';
import type { Look } from './known.ts';
import { type Pattern, joining } from './pattern.ts';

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
  const list = args[1].value('');
  const words = joining(args.slice(2));
  return formula('update', 1, () => {
    const old = list();
    const added = old === undefined ? old : (words() ?? undefined);
    return old && added !== undefined ? appendKnown(old, added) : added;
  });
}

function length(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 3) return undefined;
  const list = elementsOf(m, args[1]);
  return formula('value', 2, () => {
    const elements = list();
    return elements && decimal(elements.length);
  });
}

function get(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  const list = elementsOf(m, args[1]);
  const { expand } = args[2];
  return formula('value', 3, () => {
    const index = smallNumber(expand() ?? '');
    return index === undefined ? index : list()?.[index];
  });
}

function find(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  const list = elementsOf(m, args[1]);
  const { word } = args[2];
  return formula('value', 3, () => {
    const sought = word();
    const elements = sought === undefined ? sought : list();
    if (!elements) return undefined;
    m.budget.spend(elements.length >> 8);
    return decimal(elements.indexOf(sought!));
  });
}

function insert(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  const list = elementsOf(m, args[1]);
  return formula('update', 1, () => {
    const index = smallNumber(args[2].expand() ?? '');
    const added = args[3].word();
    if (index === undefined || added === undefined) return undefined;
    const elements = list();
    if (!elements || index > elements.length) return undefined;
    m.budget.spend((elements.length + 1) >> 4);
    return spliceKnown(elements, index, 0, [added]);
  });
}

function pop(m: Machine, args: readonly Pattern[], end: 'front' | 'back'): Formula | undefined {
  if (args.length !== 3) return undefined;
  const list = elementsOf(m, args[1]);
  const output = args[2].variable();
  let receiver: Variable | undefined;
  let popped = '';
  const compute: Formula['compute'] = () => {
    receiver = output();
    const elements = receiver && !receiver.watchers ? list() : undefined;
    if (!elements?.length) return undefined;
    const position = end === 'front' ? 0 : elements.length - 1;
    popped = elements[position];
    m.budget.spend((elements.length - 1) >> 4);
    return spliceKnown(elements, position, 1, []);
  };
  return formula('update', 1, compute, (step) => overwrite(m, step, receiver!, popped, 'command', 2));
}

/** Undefined under the old CMP0007, and for a list that may hit a limit. */
function elementsOf(m: Machine, name: Pattern): Look<readonly string[]> {
  const list = name.value('', MAX_ELEMENTS - 1);
  const { budget } = m;
  return () => {
    const text = list();
    if (text === undefined || m.isNew(7) !== true) return undefined;
    budget.spend(text.length >> 10);
    return splitKnown(text);
  };
}
