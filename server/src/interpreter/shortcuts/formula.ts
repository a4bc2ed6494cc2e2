import type { Command } from '../../syntax/tree.ts';
import type { Read } from '../events.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import type { Look } from './known.ts';
import type { Pattern } from './pattern.ts';

/** A command in a form that computes one variable from known texts. It spends the steps that its handler would. */
export interface Formula {
  /** Why it reads the variable that argument 1 names, if it does. */
  readonly reads: Read['purpose'] | undefined;
  /** The argument that names the variable to write. */
  readonly output: number;
  readonly scope: 'current' | 'parent';
  /** Undefined leaves the command to its handler, as anything unusual or faulty must. */
  readonly compute: Look<string | null>;
  /** Makes the further writes of the latest `compute`, which come first. */
  readonly before: ((step: RunStep) => void) | undefined;
}

/** Undefined unless the arguments have such a form. */
export type Formulate = (m: Machine, args: readonly Pattern[], command: Command) => Formula | undefined;

export function formula(
  reads: Formula['reads'],
  output: number,
  compute: Formula['compute'],
  before?: Formula['before'],
): Formula {
  return { reads, output, scope: 'current', compute, before };
}
