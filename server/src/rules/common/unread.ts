/** Follows the run to find the writes that nothing read, in any branch, before their value was gone. */
import { writesOf } from '../../analysis/analysis.ts';
import type { Event, Frame, Read, Step, Write } from '../../analysis/events.ts';
import { hidesCode } from '../../analysis/unseen.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo, memoized } from '../../queries/building.ts';
import type { Command } from '../../syntax/tree.ts';

export interface Unread {
  /** Maps an unread write to the one that replaced it in the same scope, with no return() or break() in between. */
  readonly replaced: ReadonlyMap<Write, Write>;
  /** Maps a write that was unread when its scope ended to the parent's next read of that name. */
  readonly lost: ReadonlyMap<Write, Read>;
  /** The commands of which some write was read, or may have been. */
  readonly used: ReadonlySet<Command>;
}

export const unreadWrites = memoized((snapshot: Snapshot): Unread => {
  const tracker = new Tracker(snapshot);
  for (const event of snapshot.analysis.events()) tracker.see(event);
  return tracker;
});

interface Scope {
  readonly frame: Frame;
  /** The scope's writes that are unread so far. Only each command's latest is kept, so that a loop costs no more. */
  readonly unread: Map<string, Map<Command, Pending>>;
  /** The writes that this scope's finished child scopes left unread. */
  readonly leftByChildren: Map<string, Write[]>;
  /** How many return(), break() and continue() commands the run has passed in this scope. */
  exits: number;
}

interface Pending {
  readonly write: Write;
  readonly exits: number;
  readonly calls: number;
}

const EXITS = new Set(['return', 'break', 'continue']);
/** Commands that read variables implicitly, such as Foo_ROOT, which the Analysis may not list as reads. */
const READS_IMPLICITLY = /^(?:find_\w+|try_\w+|project|enable_language|ctest_\w+|get_cmake_property)$/;

class Tracker implements Unread {
  readonly replaced = new Map<Write, Write>();
  readonly lost = new Map<Write, Read>();
  readonly used = new Set<Command>();
  /** The open scopes, outermost first. All their variables are visible. */
  private readonly scopes: Scope[] = [];
  private readonly open = new Map<Frame, Scope>();
  /** For each name, the open scopes that have an unread write to it. */
  private readonly holders = new Map<string, Set<Scope>>();
  /** The names that a function or an included file reads in an inactive branch. Only its first call shows them. */
  private readonly readWhileInactive = new Set<string>();
  private calls = 0;

  constructor(private readonly snapshot: Snapshot) {}

  see(event: Event): void {
    if (event.kind === 'step') this.step(event);
    else if (event.kind === 'read') this.read(event);
    else if (event.kind === 'write') this.write(event);
    else if (event.kind === 'problem' && hidesCode(event)) this.useAll();
    else if (event.kind === 'entry') this.enter(event.frame);
  }

  private enter({ kind, name, definition }: Frame): void {
    if (kind === 'block' || kind === 'eval') return;
    this.calls++;
    // The branches that a module does not take here are not analysed.
    if (!this.snapshot.isOwn(definition?.command.source.path ?? name)) this.useAll();
  }

  private step({ command, frame }: Step): void {
    if (frame.scope !== this.scopes.at(-1)?.frame) this.moveTo(frame.scope);
    if (command.broken || READS_IMPLICITLY.test(command.name)) this.useAll();
    if (!EXITS.has(command.name)) return;
    for (let index = this.scopes.length - 1; index >= 0; index--) {
      this.scopes[index].exits++;
      if (this.scopes[index].frame.kind !== 'block') break;
    }
  }

  private read(read: Read): void {
    const { name, step, binding } = read;
    if (name === '') return this.useAll();
    if (read.namespace !== 'variable') return;
    this.use(name, step.command);
    if (step.inactive && step.frame.kind !== 'directory') this.readWhileInactive.add(name);
    const leftByChildren = this.open.get(step.frame.scope)?.leftByChildren;
    const missed = leftByChildren?.get(name);
    if (!missed || step.inactive || (binding?.kind === 'write' && binding.scope?.kind === 'macro')) return;
    leftByChildren?.delete(name);
    // get_directory_property(DEFINITION) reads a finished directory's variable.
    const reached = writesOf(binding);
    for (const write of missed) {
      if (reached.includes(write)) this.used.add(write.step!.command);
      else this.lost.set(write, read);
    }
  }

  private write(write: Write): void {
    const { name, step, cause } = write;
    if (!step || write.namespace === 'environment') return;
    if (cause === 'parent-scope' || write.namespace === 'cache') this.use(name);
    const scope = this.open.get(write.scope ?? step.frame.scope);
    scope?.leftByChildren.delete(name);
    if (!scope || !write.scope || (cause !== 'command' && cause !== 'parent-scope')) return;
    if (!this.snapshot.isOwn(step.command.source.path)) return;
    let unread = scope.unread.get(name);
    if (!unread) scope.unread.set(name, (unread = new Map()));
    const old = write.replaced?.kind === 'write' ? write.replaced : undefined;
    const pending = old?.step && unread.get(old.step.command);
    if (pending && pending.write === old && this.isStraightFrom(pending, step, scope)) {
      this.replaced.set(old, write);
      unread.delete(old.step.command);
    }
    unread.set(step.command, { write, exits: scope.exits, calls: this.calls });
    this.holders.set(name, (this.holders.get(name) ?? new Set<Scope>()).add(scope));
  }

  private isStraightFrom({ write, exits, calls }: Pending, step: Step, scope: Scope): boolean {
    const { inactive, facts } = write.step!;
    if (exits !== scope.exits || inactive !== step.inactive || facts.trail.length !== step.facts.trail.length)
      return false;
    return calls === this.calls || !this.readWhileInactive.has(write.name);
  }

  /** A command that extends its own earlier value in a loop has not put it to use. */
  private use(name: string, reader?: Command): void {
    const holders = this.holders.get(name);
    if (!holders) return;
    for (const { unread } of holders) {
      for (const command of unread.get(name)!.keys()) if (command !== reader) this.used.add(command);
      unread.delete(name);
    }
    this.holders.delete(name);
  }

  private useAll(): void {
    for (const name of this.holders.keys()) this.use(name);
  }

  private moveTo(target: Frame): void {
    const entered: Frame[] = [];
    let frame: Frame | undefined = target;
    for (; frame && !this.open.has(frame); frame = frame.parent?.scope) entered.push(frame);
    while (this.scopes.length > 0 && this.scopes.at(-1)!.frame !== frame) this.close();
    for (const frame of entered.reverse()) {
      const scope: Scope = { frame, unread: new Map(), leftByChildren: new Map(), exits: 0 };
      this.scopes.push(scope);
      this.open.set(frame, scope);
    }
  }

  private close(): void {
    const scope = this.scopes.pop()!;
    const parent = scope.frame.site && this.scopes.at(-1);
    this.open.delete(scope.frame);
    for (const [name, unread] of scope.unread) {
      const holders = this.holders.get(name)!;
      if (holders.delete(scope) && holders.size === 0) this.holders.delete(name);
      if (parent) for (const { write } of unread.values()) addTo(parent.leftByChildren, name, write);
    }
  }
}
