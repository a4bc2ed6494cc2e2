import { type Analysis, type EventOf, type VisibleVariable, stepOf } from '../../analysis/analysis.ts';
import type { Build } from '../../analysis/build.ts';
import type { Binding, Event, Step } from '../../analysis/events.ts';
import type { Command } from '../../syntax/tree.ts';
import type { Log } from './log.ts';
import type { Note } from './machine.ts';

/** A hover asks about a few commands, which a scan answers sooner than an index could be built. */
const SCANS_BEFORE_INDEX = 12;

/** An analysis over a run's log. Every view of it is built when it is first asked for. */
export class RecordedAnalysis implements Analysis {
  private everything: Event[] | undefined;
  private entered: Map<string, 'active' | 'inactive'> | undefined;
  private cached: ReadonlyMap<string, Binding> | undefined;
  private readonly byKind = new Map<Event['kind'], readonly Event[]>();
  private readonly byCommand = new Map<Command, readonly Event[]>();
  private readonly byFile = new Map<string, FileEvents>();

  constructor(
    private readonly log: Log,
    private readonly notes: readonly Note[],
    private readonly entries: readonly (readonly [string, Binding])[],
    private readonly replay: (step: Step, execution: number) => readonly VisibleVariable[],
    private readonly finalBuild: Build,
    readonly isComplete: boolean,
  ) {}

  all<Kind extends Event['kind']>(kind: Kind): readonly EventOf<Kind>[] {
    const fits = (event: Event): boolean => event.kind === kind;
    const isDeclaration = kind === 'definition' || kind === 'target';
    const found = this.byKind.get(kind) ?? (isDeclaration ? this.log.declarations().filter(fits) : this.collect(fits));
    this.byKind.set(kind, found);
    return found as readonly EventOf<Kind>[];
  }

  events(): readonly Event[] {
    return (this.everything ??= this.log.events());
  }

  at(command: Command): readonly Event[] {
    const gathered = this.byCommand.get(command);
    if (gathered) return gathered;
    if (this.byCommand.size < SCANS_BEFORE_INDEX) {
      const events = this.log.gather(command, []);
      this.byCommand.set(command, events);
      return events;
    }
    const file = this.fileEvents(command.source.path);
    return (file.index ??= groupByCommand(file.events)).get(command) ?? [];
  }

  inFile(path: string): readonly Event[] {
    return this.fileEvents(path).events;
  }

  files(): ReadonlyMap<string, 'active' | 'inactive'> {
    if (this.entered) return this.entered;
    const entered = new Map<string, 'active' | 'inactive'>();
    for (const note of this.notes) {
      if (note.kind === 'file' && entered.get(note.path) !== 'active') entered.set(note.path, note.activity);
    }
    return (this.entered = entered);
  }

  cache(): ReadonlyMap<string, Binding> {
    return (this.cached ??= new Map(this.entries));
  }

  build(): Build {
    return this.finalBuild;
  }

  variablesAt(step: Step): readonly VisibleVariable[] {
    const steps = this.at(step.command).filter((event) => event.kind === 'step');
    return this.replay(step, Math.max(0, steps.indexOf(step)));
  }

  private fileEvents(path: string): FileEvents {
    let found = this.byFile.get(path);
    if (!found) this.byFile.set(path, (found = { events: this.collect(() => true, path) }));
    return found;
  }

  /** The array of all events is quicker to go through than the log, but too large to be built for that. */
  private collect(fits: (event: Event) => boolean, path?: string): Event[] {
    if (this.everything && path === undefined) return this.everything.filter(fits);
    const events: Event[] = [];
    this.log.forEach((event) => void (fits(event) && events.push(event)), path);
    return events;
  }
}

interface FileEvents {
  readonly events: readonly Event[];
  index?: ReadonlyMap<Command, readonly Event[]>;
}

function groupByCommand(events: readonly Event[]): Map<Command, Event[]> {
  const groups = new Map<Command, Event[]>();
  for (const event of events) {
    const { command } = stepOf(event)!;
    const group = groups.get(command);
    if (group) group.push(event);
    else groups.set(command, [event]);
  }
  return groups;
}
