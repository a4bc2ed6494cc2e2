import { NEVER_MERGED, Slot, type Table } from './slots.ts';
import type { Store } from './store.ts';

/**
 * A set that only grows, over all runs, so that adding to it is no input of anything. Work that has listed it stays
 * good while the members that joined later are absent from the run.
 */
export class GrowingSet<Member> {
  private readonly members: Member[] = [];
  private readonly present = new Set<Member>();
  private readonly size: Slot<number>;

  constructor(
    private readonly store: Store,
    isAbsent: (member: Member) => boolean,
  ) {
    const stillServes = (listed = 0): boolean => this.members.slice(listed).every(isAbsent);
    this.size = new Slot({ ...(NEVER_MERGED as Table<number>), stillServes }, 'size');
  }

  add(member: Member): void {
    if (this.present.has(member)) return;
    this.present.add(member);
    this.size.reset(this.members.push(member));
  }

  /** The caller must itself look at whether each is there. */
  list(): readonly Member[] {
    this.store.read(this.size);
    return this.members;
  }
}
