/** A step is one command, or about a microsecond of other work. A project of a million commands takes a fifth of this. */
const MAX_STEPS = 20_000_000;
/** The steps of one outermost loop or call. The reference projects' longest takes under a twentieth of this. */
const MAX_ACTIVITY_STEPS = 6_000_000;
/** Inactive code runs on guesses, which can make a sound loop endless. */
const MAX_SIDE_STEPS = 200_000;
/** The steps of a library's call or file under inactive code. Enough for a compiler check, whose result is unknown anyway. */
const MAX_INACTIVE_LIBRARY_STEPS = 700;
/** The steps of a call from inactive code to one of the project's functions that already has its values. */
const MAX_REPEATED_CALL_STEPS = 2000;
/** A call into CMake's modules that joins more values than this, as pkg_check_modules() does on a first run, ends in unknowns too. */
const MAX_LIBRARY_JOINS = 600;
/** Few loops or calls join more values than this, and a join with all that leads to it takes as long as twenty steps. */
const FREE_JOINS = 2000;
/** The joins of a whole run, past the free ones of each loop or call. The reference projects need under a seventh of this. */
const MAX_EXTRA_JOINS = 250_000;
/**
 * After a file that is not seen, a loop or call that joins more values than this works on that file's unknowns alone.
 * ESP-IDF's walk over the components that a program lists would take half a minute, and end in a limit all the same.
 */
const MAX_JOINS_AFTER_UNSEEN_FILE = 15_000;
/** Once one loop has run away, others may too, and together they must still end within seconds. */
const MAX_STEPS_AFTER_LIMIT = 200_000;
/** A loop or call that has recorded this many events no longer records its busiest commands in full. */
const MAX_FULLY_LOGGED_EVENTS = 20_000;
/** Once logging is limited, a command is recorded this many more times, and once with unknown values for all the rest. */
export const MAX_RECORDED_EXECUTIONS = 1000;
/** Events cost about 100 bytes each. Past these counts, no command is recorded in full any more. */
const MAX_ACTIVITY_EVENTS = 500_000;
const MAX_EVENTS = 6_000_000;
const STEPS_BETWEEN_POLLS = 500;

/** CMake's own default for nested calls and files. */
export const MAX_CALL_DEPTH = 1000;
/** Blocks, calls and files together. Each level takes about a kilobyte of the JavaScript stack. */
export const MAX_NESTING = 2500;
/** Far above any real list or file that a project reads, and small enough to copy a few times. */
export const MAX_VALUE_LENGTH = 16 * 1024 * 1024;

/** An outermost loop or call, which has a budget of its own. */
interface Activity {
  depth: number;
  lastStep: number;
  lastEvent: number;
  allowance: number;
  joins: number;
}

/** Where the budget stands, or by how much some work has moved it. */
export interface Tally {
  readonly steps: number;
  readonly events: number;
  readonly slots: number;
  readonly extraJoins: number;
  readonly hitLimit: boolean;
  /** The limits and the joins of the loop or call around the work. */
  readonly lastStep: number;
  readonly lastEvent: number;
  readonly joins: number;
}

/** Work that is reused is charged for again, so that limits fall where they would without reuse. */
export interface Cost extends Tally {
  readonly hitLimitBefore: boolean;
  readonly extraJoinsBefore: number;
}

interface Share {
  readonly of: 'steps' | 'joins';
  readonly last: number;
}

const SHARES = {
  'active library': { of: 'joins', size: MAX_LIBRARY_JOINS },
  'inactive library': { of: 'steps', size: MAX_INACTIVE_LIBRARY_STEPS },
  'repeated call': { of: 'steps', size: MAX_REPEATED_CALL_STEPS },
} as const;

export type ShareFor = keyof typeof SHARES;

