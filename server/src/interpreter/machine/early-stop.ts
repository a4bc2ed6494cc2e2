import type { VisibleVariable } from '../../analysis/analysis.ts';
import type { Event, Step } from '../../analysis/events.ts';
import type { Goal } from '../../analysis/goal.ts';
import { openerOf } from '../../syntax/blocks.ts';
import type { Clause, Command, Statement } from '../../syntax/tree.ts';
import type { Log } from './log.ts';
import type { RunStep } from './machine.ts';

/** Watches a run for its goal, and ends the run by throwing itself. */
export class EarlyStop {
  /** What was visible at the first evaluation of the goal's command, which saves completion a replay. */
  scope: { readonly step: Step; readonly variables: readonly VisibleVariable[] } | undefined;
  /** How often the run has left inactive code out, or has reused work that did. */
  omissions = 0;
  private isReached = false;
  /** The commands that the run has evaluated, without those that it has reused. */
  private commands = 0;

  constructor(
    private readonly goal: Goal,
    private readonly visibleVariables: () => readonly VisibleVariable[],
  ) {}

  /** Counts an evaluated command. */
  begins(step: RunStep): void {
    this.commands++;
    if (step.command !== this.goal.command || this.goal.wants !== 'names' || step.logging !== 'all') return;
    this.isReached = true;
    this.scope ??= { step, variables: this.visibleVariables() };
  }

  /** Whether to leave out the inactive code that this if(), loop, return() or function() is responsible for. */
  omits(cause: Command): boolean {
    const { goal } = this;
    if (!goal.omitsInactive || this.commands < goal.minimumCommands) return false;
    const isCause = (clause: Clause): boolean => clause.command === cause;
    for (const statement of goal.statements) {
      if (statement.kind === 'if' ? statement.clauses.some(isCause) : openerOf(statement) === cause) return false;
    }
    this.omissions++;
    return true;
  }

  /** Whether earlier work on a statement or a file will do, although it has left inactive code out. */
  accepts(omitting: object): boolean {
    return this.goal.omitsInactive && !this.goal.statements.has(omitting as Statement);
  }

  /** Looks for the goal in work that is reused from an earlier run. */
  reuses(log: Log, omitsInactive: boolean): void {
    this.omissions += Number(omitsInactive);
    const { command, wants } = this.goal;
    const isEnough = (event: Event): boolean => event.kind === 'step' && (wants === 'names' || !event.inactive);
    this.isReached ||= log.spans(command) && log.gather(command, []).some(isEnough);
  }

  /** Is called after each statement, which is the only place where a run stops. */
  ends(statement: Statement, isActive: boolean): void {
    this.isReached ||= isActive && this.goal.statements.has(statement);
    if (this.isReached && this.commands >= this.goal.minimumCommands) throw this;
  }
}
