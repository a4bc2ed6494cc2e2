import type { Command, Namespace } from '../syntax/tree.ts';
import type { Facts } from '../values/facts.ts';
import type { Value } from '../values/value.ts';
import type { Build } from './build.ts';
import type { Binding, Event, Frame, Step, Write } from './events.ts';

/** The one product of a run. Rules and features read it; none of them interprets anything again. */
export interface Analysis {
  /** False if the run stopped early at a goal. Only a request about that place may use such an analysis. */
  readonly isComplete: boolean;
  /** Every event of one kind, active and inactive, in the order of the run. Built on first use. */
  all<Kind extends Event['kind']>(kind: Kind): readonly EventOf<Kind>[];
  /** Every event in the order of the run: a step comes before its reads, and they before its writes. */
  events(): readonly Event[];
  /** The events of one command's executions, in order. Cheap even in a large project. */
  at(command: Command): readonly Event[];
  /** The events of one file's commands, in order. Cheap even in a large project. */
  inFile(path: string): readonly Event[];
  /** The list files that the run entered, and whether any of it was active. */
  files(): ReadonlyMap<string, 'active' | 'inactive'>;
  /** The cache as the run leaves it. */
  cache(): ReadonlyMap<string, Binding>;
  /** The directories, targets and properties as the run leaves them. */
  build(): Build;
  /** What is visible just before a step. Replays the run up to there. */
  variablesAt(step: Step): readonly VisibleVariable[];
}

export type EventOf<Kind extends Event['kind']> = Extract<Event, { kind: Kind }>;

export interface VisibleVariable {
  readonly name: string;
  readonly namespace: Namespace;
  readonly value: Value;
  readonly binding: Binding;
}

/** The writes whose value a binding may hold on a path with these facts (a read's are `read.step.facts`). */
export function writesOf(binding: Binding | undefined, facts?: Facts): Write[] {
  if (binding?.kind !== 'merge') return binding ? [binding] : [];
  const writes: Write[] = [];
  const seen = new Set<Binding>();
  for (const pending: (Binding | undefined)[] = [binding]; pending.length > 0;) {
    const next = pending.pop();
    if (!next || seen.has(next)) continue;
    seen.add(next);
    if (next.kind === 'write') {
      writes.push(next);
      continue;
    }
    const condition = facts?.simplify(next.condition) ?? next.condition;
    if (condition !== true) pending.push(next.otherwise);
    if (condition !== false) pending.push(next.then);
  }
  return writes;
}

/** Events have many shapes, which makes each look at one slow, so `kind` is looked at only if there is no `step`. */
export function stepOf(event: Event): Step | undefined {
  return (event as Exclude<Event, Step>).step ?? (event.kind === 'step' ? event : undefined);
}

/** The active ones among the events of one place, or the inactive ones if there are none. */
export function preferActive<Kind extends Event>(events: readonly Kind[]): readonly Kind[] {
  const active = events.filter((event) => !stepOf(event)?.inactive);
  return active.length > 0 ? active : events;
}

/** Whether the step runs whatever the unknowns turn out to be. */
export function certainlyRuns(step: Step): boolean {
  return !step.inactive && step.facts.trail.length === 0;
}

/** The frame and those that led to it, innermost first. */
export function callStack(frame: Frame): Frame[] {
  const frames: Frame[] = [];
  for (let current: Frame | undefined = frame; current; current = current.parent) frames.push(current);
  return frames;
}
