import type { Block } from '../../syntax/tree.ts';
import type { Condition } from '../../values/condition.ts';
import type { Substitution } from '../machine/substitution.ts';
import type { Policies } from './policies.ts';
import type { Table } from './slots.ts';

/** What a command's name stands for. A name that was never defined stands for the built-in command, if any. */
export type Meaning = Procedure | BuiltIn | EitherMeaning;

export interface Procedure {
  readonly kind: 'function' | 'macro';
  /** As spelled. */
  readonly name: string;
  readonly parameters: readonly string[];
  readonly block: Block;
  readonly policies: Policies;
  /** The arguments of the macro that defined it, which CMake has put into its body. */
  readonly substitution: Substitution | undefined;
  /** Whether it is the project's, or in an open file. */
  readonly own: boolean;
}

/** A built-in command that a definition has displaced to `_name`. */
interface BuiltIn {
  readonly kind: 'built-in';
  readonly name: string;
}

export interface EitherMeaning {
  readonly kind: 'either';
  readonly condition: Condition;
  readonly then: Meaning | undefined;
  readonly otherwise: Meaning | undefined;
}

export const MEANINGS: Table<Meaning> = {
  merge({ condition }, then, otherwise) {
    return isSameProcedure(then, otherwise) ? then : { kind: 'either', condition, then, otherwise };
  },
};

export function isProcedure(meaning: Meaning | undefined): meaning is Procedure {
  return meaning?.kind === 'function' || meaning?.kind === 'macro';
}

/** A module that is included again defines the same commands again. */
function isSameProcedure(a: Meaning | undefined, b: Meaning | undefined): boolean {
  if (!isProcedure(a) || !isProcedure(b)) return false;
  return a.block === b.block && a.substitution === b.substitution && a.policies === b.policies && a.name === b.name;
}
