import { type Cell, type Slot, VACANT } from './slots.ts';

let stamps = 0;

/** What writes have displaced. */
export class Journal {
  length = 0;
  private readonly slots: Slot[] = [];
  private readonly displaced: Cell[] = [];

  /** Makes the cell its slot's top. */
  put(cell: Cell): void {
    const { slot } = cell;
    const index = this.length++;
    this.slots[index] = slot;
    this.displaced[index] = slot.top;
    slot.top = cell;
  }

  undo(mark: number): void {
    const { slots, displaced } = this;
    while (this.length > mark) slots[--this.length].top = displaced[this.length];
  }

  /** As `undo`, and lets go of the cells past the end, which would keep earlier runs alive. */
  discard(mark: number): void {
    this.undo(mark);
    this.slots.length = this.displaced.length = mark;
  }

  /** The present state of each slot that was written since `mark`. */
  changesSince(mark: number): Cell[] {
    const stamp = ++stamps;
    const changes: Cell[] = [];
    for (let index = mark; index < this.length; index++) {
      const slot = this.slots[index];
      if (slot.stamp !== stamp) changes.push(slot.top);
      slot.stamp = stamp;
    }
    return changes;
  }

  /**
   * Keeps only what it takes to get back to `mark`, and drops the cells of the scope at level `ending`.
   * Gives the number of slots that held nothing at `mark`.
   */
  compact(mark: number, ending = NO_SCOPE): number {
    const stamp = ++stamps;
    const { slots, displaced, length } = this;
    let kept = mark;
    let fresh = 0;
    for (let index = mark; index < length; index++) {
      const slot = slots[index];
      if (slot.stamp === stamp) continue;
      slot.stamp = stamp;
      if (slot.top.level >= ending) slot.top = slot.top.below!;
      const cell = displaced[index];
      if (slot.top === cell) continue;
      slots[kept] = slot;
      displaced[kept++] = cell;
      if (cell === VACANT) fresh++;
    }
    this.length = kept;
    return fresh;
  }
}

/** Deeper than any, and unlike Infinity a small integer to the engine. */
const NO_SCOPE = 1 << 29;
