import type { Block } from '../../syntax/tree.ts';
import { type Condition, and, not, or } from '../../values/condition.ts';
import type { Substitution } from '../machine/arguments/substitution.ts';
import { type Policies, samePolicies } from './policies.ts';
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

/** Each definition stands once in a merged meaning, however often a file has made it again under open conditions. */
export const MEANINGS: Table<Meaning> = {
  merge({ condition }, then, otherwise) {
    const options: Option[] = [];
    for (const option of [...optionsOf(then, condition), ...optionsOf(otherwise, not(condition))]) {
      const index = options.findIndex(({ meaning }) => isSameDefinition(meaning, option.meaning));
      if (index < 0) options.push(option);
      else options[index] = { meaning: options[index].meaning, when: or(options[index].when, option.when) };
    }
    const last = options.pop()!.meaning;
    return options.reduceRight<Meaning | undefined>(
      (others, { meaning, when }) => ({ kind: 'either', condition: when, then: meaning, otherwise: others }),
      last,
    );
  },
};

export function isProcedure(meaning: Meaning | undefined): meaning is Procedure {
  return meaning?.kind === 'function' || meaning?.kind === 'macro';
}

interface Option {
  readonly meaning: Procedure | BuiltIn | undefined;
  readonly when: Condition;
}

function optionsOf(meaning: Meaning | undefined, when: Condition): Option[] {
  if (meaning?.kind !== 'either') return [{ meaning, when }];
  const { condition, then, otherwise } = meaning;
  return [...optionsOf(then, and(when, condition)), ...optionsOf(otherwise, and(when, not(condition)))];
}

/** A module that is included again defines the same commands again. */
function isSameDefinition(a: Option['meaning'], b: Option['meaning']): boolean {
  if (!isProcedure(a) || !isProcedure(b)) return a?.kind === b?.kind && a?.name === b?.name;
  return (
    a.block === b.block &&
    a.substitution === b.substitution &&
    samePolicies(a.policies, b.policies) &&
    a.name === b.name
  );
}
