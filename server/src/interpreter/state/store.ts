import type { Condition } from '../../values/condition.ts';
import type { Fork } from '../../values/join.ts';
import type { Value } from '../../values/value.ts';

/**
 * All mutable state, with an undo journal. Entering a scope copies nothing: each slot keeps a stack of cells, one
 * for each scope that wrote it. The store also notes which older cells are read, which is what reuse checks.
 */
export class Store {
  /** The number of variable scopes above the top directory's. */
  depth = 0;
  readonly journal = new Journal();
  /** Writes that `undo` leaves in place. */
  readonly lasting = new Journal();
  /** The cells that the innermost recording has read and did not write. */
  inputs: Cell[] = [];
  /** The outermost scope that the innermost recording has reached into by number. */
  reach = Infinity;
  private clock = 0;
  private recordingSince = 0;

  read<Content>(slot: Slot<Content>): Content | undefined {
    return this.note(slot.top);
  }

  /** What an enclosing scope sees. */
  readAt<Content>(slot: Slot<Content>, level: number): Content | undefined {
    this.reach = Math.min(this.reach, level);
    let cell = slot.top;
    while (cell.level > level) cell = cell.below!;
    return this.note(cell);
  }

  write<Content>(slot: Slot<Content>, content: Content | undefined): void {
    const { top } = slot;
    const level = slot.isScoped ? this.depth : 0;
    this.journal.add(top);
    slot.top = new Cell(slot, content, level, top.level === level ? top.below : top, this.clock);
  }

  /** The current scope goes on seeing what it saw. */
  writeInParent<Content>(slot: Slot<Content>, content: Content | undefined): void {
    const { top } = slot;
    const level = this.depth - 1;
    let below = top;
    while (below.level >= level) below = below.below!;
    this.reach = Math.min(this.reach, level);
    this.journal.add(top);
    slot.top = new Cell(
      slot,
      this.note(top),
      this.depth,
      new Cell(slot, content, level, below, this.clock),
      this.clock,
    );
  }

  writeLasting<Content>(slot: Slot<Content>, content: Content | undefined): void {
    this.lasting.add(slot.top);
    slot.top = new Cell(slot, content, 0, slot.top, this.clock);
  }

  mark(): number {
    return this.journal.length;
  }

  undo(mark: number): void {
    this.journal.undo(mark);
  }

  /** For a new run. */
  restart(mark: number): void {
    this.journal.discard(mark);
    this.lasting.discard(0);
    this.depth = 0;
  }

  /** `mark` is from when the scope was entered. */
  leaveScope(mark: number): void {
    this.journal.compact(mark, this.depth--);
  }

  /** The present state of each slot that was written since `mark`. */
  changesSince(mark: number): Cell[] {
    return this.journal.slotsSince(mark).map((slot) => slot.top);
  }

  apply(changes: readonly Cell[]): void {
    for (const cell of changes) {
      this.journal.add(cell.slot.top);
      cell.slot.top = cell;
    }
  }

  /** Makes one state of two that both grew from the present one. */
  applyBoth(first: readonly Cell[], second: readonly Cell[], merge: MergeCells): void {
    const seconds = second.length > 0 ? new Map<Slot, Cell>() : undefined;
    for (let index = 0; index < second.length; index++) seconds!.set(second[index].slot, second[index]);
    const merged: Cell[] = [];
    for (let index = 0; index < first.length; index++) {
      const { slot } = first[index];
      merged.push(this.combine(first[index], seconds?.get(slot) ?? slot.top, merge));
      seconds?.delete(slot);
    }
    if (seconds) for (const cell of seconds.values()) merged.push(this.combine(cell.slot.top, cell, merge));
    this.apply(merged);
  }

  /** Runs `action` and returns the cells from before it that it read, and how far out it reached. */
  record(action: () => void): { readonly inputs: readonly Cell[]; readonly reach: number } {
    const { inputs: outerInputs, recordingSince: outerSince, reach: outerReach } = this;
    const inputs: Cell[] = (this.inputs = []);
    this.recordingSince = ++this.clock;
    this.reach = Infinity;
    try {
      action();
      // An inner recording takes over a cell's `seen`, so a cell can be there twice.
      const once = ++this.clock;
      return { inputs: inputs.filter((cell) => cell.seen !== once && (cell.seen = once)), reach: this.reach };
    } finally {
      this.inputs = outerInputs;
      this.recordingSince = outerSince;
      this.reach = Math.min(this.reach, outerReach);
      for (let index = 0; index < inputs.length; index++) this.note(inputs[index]);
    }
  }

