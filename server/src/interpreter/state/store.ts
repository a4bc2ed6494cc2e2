import { Journal } from './journal.ts';
import { Cell, type Slot, VACANT } from './slots.ts';

/** What some work has read and did not write. */
export interface Inputs {
  readonly cells: Cell[];
  /** The slots that had no cell. They are the greater part. */
  readonly vacant: Slot[];
}

/**
 * All mutable state, with an undo journal. Entering a scope copies nothing: each slot keeps a stack of cells, one
 * for each scope that wrote it. The store also notes which older cells are read, which is what reuse checks.
 */
export class Store {
  /** The number of variable scopes above the top directory's. */
  depth = 0;
  readonly journal = new Journal();
  /** Writes that `undo` leaves in place. */
  readonly persistent = new Journal();
  /** The outermost scope that the innermost recording has reached into by number. */
  private reach = Infinity;
  /** What the innermost recording has read so far. */
  private inputs: Inputs = { cells: [], vacant: [] };
  private clock = 0;
  private recordingSince = 0;

  read<Content>(slot: Slot<Content>): Content | undefined {
    const { top } = slot;
    const since = this.recordingSince;
    if (top.time < since && (top === VACANT ? slot.seen : top.seen) !== since) this.note(slot, top);
    return top.content;
  }

  /** What an enclosing scope sees. */
  readAt<Content>(slot: Slot<Content>, level: number): Content | undefined {
    if (level < this.reach) this.reach = level;
    let cell = slot.top;
    while (cell.level > level) cell = cell.below!;
    return this.note(slot, cell);
  }

  write<Content>(slot: Slot<Content>, content: Content | undefined): void {
    const { top } = slot;
    const level = slot.isScoped ? this.depth : 0;
    this.journal.put(new Cell(slot, content, level, top.level === level ? top.below : top, this.clock));
  }

  /** Writes in the parent scope. The current scope goes on seeing what it saw. */
  writeInParent<Content>(slot: Slot<Content>, content: Content | undefined): void {
    const { depth, clock } = this;
    let below = slot.top;
    while (below.level >= depth - 1) below = below.below!;
    if (depth - 1 < this.reach) this.reach = depth - 1;
    this.journal.put(new Cell(slot, this.read(slot), depth, new Cell(slot, content, depth - 1, below, clock), clock));
  }

  /** Writes in the scope at `level` and in all those within it. */
  writeFrom<Content>(level: number, slot: Slot<Content>, content: Content | undefined): void {
    let below = slot.top;
    while (below.level >= level) below = below.below!;
    if (level < this.reach) this.reach = level;
    this.journal.put(new Cell(slot, content, level, below, this.clock));
  }

  writePersistent<Content>(slot: Slot<Content>, content: Content | undefined): void {
    this.persistent.put(new Cell(slot, content, 0, slot.top, this.clock));
  }

  mark(): number {
    return this.journal.length;
  }

  undo(mark: number): void {
    this.journal.undo(mark);
  }

  /** Goes back to `mark` for a new run, and drops the persistent writes too. */
  restart(mark: number): void {
    this.journal.discard(mark);
    this.persistent.discard(0);
    this.depth = 0;
  }

  /** Drops the variables of the current scope, which was entered at `mark`. */
  leaveScope(mark: number): void {
    this.journal.compact(mark, this.depth--);
  }

  changesSince(mark: number): Cell[] {
    return this.journal.changesSince(mark);
  }

  apply(changes: readonly Cell[]): void {
    for (let index = 0; index < changes.length; index++) this.journal.put(changes[index]);
  }

  /** Makes one state of two that both grew from the present one. */
  applyBoth(first: readonly Cell[], second: readonly Cell[], merge: MergeCells): void {
    const seconds = second.length > 0 ? new Map<Slot, Cell>() : undefined;
    for (let index = 0; index < second.length; index++) seconds!.set(second[index].slot, second[index]);
    const merged: Cell[] = [];
    for (let index = 0; index < first.length; index++) {
      const { slot } = first[index];
      merged.push(this.combine(slot, first[index], seconds?.get(slot) ?? slot.top, merge));
      seconds?.delete(slot);
    }
    if (seconds) for (const cell of seconds.values()) merged.push(this.combine(cell.slot, cell.slot.top, cell, merge));
    this.apply(merged);
  }

  /** Runs `action` and returns what it read from before it, and how far out it reached. */
  record(action: () => void): { readonly inputs: Inputs; readonly reach: number } {
    const { inputs: outerInputs, recordingSince: outerSince, reach: outerReach } = this;
    const inputs: Inputs = (this.inputs = { cells: [], vacant: [] });
    const since = (this.recordingSince = ++this.clock);
    this.reach = Infinity;
    try {
      action();
      return { inputs, reach: this.reach };
    } finally {
      const mayRepeat = this.clock !== since && this.reach !== NO_REUSE;
      this.inputs = outerInputs;
      this.recordingSince = outerSince;
      this.reach = Math.min(this.reach, outerReach);
      if (mayRepeat) {
        keepDistinct(inputs.cells, outerSince);
        keepDistinct(inputs.vacant, outerSince);
      }
      if (outerSince > 0 && this.reach !== NO_REUSE) handOut(inputs, outerInputs, outerSince);
    }
  }

  /** Makes all the recordings that are under way unfit for reuse. */
  forgoReuse(): void {
    this.reach = NO_REUSE;
  }

  private note<Content>(slot: Slot, cell: Cell<Content>): Content | undefined {
    const since = this.recordingSince;
    if (cell.time >= since) return cell.content;
    if (cell === VACANT) {
      if (slot.seen !== since) this.inputs.vacant.push(slot);
      slot.seen = since;
    } else {
      if (cell.seen !== since) this.inputs.cells.push(cell);
      cell.seen = since;
    }
    return cell.content;
  }

  private combine(slot: Slot, a: Cell, b: Cell, merge: MergeCells): Cell {
    if (a === b) return a;
    const level = Math.max(a.level, b.level);
    const below = this.combine(slot, a.level === level ? a.below! : a, b.level === level ? b.below! : b, merge);
    const first = this.note(slot, a);
    const second = this.note(slot, b);
    return new Cell(slot, first === second ? first : merge(slot, first, second, level), level, below, this.clock);
  }
}

export type MergeCells = (slot: Slot, a: unknown, b: unknown, level: number) => unknown;

/** Further out than any scope. */
const NO_REUSE = -1;

/** Makes the inputs of a recording those of the one around it, which began at `since`, as far as they are older. */
function handOut({ cells, vacant }: Inputs, outer: Inputs, since: number): void {
  for (let index = 0; index < cells.length; index++) if (cells[index].time < since) outer.cells.push(cells[index]);
  for (let index = 0; index < vacant.length; index++) outer.vacant.push(vacant[index]);
}

/** An inner recording takes over what is `seen`, so an input can be there twice. All end up seen by `next`. */
function keepDistinct(inputs: { seen: number }[], next: number): void {
  let kept = 0;
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    if (input.seen !== next) inputs[kept++] = input;
    input.seen = next;
  }
  inputs.length = kept;
}
