/** The commands that loops mostly consist of. */
import type { Command } from '../../syntax/tree.ts';
import { NAME_PARTS, isRegistryPath } from '../commands/path/filename-component.ts';
import type { Machine } from '../run/machine.ts';
import { parentScope } from '../run/writes.ts';
import { fileNameOf } from '../text/paths.ts';
import { calculation } from './calculation.ts';
import { type Formula, type Formulate, formula } from './formula.ts';
import { LIST_FORMULAS } from './list-formulas.ts';
import { type Pattern, joining } from './pattern.ts';
import { STRING_FORMULAS } from './string-formulas.ts';

export function formulaOf(m: Machine, command: Command, args: readonly Pattern[]): Formula | undefined {
  return args.length > 0 ? FORMULAS.get(command.name)?.(m, args, command) : undefined;
}

const FORMULAS = new Map<string, Formulate>([
  ['set', set],
  ['math', math],
  ['get_filename_component', partOfName],
  ['list', (m, args, command) => entryFor(args[0], LIST_FORMULAS)?.(m, args, command)],
  ['string', (m, args, command) => entryFor(args[0], STRING_FORMULAS)?.(m, args, command)],
]);

function set(m: Machine, args: readonly Pattern[]): Formula {
  const isInParent = args.length > 1 && args[args.length - 1].literal === 'PARENT_SCOPE';
  const values = joining(args.slice(1, isInParent ? -1 : undefined), mayHoldKeyword);
  const compute: Formula['compute'] = isInParent ? () => (parentScope(m) ? values() : undefined) : values;
  return { reads: undefined, output: 0, scope: isInParent ? 'parent' : 'current', compute, before: undefined };
}

/** A quoted text is never looked into, so that extending it in a loop stays linear. */
function mayHoldKeyword(words: string, isSplit: boolean): boolean {
  if (isSplit && words.length > 5) return /CACHE|FORCE|PARENT_SCOPE/.test(words);
  return words === 'CACHE' || words === 'FORCE' || words === 'PARENT_SCOPE';
}

function math(m: Machine, args: readonly Pattern[]): Formula | undefined {
  const compute = args.length === 3 && args[0].literal === 'EXPR' ? calculation(m, args[2]) : undefined;
  return compute && formula(undefined, 1, compute);
}

function partOfName({ configuration }: Machine, args: readonly Pattern[]): Formula | undefined {
  const part = args.length === 3 ? entryFor(args[2], NAME_PARTS) : undefined;
  if (!part) return undefined;
  const { word } = args[1];
  return formula(undefined, 0, () => {
    const path = word();
    return path === undefined || isRegistryPath(path) ? undefined : part(fileNameOf(path, configuration.platform));
  });
}

function entryFor<Entry>({ literal = '' }: Pattern, table: Readonly<Record<string, Entry>>): Entry | undefined {
  return Object.hasOwn(table, literal) ? table[literal] : undefined;
}