/** Counts the work of one run. */
export class Budget {
  steps = 0;
  events = 0;
  joins = 0;
  extraJoins = 0;
  /** The new variables and properties that loops have been charged for. */
  slots = 0;
  /** Whether a limit has been hit in active code. */
  hitLimit = false;
  /** Tells the outermost loop or call from the run's others. 0 outside them. */
  activitySerial = 0;
  private activity = idle(MAX_ACTIVITY_STEPS);
  private activities = 0;
  private share: Share | undefined = undefined;
  private nextPoll = STEPS_BETWEEN_POLLS;

  constructor(private readonly poll: (() => void) | undefined) {}

  /** Whether the steps are used up, so that loops and calls are no longer followed. */
  get isExhausted(): boolean {
    return this.steps > this.activity.lastStep;
  }

  /** Whether the run has made all the joins that it may. What would make many more is left out. */
  get isOutOfJoins(): boolean {
    return this.extraJoins > MAX_EXTRA_JOINS;
  }

  /** Whether the outermost loop or call has made the joins that it may make after a file that is not seen. */
  get isMostlyGuesswork(): boolean {
    return this.isInActivity && this.activity.joins > MAX_JOINS_AFTER_UNSEEN_FILE;
  }

  get isInActivity(): boolean {
    return this.activity.depth > 0;
  }

  get limitsLogging(): boolean {
    return exceedsFullLogging(this.events, this.activity.lastEvent);
  }

  get isLogFull(): boolean {
    return this.events > this.activity.lastEvent;
  }

  /** A library's call or file has had its share, and is left at once. */
  get isAbandoned(): boolean {
    return this.share !== undefined && this[this.share.of] > this.share.last;
  }

  get isSharing(): boolean {
    return this.share !== undefined;
  }

  /** Runs `action` with a share of steps or of joins. Undefined if it was abandoned. */
  within<Result>(purpose: ShareFor, action: () => Result): Result | undefined {
    const { share: outer } = this;
    const { of, size } = SHARES[purpose];
    if (outer && (outer.of === 'joins' || of === 'joins')) return action();
    this.share = { of, last: Math.min(this[of] + size, outer?.last ?? Infinity) };
    const result = action();
    const { isAbandoned } = this;
    this.share = outer;
    return isAbandoned ? undefined : result;
  }

