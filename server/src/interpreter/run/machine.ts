import type { Command } from '../../syntax/tree.ts';
import { type Condition, freshAtom } from '../../values/condition.ts';
import { Facts } from '../../values/facts.ts';
import { testByCases } from '../../values/narrow.ts';
import { type Text, maybeUnset, unknown } from '../../values/value.ts';
import type { Directory } from '../call.ts';
import type { Configuration } from '../configuration.ts';
import type { Event, Inactivity, Problem, ProblemCode, Step } from '../events.ts';
import type { Procedure } from '../state/command-table.ts';
import { NO_POLICIES, type Policies, statusOf } from '../state/policies.ts';
import type { State, Visitable } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Variables } from '../state/variables.ts';
import { Budget, MAX_RECORDED_EXECUTIONS } from './budget.ts';
import type { RunFrame } from './frames.ts';
import { Log } from './log.ts';
import type { Hold, Propagation } from './paths.ts';
import type { Substitution } from './substitution.ts';

export interface RunStep extends Step {
  readonly frame: RunFrame;
  /** `library`: only what bears on the project. `summary`: once, in place of more executions than we keep. */
  readonly logging: 'all' | 'library' | 'summary' | 'none';
}

/** What a run remembers even about work that it has undone. */
export type Note =
  Procedure | { readonly kind: 'file'; readonly path: string; readonly activity: 'active' | 'inactive' };

/** Ends a replay just before the execution with this index, counting those that are logged. */
export interface Breakpoint {
  readonly command: Command;
  remaining: number;
  readonly hit: () => never;
}

/** Enough for any real project, while a runaway loop around a faulty command stays small. */
const MAX_UNLOGGED_PROBLEMS = 1000;

/** One run: where it is, what it assumes there, and what it has recorded. */
export class Machine {
  readonly store: Store;
  readonly variables: Variables;
  readonly configuration: Configuration;
  readonly budget: Budget;

  facts = Facts.NONE;
  inactive: Inactivity | undefined = undefined;
  substitution: Substitution | undefined = undefined;
  /** Loops around this point, within the function or directory. */
  loops = 0;
  nesting = 0;
  /** Whether the statements at hand are reused one by one. */
  byStatement = false;

  /** Paths that have left by return(), break() or continue(), and wait for their target. */
  readonly holds: Hold[] = [];
  /** The store's mark at the start of the innermost loop, block, call or file. */
  regionMark = 0;
  /** What the return() that is under way hands out. */
  propagation: Propagation | undefined = undefined;
  /** What ended the last path that was dropped. */
  lastStop: Problem | undefined = undefined;
  /** What the condition that is being evaluated has given, in each of its cases. */
  readonly outcomes: { readonly outcome: Condition; readonly facts: Facts }[] = [];
  /** The number of warnings and errors that message() has issued. */
  complaints = 0;
  /** The variables whose watchers are running. */
  readonly watching = new Set<string>();

  log = new Log();
  readonly notes: Note[] = [];
  /** Trial runs record nothing. */
  muted = false;
  breakpoint: Breakpoint | undefined = undefined;
  /** Executions of each command since the run became crowded. */
  private readonly executions = new Map<Command, { count: number }>();
  private unloggedProblems = 0;

  constructor(
    readonly state: State,
    readonly run: number,
    public frame: RunFrame,
    public directory: Directory,
    poll: (() => void) | undefined,
  ) {
    ({ store: this.store, variables: this.variables, configuration: this.configuration } = state);
    this.budget = new Budget(poll);
  }

  get policies(): Policies {
    return this.store.read(this.state.policies) ?? NO_POLICIES;
  }

  set policies(policies: Policies) {
    if (policies !== this.policies) this.store.write(this.state.policies, policies);
  }

