import type { Read } from '../events.ts';
import type { Machine } from '../run/machine.ts';
import type { Variable } from '../state/variables.ts';
import type { Pattern } from './known.ts';

/** A command in a form that computes one variable from known texts. It spends the steps that its handler would. */
export interface Formula {
  /** Why it reads the variable that argument 1 names, if it does. */
  readonly reads: Read['purpose'] | undefined;
  /** The argument that names the variable to write. */
  readonly output: number;
  readonly scope: 'current' | 'parent';
  /** Undefined leaves the command to its handler, as anything unusual or faulty must. */
  readonly compute: (input: string | null, target: Variable) => string | null | undefined;
  /** One more variable, which is written first. `compute` fills in its value. */
  readonly byProduct: { readonly output: number; value: string } | undefined;
}

/** Undefined unless the arguments have such a form. */
export type Formulate = (m: Machine, args: readonly Pattern[]) => Formula | undefined;

export function formula(
  reads: Formula['reads'],
  output: number,
  compute: Formula['compute'],
  byProduct?: Formula['byProduct'],
): Formula {
  return { reads, output, scope: 'current', compute, byProduct };
}
