import { certainlyRuns } from '../../analysis/analysis.ts';
import type { Configuration } from '../../analysis/configuration.ts';
import type { Event, Inactivity, Problem, ProblemCode, Step } from '../../analysis/events.ts';
import type { Command } from '../../syntax/tree.ts';
import { type Condition, freshAtom } from '../../values/condition.ts';
import { Facts } from '../../values/facts.ts';
import { testByCases } from '../../values/narrow.ts';
import type { Text } from '../../values/value.ts';
import type { Equality } from '../control/equalities.ts';
import type { SegmentUse } from '../reuse/eviction.ts';
import type { Procedure } from '../state/command-table.ts';
import { NO_POLICIES, type Policies, statusOf } from '../state/policies.ts';
import type { State, Visitable } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Variables } from '../state/variables.ts';
import type { Hold, Propagation } from './branching.ts';
import { Budget, MAX_RECORDED_EXECUTIONS } from './budget.ts';
import type { Directory } from './call.ts';
import { type Context, topContext } from './context.ts';
import type { EarlyStop } from './early-stop.ts';
import type { RunFrame } from './frames.ts';
import type { Language } from './language.ts';
import { Log } from './log.ts';
import { Prepared } from './prepared.ts';
import { StableKeys } from './stable-keys.ts';
import { withUnknownValues } from './unrecorded.ts';

export interface RunStep extends Step {
  readonly frame: RunFrame;
  /** `library`: only what bears on the project. `summary`: once, in place of more executions than we keep. */
  readonly logging: 'all' | 'library' | 'summary' | 'none';
}

/** What a run remembers even about work that it has undone. The problems are those that certainly stop CMake. */
export type Note =
  Procedure | Problem | { readonly kind: 'file'; readonly path: string; readonly activity: 'active' | 'inactive' };

const STOPPING = new Set<ProblemCode>([
  'invalid-arguments',
  'unknown-command',
  'missing-file',
  'fatal-message',
  'old-cmake',
]);

/** Ends a replay just before the execution with this index, counting those that are logged. */
export interface Breakpoint {
  readonly command: Command;
  remaining: number;
  readonly hit: () => never;
}

/** Where a run stood, and how much it had recorded. */
export interface Checkpoint extends Pick<Machine, 'facts' | 'propagation' | 'lastStop'> {
  readonly mark: number;
  readonly depth: number;
  readonly holds: number;
  readonly persistent: number;
  readonly events: number;
  readonly notes: number;
}

/** Enough for any real project, while a runaway loop around a faulty command stays small. */
const MAX_UNLOGGED_PROBLEMS = 1000;

/** One run: where it is, what it assumes there, and what it has recorded. */
export class Machine {
  readonly store: Store;
  readonly variables: Variables;
  readonly configuration: Configuration;
  readonly budget: Budget;

  /** The unknown conditions that hold on the current path. */
  facts = Facts.NONE;
  /** Paths that have left by return(), break() or continue(), and wait for their target. */
  readonly holds: Hold[] = [];
  /** What the return() that is under way hands out. */
  propagation: Propagation | undefined = undefined;
  /** What ended the last path that was dropped. */
  lastStop: Problem | undefined = undefined;
  /** What the comparisons of the condition that is being evaluated tell of variables. */
  readonly equalities: Equality[] = [];
  /** The number of warnings and errors that message() has issued. */
  complaints = 0;
  /** The latest long texts that the budget has been charged for, by a hash of their length. */
  readonly chargedTexts: (string | undefined)[] = [];

  readonly notes: Note[] = [];
  /** The outermost segments that the run has recorded or repeated. */
  readonly segmentUses: SegmentUse[] = [];
  breakpoint: Breakpoint | undefined = undefined;
  earlyStop: EarlyStop | undefined = undefined;
  private readonly prepared = new Map<Command, Prepared>();
  private readonly stableKeys = StableKeys.current;
  private unloggedProblems = 0;
  private current: Context;

  constructor(
    readonly language: Language,
    readonly state: State,
    readonly run: number,
    frame: RunFrame,
    directory: Directory,
    poll: (() => void) | undefined,
  ) {
    ({ store: this.store, variables: this.variables, configuration: this.configuration } = state);
    this.budget = new Budget(poll);
    this.current = topContext(frame, directory, new Log());
  }

  get context(): Context {
    return this.current;
  }

  get frame(): RunFrame {
    return this.current.frame;
  }

  get directory(): Directory {
    return this.current.directory;
  }

  get inactive(): Inactivity | undefined {
    return this.current.inactive;
  }

  get log(): Log {
    return this.current.log;
  }

  /** Runs `action` in a context that has these changes. This is the only way to change the context. */
  within<Result>(changes: Partial<Context>, action: () => Result): Result {
    const outer = this.current;
    this.current = Object.assign({ ...outer }, changes);
    try {
      return action();
    } finally {
      this.current = outer;
    }
  }

  get policies(): Policies {
    return this.store.read(this.state.policies) ?? NO_POLICIES;
  }

  set policies(policies: Policies) {
    if (policies !== this.policies) this.store.write(this.state.policies, policies);
  }

  /** Whether policy CMP<number> is NEW. */
  isNew(policy: number): Condition {
    const { policyRange } = this.state;
    if (policy <= policyRange[0]) return true;
    if (policy > policyRange[1]) return false;
    const status = statusOf(this.policies, policy);
    if (typeof status === 'string') return status === 'NEW';
    return this.facts.simplify(testByCases([status], ([leaf]) => leaf === 'NEW') ?? freshAtom('a policy is NEW'));
  }