  /** One of CMake's modules has called into other active code, which is never given up. */
  waiveShare(): void {
    if (this.share?.of === 'joins') this.share = undefined;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps < this.nextPoll) return;
    this.nextPoll = this.steps + STEPS_BETWEEN_POLLS;
    this.poll?.();
  }

  /** Counts joined values. A loop or call that is mostly guesswork runs out of these long before it would run out of steps. */
  join(values: number): void {
    const { activity } = this;
    this.joins += values;
    if (activity.depth === 0) return;
    this.extraJoins += extraOf(activity.joins, values);
    if ((activity.joins += values) <= FREE_JOINS) return;
    if (this.isOutOfJoins) activity.lastStep = Math.min(activity.lastStep, this.steps - 1);
  }

  /** Gives up on the rest of the outermost loop or call. False if that has been done. */
  exhaust(): boolean {
    const { activity } = this;
    if (activity.lastStep < 0) return false;
    if (activity.depth > 0) activity.lastStep = -1;
    return true;
  }

  tally(): Tally {
    const { steps, events, slots, extraJoins, hitLimit } = this;
    const { lastStep, lastEvent, joins } = this.activity;
    return { steps, events, slots, extraJoins, hitLimit, lastStep, lastEvent, joins };
  }

  costSince(before: Tally): Cost {
    const { activity } = this;
    const joins = activity.depth > 0 ? activity.joins - before.joins : 0;
    return {
      steps: this.steps - before.steps,
      events: this.events - before.events,
      slots: this.slots - before.slots,
      extraJoins: this.extraJoins - before.extraJoins - extraOf(before.joins, joins),
      hitLimit: this.hitLimit,
      lastStep: activity.lastStep - before.lastStep,
      lastEvent: activity.lastEvent - before.lastEvent,
      joins,
      hitLimitBefore: before.hitLimit,
      extraJoinsBefore: before.extraJoins,
    };
  }

  /** Whether work that ended within the budget would now meet the same limits as it did then. */
  allows(cost: Cost): boolean {
    const { activity } = this;
    if (this.hitLimit !== cost.hitLimitBefore) return false;
    if (this.steps + cost.steps > this.lastStepAfter(cost.lastStep)) return false;
    if (exceedsFullLogging(this.events + cost.events, this.lastEventAfter(cost.lastEvent))) return false;
    if (this.isInActivity && activity.joins + cost.joins > MAX_JOINS_AFTER_UNSEEN_FILE) return false;
    const own = extraOf(activity.joins, cost.joins);
    if (Math.max(this.extraJoins, cost.extraJoinsBefore) + cost.extraJoins + own <= MAX_EXTRA_JOINS) return true;
    if (own > 0) return false;
    return this.extraJoins === cost.extraJoinsBefore || (this.isOutOfJoins && cost.extraJoinsBefore > MAX_EXTRA_JOINS);
  }

  charge(cost: Cost): void {
    const { activity } = this;
    this.events += cost.events;
    this.slots += cost.slots;
    this.extraJoins += cost.extraJoins + extraOf(activity.joins, cost.joins);
    this.hitLimit = cost.hitLimit;
    activity.joins += cost.joins;
    this.extend(cost.lastStep, cost.lastEvent);
    this.spend(cost.steps);
  }

  /** Runs a loop or a call. An outermost one gets a budget of its own, so that a limit ends all of it and nothing else. */
  asActivity<Result>(action: () => Result): Result {
    this.enterActivity();
    try {
      return action();
    } finally {
      this.leaveActivity();
    }
  }

  /** Runs a subdirectory or inactive code, whose work does not count against the loop or call around it. */
  apart<Result>(kind: 'directory' | 'inactive', action: () => Result): Result {
    const { activity, activitySerial, steps, events } = this;
    this.activitySerial = 0;
    this.activity = idle(kind === 'inactive' ? MAX_SIDE_STEPS : activity.allowance);
    try {
      return action();
    } finally {
      this.activity = activity;
      this.activitySerial = activitySerial;
      this.extend(this.steps - steps, this.events - events);
    }
  }

  private enterActivity(): void {
    const { activity } = this;
    if (activity.depth++ > 0) return;
    this.activitySerial = ++this.activities;
    activity.joins = 0;
    const allowance = Math.min(activity.allowance, this.hitLimit ? MAX_STEPS_AFTER_LIMIT : Infinity);
    activity.lastStep = Math.min(MAX_STEPS, this.steps + allowance);
    activity.lastEvent = Math.min(MAX_EVENTS, this.events + MAX_ACTIVITY_EVENTS);
  }

  private leaveActivity(): void {
    const { activity } = this;
    if (--activity.depth > 0) return;
    this.activitySerial = 0;
    activity.lastStep = MAX_STEPS;
    activity.lastEvent = MAX_EVENTS;
  }

  private extend(steps: number, events: number): void {
    this.activity.lastStep = this.lastStepAfter(steps);
    this.activity.lastEvent = this.lastEventAfter(events);
  }

  /** A loop or call that has been given up stays so. */
  private lastStepAfter(extension: number): number {
    const { lastStep } = this.activity;
    return lastStep < 0 ? lastStep : Math.min(MAX_STEPS, lastStep + extension);
  }

  private lastEventAfter(extension: number): number {
    return Math.min(MAX_EVENTS, this.activity.lastEvent + extension);
  }
}

function exceedsFullLogging(events: number, lastEvent: number): boolean {
  return events > lastEvent - (MAX_ACTIVITY_EVENTS - MAX_FULLY_LOGGED_EVENTS);
}

/** How many of the joins that a loop or call adds to those it has made are not free. */
function extraOf(made: number, added: number): number {
  return Math.max(0, Math.min(added, made + added - FREE_JOINS));
}

function idle(allowance: number): Activity {
  return { depth: 0, lastStep: MAX_STEPS, lastEvent: MAX_EVENTS, allowance, joins: 0 };
}
