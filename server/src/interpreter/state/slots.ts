import type { Condition } from '../../values/condition.ts';
import type { Fork } from '../../values/join.ts';
import type { Value } from '../../values/value.ts';

/** How one kind of state behaves. Content is immutable, and undefined until it is first written. */
export interface Table<Content> {
  merge(fork: Fork, a: Content | undefined, b: Content | undefined, key: string): Content | undefined;
  /** Whether work that read `recorded` is still good, now that the slot holds something that is not identical. */
  stillServes?(recorded: Content | undefined, current: Content | undefined, key: string): boolean;
  /** Present if the content stands for a value, which a loop of unknown length must widen. */
  readonly values?: {
    of(content: Content | undefined, key: string): Value;
    widened(value: Value, again: Condition, later: Content | undefined, earlier: Content | undefined): Content;
  };
}

export class Slot<Content = unknown> {
  top = VACANT as Cell<Content>;
  /** The last pass over the journal that has met this slot, so that each pass handles it once. */
  stamp = 0;
  /** The last recording that has found it vacant. */
  seen = 0;

  constructor(
    readonly table: Table<Content>,
    readonly key: string,
    /** Whether each variable scope has a content of its own. */
    readonly isScoped = false,
  ) {}

  /** Sets the content of a slot that mirrors something outside the run, and that the run never writes. */
  reset(content: Content | undefined): void {
    this.top = new Cell(this, content, -1, undefined, 0);
  }
}

/** The table of slots that no two paths write differently. */
export const NEVER_MERGED: Table<never> = { merge: (_, a, b) => a ?? b };

/** Slots by key, made on first use. */
export class Slots<Content> {
  readonly byKey = new Map<string, Slot<Content>>();

  constructor(private readonly table: Table<Content>) {}

  get(key: string): Slot<Content> {
    let slot = this.byKey.get(key);
    if (!slot) this.byKey.set(key, (slot = new Slot(this.table, key)));
    return slot;
  }
}

/** A slot's content in one scope. */
export class Cell<Content = unknown> {
  /** The last recording that has read it. */
  seen = 0;

  constructor(
    readonly slot: Slot<Content>,
    readonly content: Content | undefined,
    readonly level: number,
    readonly below: Cell<Content> | undefined,
    readonly time: number,
  ) {}
}

/** At the bottom of every slot, and so the one cell that does not know its own. */
export const VACANT = new Cell<unknown>(undefined as never, undefined, -1, undefined, 0);
