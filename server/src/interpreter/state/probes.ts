import type { Host } from '../../analysis/host.ts';
import { NEVER_MERGED, Slot, type Table } from './slots.ts';
import type { Store } from './store.ts';

type Question = Exclude<keyof Host, 'parse' | 'changedPaths'>;

/** The host's answers as slots, so that reuse checks them like any other input. */
export class Probes {
  /** The list files that have changed since the last complete run. */
  readonly edited = new Set<string>();
  private readonly asked = new Map<Question, Map<string, Slot>>();

  constructor(
    private readonly store: Store,
    private readonly host: Host,
  ) {}

  ask<Asked extends Question>(question: Asked, path: string): ReturnType<Host[Asked]> {
    let slots = this.asked.get(question);
    if (!slots) this.asked.set(question, (slots = new Map()));
    let slot = slots.get(path);
    if (!slot) {
      const answer = this.host[question](path);
      slots.set(path, (slot = new Slot(PROBES, path)));
      slot.reset(answer);
    }
    return this.store.read(slot) as ReturnType<Host[Asked]>;
  }

  /** Asks again whatever may have changed. */
  refresh(): void {
    const paths = this.host.changedPaths?.();
    for (const [question, slots] of this.asked) {
      for (const slot of paths?.flatMap((path) => slots.get(path) ?? []) ?? slots.values()) {
        const answer = this.host[question](slot.key);
        if (answer === slot.top.content) continue;
        slot.reset(answer);
        if (question === 'listFile') this.edited.add(slot.key);
      }
    }
  }
}

export const PROBES: Table<unknown> = { ...NEVER_MERGED };