  prepare(command: Command): Prepared {
    let prepared = this.prepared.get(command);
    if (prepared) return prepared;
    prepared = new Prepared(command, this.state.commands.get(command.name));
    if (this.budget.isInActivity) this.prepared.set(command, prepared);
    return prepared;
  }

  /** Begins an execution of a command. The caller fills in `values`. */
  step(prepared: Prepared, values: readonly Text[]): RunStep {
    const { command } = prepared;
    const { budget, frame, facts, inactive, breakpoint } = this;
    budget.spend(1);
    const logging = this.loggingOf(prepared);
    const step: RunStep = { kind: 'step', command, frame, facts, inactive, values, logging };
    this.earlyStop?.begins(step);
    this.stableKeys?.begin(this, step);
    if (logging === 'none' || logging === 'library') return step;
    if (command === breakpoint?.command && breakpoint.remaining-- === 0) breakpoint.hit();
    this.emit(step, step);
    return step;
  }

  /** A step that is not itself counted or recorded, for the events of other work to refer to. */
  stepHere(command: Command, values: readonly Text[], logging: RunStep['logging']): RunStep {
    return { kind: 'step', command, frame: this.frame, facts: this.facts, inactive: this.inactive, values, logging };
  }

  /** A copy of the step for the path that the run is on now. */
  resumed(step: RunStep): RunStep {
    if (step.facts === this.facts) return step;
    const { command, frame, inactive, values, logging } = step;
    return { kind: 'step', command, frame, facts: this.facts, inactive, values, logging };
  }

  checkpoint(): Checkpoint {
    const { store, facts, propagation, lastStop } = this;
    return {
      facts,
      propagation,
      lastStop,
      mark: store.mark(),
      depth: store.depth,
      holds: this.holds.length,
      persistent: store.persistent.length,
      events: this.log.items.length,
      notes: this.notes.length,
    };
  }

  /** Undoes the work since the checkpoint, and keeps what that work has recorded. */
  backtrack(to: Checkpoint): void {
    this.store.undo(to.mark);
    this.store.depth = to.depth;
    this.holds.length = to.holds;
    this.facts = to.facts;
    this.propagation = to.propagation;
    this.lastStop = to.lastStop;
  }

  /** Undoes the work since the checkpoint, and drops what it has recorded too. */
  retract(to: Checkpoint): void {
    this.backtrack(to);
    this.store.persistent.undo(to.persistent);
    this.log.items.length = to.events;
    this.notes.length = to.notes;
  }

  emit(step: RunStep, event: Event): void {
    const { logging } = step;
    if (logging === 'none') return;
    this.budget.events++;
    this.log.items.push(logging === 'summary' ? withUnknownValues(event) : event);
  }

  problem(step: RunStep, code: ProblemCode, message: string, argument?: number): Problem {
    const problem: Problem = { kind: 'problem', step, code, message, argument };
    if (code === 'analysis-limit' && !this.inactive) this.budget.hitLimit = true;
    if (
      !this.current.isTrial &&
      (step.logging !== 'none' || code === 'analysis-limit' || ++this.unloggedProblems <= MAX_UNLOGGED_PROBLEMS)
    ) {
      this.log.items.push(problem);
      if (STOPPING.has(code) && certainlyRuns(step)) this.notes.push(problem);
    }
    return problem;
  }

  /** Gives up on the outermost loop or call. All that is left of it gives up too, and only the first says so. */
  limit(step: RunStep, message: string): void {
    if (!this.budget.exhaust()) return;
    const problem = this.problem(step, 'analysis-limit', message);
    // A trial records nothing else, but the budget stays used up after it.
    if (this.current.isTrial) this.log.items.push(problem);
  }

  /** A directory's statements outside loops run only once, so a million of them need no note that they have. */
  get runsOnce(): boolean {
    return this.frame.kind === 'directory' && this.current.loops === 0 && !this.current.isTrial;
  }

  /** Whether the run comes to these statements or this elseif() for the first time, actively or not. */
  firstVisit(code: Visitable): boolean {
    if (!this.isUnvisited(code)) return false;
    this.store.writePersistent(this.state.visitSlot(code), true);
    return true;
  }

  isUnvisited(code: Visitable): boolean {
    return !this.current.isTrial && ('kind' in code || code.length > 0) && !this.store.read(this.state.visitSlot(code));
  }

  private loggingOf(prepared: Prepared): RunStep['logging'] {
    const { budget } = this;
    if (this.current.isTrial || prepared.unrecordedIn === budget.activitySerial) return 'none';
    if (!budget.limitsLogging) return this.frame.own ? 'all' : 'library';
    if (prepared.countedIn !== budget.activitySerial) prepared.executions = 0;
    prepared.countedIn = budget.activitySerial;
    if (++prepared.executions <= MAX_RECORDED_EXECUTIONS && !budget.isLogFull)
      return this.frame.own ? 'all' : 'library';
    prepared.unrecordedIn = budget.activitySerial;
    return this.frame.own ? 'summary' : 'none';
  }
}

/** Whether the step is itself in the log. */
export function isLogged({ logging }: RunStep): boolean {
  return logging === 'all' || logging === 'summary';
}