  /** Whether policy CMP<number> is NEW. */
  isNew(policy: number): Condition {
    const [lastRemoved, last] = this.state.policyRange;
    if (policy <= lastRemoved || policy > last) return policy <= lastRemoved;
    const status = statusOf(this.policies, policy);
    if (typeof status === 'string') return status === 'NEW';
    return this.facts.simplify(testByCases([status], ([leaf]) => leaf === 'NEW') ?? freshAtom('the policy is NEW'));
  }

  /** Begins an execution of `command`. The caller fills in `values`. */
  step(command: Command, values: readonly Text[]): RunStep {
    this.budget.spend(1);
    const { frame, facts, inactive } = this;
    const step: RunStep = { kind: 'step', command, frame, facts, inactive, values, logging: this.loggingOf(command) };
    if (step.logging === 'all' || step.logging === 'summary') {
      if (command === this.breakpoint?.command && this.breakpoint.remaining-- === 0) this.breakpoint.hit();
      this.emit(step, step);
    }
    return step;
  }

  /** The same execution, on the path that the run is on now. */
  resumed(step: RunStep): RunStep {
    return step.facts === this.facts ? step : { ...step, facts: this.facts };
  }

  emit(step: RunStep, event: Event): void {
    if (step.logging === 'none') return;
    this.budget.events++;
    this.log.items.push(step.logging === 'summary' ? blurred(event) : event);
  }

  problem(step: RunStep, code: ProblemCode, message: string, argument?: number): Problem {
    const problem: Problem = { kind: 'problem', step, code, message, argument };
    if (code === 'analysis-limit' && !this.inactive) this.budget.hitLimit = true;
    if (
      !this.muted &&
      (step.logging !== 'none' || code === 'analysis-limit' || ++this.unloggedProblems <= MAX_UNLOGGED_PROBLEMS)
    ) {
      this.log.items.push(problem);
    }
    return problem;
  }

  /** Gives up on the outermost loop or call. All that is left of it gives up too, and only the first says so. */
  limit(step: RunStep, message: string): void {
    if (!this.budget.exhaust()) return;
    const problem = this.problem(step, 'analysis-limit', message);
    // A trial records nothing else, but the budget stays used up after it.
    if (this.muted) this.log.items.push(problem);
  }

  /** A directory's statements outside loops run only once, so a million of them need no note that they have. */
  get runsOnce(): boolean {
    return this.frame.kind === 'directory' && this.loops === 0 && !this.muted;
  }

  /** Whether the run comes to these statements or this elseif() for the first time, actively or not. */
  firstVisit(code: Visitable): boolean {
    if (!this.isUnvisited(code)) return false;
    this.store.writeLasting(this.state.visitSlot(code), true);
    return true;
  }

  isUnvisited(code: Visitable): boolean {
    return !this.muted && ('kind' in code || code.length > 0) && !this.store.read(this.state.visitSlot(code));
  }

  private loggingOf(command: Command): RunStep['logging'] {
    if (this.muted) return 'none';
    if (!this.budget.crowded) return this.frame.own ? 'all' : 'library';
    let executions = this.executions.get(command);
    if (!executions) this.executions.set(command, (executions = { count: 0 }));
    if (executions.count > MAX_RECORDED_EXECUTIONS) return 'none';
    executions.count = this.budget.full ? Infinity : executions.count + 1;
    if (executions.count <= MAX_RECORDED_EXECUTIONS) return this.frame.own ? 'all' : 'library';
    return this.frame.own ? 'summary' : 'none';
  }
}

const UNRECORDED = 'too many executions to record';

/** An event that stands for any number of later ones at the same place. */
function blurred(event: Event): Event {
  switch (event.kind) {
    case 'step':
      return { ...event, values: event.command.args.map(() => unknown(UNRECORDED)) };
    case 'read':
    case 'write':
      return Object.create(event, { value: { value: maybeUnset(unknown(UNRECORDED)) } }) as Event;
    case 'decision':
      return { ...event, outcome: freshAtom(UNRECORDED) };
    default:
      return event;
  }
}