  private note<Content>(cell: Cell<Content>): Content | undefined {
    if (cell.time < this.recordingSince && cell.seen !== this.recordingSince) {
      cell.seen = this.recordingSince;
      this.inputs.push(cell);
    }
    return cell.content;
  }

  private combine(a: Cell, b: Cell, merge: MergeCells): Cell {
    if (a === b) return a;
    const level = Math.max(a.level, b.level);
    const below = this.combine(a.level === level ? a.below! : a, b.level === level ? b.below! : b, merge);
    const first = this.note(a);
    const second = this.note(b);
    return new Cell(a.slot, first === second ? first : merge(a.slot, first, second, level), level, below, this.clock);
  }
}

export type MergeCells = (slot: Slot, a: unknown, b: unknown, level: number) => unknown;

/** How one kind of state behaves. Content is immutable, and undefined until it is first written. */
export interface Table<Content> {
  merge(fork: Fork, a: Content | undefined, b: Content | undefined, key: string): Content | undefined;
  /** Whether work that read `recorded` is still good, now that the slot holds something that is not identical. */
  stillServes?(recorded: Content | undefined, current: Content | undefined, key: string): boolean;
  /** For content that stands for a value, which a loop of unknown length must widen. */
  readonly values?: {
    of(content: Content | undefined, key: string): Value;
    widened(value: Value, again: Condition, later: Content | undefined, earlier: Content | undefined): Content;
  };
}

export class Slot<Content = unknown> {
  top: Cell<Content> = new Cell<Content>(this, undefined, -1, undefined, 0);
  stamp = 0;

  constructor(
    readonly table: Table<Content>,
    readonly key: string,
    /** Whether each variable scope has a content of its own. */
    readonly isScoped = false,
  ) {}

  /** For a slot that mirrors something outside the run, and is never written. */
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

export class Cell<Content = unknown> {
  seen = 0;

  constructor(
    readonly slot: Slot<Content>,
    readonly content: Content | undefined,
    readonly level: number,
    readonly below: Cell<Content> | undefined,
    readonly time: number,
  ) {}
}

let stamps = 0;

/** The cells that writes have displaced. */
class Journal {
  length = 0;
  private readonly cells: Cell[] = [];

  add(displaced: Cell): void {
    this.cells[this.length++] = displaced;
  }

  undo(mark: number): void {
    while (this.length > mark) {
      const cell = this.cells[--this.length];
      cell.slot.top = cell;
    }
  }

  /** As `undo`, and lets go of the cells past the end, which would keep earlier runs alive. */
  discard(mark: number): void {
    this.undo(mark);
    this.cells.length = mark;
  }

  slotsSince(mark: number): Slot[] {
    const stamp = ++stamps;
    const slots: Slot[] = [];
    for (let index = mark; index < this.length; index++) {
      const { slot } = this.cells[index];
      if (slot.stamp !== stamp) slots.push(slot);
      slot.stamp = stamp;
    }
    return slots;
  }

  /**
   * Keeps only what it takes to get back to `mark`, and drops the cells of the scope at level `ending`.
   * Gives the number of slots that held nothing at `mark`.
   */
  compact(mark: number, ending = Infinity): number {
    const stamp = ++stamps;
    let kept = mark;
    let fresh = 0;
    for (let index = mark; index < this.length; index++) {
      const cell = this.cells[index];
      const { slot } = cell;
      if (slot.stamp === stamp) continue;
      slot.stamp = stamp;
      if (ending < Infinity && slot.top.level >= ending) slot.top = slot.top.below!;
      if (slot.top === cell) continue;
      this.cells[kept++] = cell;
      if (cell.level < 0) fresh++;
    }
    this.length = kept;
    return fresh;
  }
}
