import type { Text } from '../../values/value.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import type { Prepared } from '../run/prepared.ts';
import { unrecordedValue } from '../run/summaries.ts';
import type { Pattern, Recorder } from './pattern.ts';

/** A command with its patterns, which begins its executions. */
export class Site {
  /** Stands for the executions that are not recorded, while they are in the same place. */
  unrecorded: RunStep;
  /** The store's turn in which it was last found not to be recorded. Only variables change during a turn. */
  unrecordedIn = 0;
  private readonly reads: readonly Recorder[];

  constructor(
    private readonly m: Machine,
    readonly prepared: Prepared,
    readonly patterns: readonly Pattern[],
  ) {
    const { command, literals, open } = prepared;
    const blanks = literals.map((text, index) => (open.includes(index) ? unrecordedValue() : text));
    this.unrecorded = m.stepHere(command, blanks, 'none');
    this.reads = patterns.flatMap(({ holes }) => holes.map(({ record }) => record));
  }

  /** What each written argument expands to. */
  expand(): readonly Text[] | undefined {
    const { literals, open } = this.prepared;
    const { length } = open;
    if (length === 0) return literals;
    const values = literals.slice();
    for (let nth = 0; nth < length; nth++) {
      const index = open[nth];
      const text = this.patterns[index].expand();
      if (text === undefined) return undefined;
      values[index] = text;
    }
    return values;
  }

  begin(values: readonly Text[]): RunStep {
    const { reads } = this;
    const step = this.m.step(this.prepared, values);
    if (step.logging !== 'none') for (let index = 0; index < reads.length; index++) reads[index](step);
    return step;
  }

  /** Once all arguments have turned out to be known, and their texts are needed only for the log. */
  beginKnown(): RunStep {
    const { m, prepared } = this;
    return prepared.unrecordedIn === m.budget.activitySerial || m.muted ? this.pass() : this.begin(this.expand()!);
  }

  private pass(): RunStep {
    const { m, unrecorded } = this;
    const { frame, facts, inactive } = unrecorded;
    m.budget.spend(1);
    this.unrecordedIn = m.store.turn;
    if (frame === m.frame && facts === m.facts && inactive === m.inactive) return unrecorded;
    return (this.unrecorded = m.stepHere(unrecorded.command, unrecorded.values, 'none'));
  }
}
