import type { ProblemCode } from '../../analysis/events.ts';
import type { OpenCondition } from '../../values/condition.ts';

/** Thrown at the dispatcher by a handler that cannot go on. Not an Error, since no stack is wanted. */
export class Interruption {
  constructor(
    readonly reason:
      { readonly kind: 'split'; readonly condition: OpenCondition } | { readonly kind: 'undecidable' } | Fault,
  ) {}
}

export interface Fault {
  readonly kind: 'problem';
  readonly code: ProblemCode;
  readonly message: string;
  readonly argument?: number;
}
