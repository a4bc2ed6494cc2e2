/** The commands that loops mostly consist of, in the forms that compute one variable from known texts. */
import { appendKnown, splitKnown } from '../text/known-lists.ts';
import { MAX_ELEMENTS } from '../commands/list/elements.ts';
import type { Read } from '../events.ts';
import type { Machine } from '../run/machine.ts';
import { parentScope } from '../run/writes.ts';
import type { Variable } from '../state/variables.ts';
import { smallNumber } from '../text/ascii.ts';
import { append } from '../text/rewriting.ts';
import { calculation } from './calculation.ts';
import type { Pattern } from './known.ts';

export interface Formula {
  /** Why it reads the variable that argument 1 names, if it does. */
  readonly reads: Read['purpose'] | undefined;
  /** The argument that names the variable to write. */
  readonly output: number;
  readonly scope: 'current' | 'parent';
  /** Undefined leaves the command to its handler, as anything unusual or faulty must. */
  readonly compute: (input: string | null, target: Variable) => string | null | undefined;
}

export function formulaOf(m: Machine, name: string, args: readonly Pattern[]): Formula | undefined {
  if (args.length === 0) return undefined;
  return FORMULAS.get(name === 'set' ? name : `${name} ${literal(args[0])}`)?.(m, args);
}

type Formulate = (m: Machine, args: readonly Pattern[]) => Formula | undefined;

const FORMULAS = new Map<string, Formulate>([
  ['set', set],
  ['math EXPR', (m, args) => (args.length === 3 ? formula(undefined, 1, calculation(m, args[2])) : undefined)],
  ['string APPEND', appendToString],
  ['list APPEND', appendToList],
  ['list LENGTH', listLength],
  ['list GET', listGet],
  ['list FIND', listFind],
]);

function set(m: Machine, args: readonly Pattern[]): Formula {
  const isInParent = args.length > 1 && literal(args[args.length - 1]) === 'PARENT_SCOPE';
  const values = args.slice(1, isInParent ? -1 : undefined);
  const compute: Formula['compute'] = (_, target) => {
    if ((isInParent && !parentScope(m)) || target.key.endsWith('}')) return undefined;
    return joined(values, 0, mayHoldKeyword);
  };
  return { reads: undefined, output: 0, scope: isInParent ? 'parent' : 'current', compute };
}

/** A quoted text is never looked into, so that extending it in a loop stays linear. */
function mayHoldKeyword(words: string, { isSplit }: Pattern): boolean {
  if (isSplit && words.length > 5) return /CACHE|FORCE|PARENT_SCOPE/.test(words);
  return words === 'CACHE' || words === 'FORCE' || words === 'PARENT_SCOPE';
}

/** As `Pattern.words`, for the arguments from an index on. */
function joined(args: readonly Pattern[], from: number, isUnfit?: typeof mayHoldKeyword): string | null | undefined {
  let list: string | null = null;
  for (let index = from; index < args.length; index++) {
    const words = args[index].words();
    if (words === null) continue;
    if (words === undefined || isUnfit?.(words, args[index])) return undefined;
    list = list === null ? words : appendKnown(list, words);
  }
  return list;
}

function appendToString(_: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 3) return undefined;
  return formula('update', 1, (old) => {
    const added = args[2].word();
    return added === undefined ? added : (append(old ?? '', added) as string);
  });
}

function appendToList(_: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length < 3) return undefined;
  return formula('update', 1, (old) => {
    const added = joined(args, 2) ?? undefined;
    return old && added !== undefined ? appendKnown(old, added) : added;
  });
}

function listLength(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 3) return undefined;
  return formula('value', 2, (list) => elementsOf(m, list ?? '')?.length.toString());
}

function listGet(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  return formula('value', 3, (list) => {
    const index = smallNumber(args[2].word() ?? '');
    return list === null || index === undefined ? undefined : elementsOf(m, list)?.[index];
  });
}

function listFind(m: Machine, args: readonly Pattern[]): Formula | undefined {
  if (args.length !== 4) return undefined;
  return formula('value', 3, (list) => {
    const sought = args[2].word();
    const elements = sought === undefined ? undefined : elementsOf(m, list ?? '');
    if (!elements) return undefined;
    m.budget.spend(elements.length >> 8);
    return String(elements.indexOf(sought!));
  });
}

/** Undefined under the old CMP0007, and for a list that may hit a limit. */
function elementsOf(m: Machine, list: string): readonly string[] | undefined {
  if (list.length >= MAX_ELEMENTS || m.isNew(7) !== true) return undefined;
  m.budget.spend(list.length >> 10);
  return splitKnown(list);
}

function formula(reads: Formula['reads'], output: number, compute?: Formula['compute']): Formula | undefined {
  return compute && { reads, output, scope: 'current', compute };
}

function literal({ start, holes }: Pattern): string {
  return holes.length === 0 ? start : '';
}
