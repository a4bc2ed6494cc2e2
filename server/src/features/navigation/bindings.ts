/**
 * Which reads and writes of a name are the same variable: those that can touch the same scope, or are written at the
 * same place. "Can" covers other configurations too, since a rename must hold for all of them.
 */
import { callStack, writesOf } from '../../analysis/analysis.ts';
import type { Frame, Read, Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Access, enclosingCall, isSpelledInPlace } from '../../queries/accesses.ts';
import { bodyOf } from '../../queries/bodies.ts';
import { addTo, memoized } from '../../queries/building.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import { encloses, isDefinition } from '../../queries/structure.ts';
import type { Block, Command, IfBlock, Statement } from '../../syntax/tree.ts';

/** The scope outside the top directory, which holds the cache, the command line's defines and the environment. */
export const OUTSIDE = Symbol('outside');

export type Scope = Frame | typeof OUTSIDE;

/** Every access to one name in the run, active or not. */
export class Accesses {
  readonly all: readonly Access[];
  private readonly writers = new Set<Command>();

  constructor(
    private readonly snapshot: Snapshot,
    name: string,
    kind: 'variable' | 'environment',
  ) {
    const matches = ({ namespace }: Access): boolean => (namespace === 'environment') === (kind === 'environment');
    const reads = eventsNamed(snapshot, 'read', name).filter(matches);
    const reached = [...new Set(reads.map((read) => read.binding))].flatMap((binding) => writesOf(binding));
    const writes = new Set([...eventsNamed(snapshot, 'write', name).filter(matches), ...reached]);
    for (const { step } of writes) if (step) this.writers.add(step.command);
    this.all = [...writes, ...reads];
  }

  /** The accesses that are one variable with `seeds`. Accesses that share a key are one too. */
  connectedTo(seeds: readonly Access[], keysOf: (access: Access) => readonly unknown[]): Access[] {
    const written = new Set(this.all.flatMap((access) => (access.kind === 'write' ? this.scopesOf(access) : [])));
    const links = new Map<Access, unknown[]>();
    const members = new Map<unknown, Access[]>();
    for (const access of this.all) {
      const scopes = this.scopesOf(access).filter((scope) => written.has(scope));
      const hidesEntry = written.has(OUTSIDE) && access.kind === 'write' && access.scope?.kind === 'directory';
      const keys = [...scopes, ...(scopes.length === 0 || hidesEntry ? [OUTSIDE] : []), ...keysOf(access)];
      links.set(access, keys);
      for (const key of keys) addTo(members, key, access);
    }
    const found = new Set(seeds.filter((seed) => links.has(seed)));
    for (const access of found) {
      for (const key of links.get(access)!) {
        for (const member of members.get(key) ?? []) found.add(member);
        members.delete(key);
      }
    }
    return [...found];
  }

  /**
   * The scopes that an access may touch. Inactive code is evaluated for only the first call or include that reaches it,
   * so the scopes of all other callers are added.
   */
  scopesOf(access: Access): Scope[] {
    const scopes = this.scopesInRun(access);
    let frame = access.step?.inactive && isSpelledInPlace(access) ? access.step.frame : undefined;
    while (frame?.kind === 'block') frame = frame.parent;
    const outer = frame?.parent?.scope;
    if (!frame || !outer || frame.kind === 'directory' || !scopes.includes(outer)) return scopes;
    const callers = entriesOf(this.snapshot).get(frame.definition ?? frame.name) ?? [];
    return [...scopes, ...callers.flatMap((caller) => (access.kind === 'write' ? [caller] : callStack(caller)))];
  }

  /** The scope of a write. For a read, the scopes from its own outwards, as far as it may have to look. */
  private scopesInRun(access: Access): Scope[] {
    if (access.kind === 'write') return [access.scope ?? OUTSIDE];
    const writes = writesOf(access.binding, access.step.facts);
    const [first] = writes as (Write | undefined)[];
    if (first?.scope?.kind === 'macro' && first.cause === 'parameter') return [first.scope];
    if (access.namespace !== 'variable') return [OUTSIDE];
    const certain = new Set(
      writes.filter((write) => !propagates(access) && this.isCertain(write, access)).map(({ scope }) => scope),
    );
    const pending = new Set(writes.map(({ scope }) => scope));
    // A macro's parameter of this name would be pasted over the reference.
    const call = typeof access.place === 'object' ? enclosingCall(access.step.frame) : undefined;
    const scopes: Scope[] = call?.kind === 'macro' ? [call] : [];
    for (let frame: Frame | undefined = access.step.frame.scope; frame; frame = frame.parent?.scope) {
      scopes.push(frame);
      pending.delete(frame);
      if (certain.has(frame) && pending.size === 0) return scopes;
    }
    return [...scopes, ...[...pending].filter((scope) => scope !== undefined), OUTSIDE];
  }

  /** Whether the variable is set in the write's scope on every way to the read, whatever the conditions. */
  private isCertain(write: Write, read: Read): boolean {
    if (write.cause === 'parameter' || write.cause === 'loop') return true;
    if (!write.step || write.value === null || write.cause === 'possible') return false;
    const readers = [read.step.command];
    for (let frame: Frame | undefined = read.step.frame; frame && frame !== write.scope; frame = frame.parent) {
      if (frame.site) readers.push(frame.site);
    }
    const writers = [write.step.command];
    for (let frame: Frame | undefined = write.step.frame; frame && frame !== write.scope; frame = frame.parent) {
      if (frame.site) writers.push(frame.site);
    }
    return writers.every((writer) =>
      this.alwaysPrecedes(
        writer,
        readers.find(({ source }) => source === writer.source),
      ),
    );
  }

  /** Whether the writer runs whenever the reader does, judged by the blocks around the two. */
  private alwaysPrecedes(writer: Command, reader: Command | undefined): boolean {
    const file = this.snapshot.file(writer.source.path);
    let outermost: IfBlock | Block | undefined;
    let depth = 0;
    for (let body = file && bodyOf(writer, file); body; body = body.parent) {
      const { block } = body;
      if (isDefinition(block) || (reader && encloses(body, reader))) break;
      if (++depth > MAX_BRANCH_DEPTH) return false;
      if (block.kind !== 'block') outermost = block;
    }
    return !outermost || (outermost.kind === 'if' && this.writesOnEveryBranch(outermost, 0));
  }

  private writesOnEveryBranch({ clauses }: IfBlock, depth: number): boolean {
    const writes = (statement: Statement): boolean =>
      statement.kind === 'command'
        ? this.writers.has(statement)
        : statement.kind === 'if' && depth < MAX_BRANCH_DEPTH && this.writesOnEveryBranch(statement, depth + 1);
    return clauses.at(-1)?.command.name === 'else' && clauses.every(({ body }) => body.some(writes));
  }
}

/** For each function, macro and list file, the scopes that it is entered from. */
const entriesOf = memoized(({ analysis }: Snapshot) => {
  const scopes = new Map<Block | string, Frame[]>();
  for (const { frame, step } of analysis.all('entry')) addTo(scopes, frame.definition ?? frame.name, step.frame.scope);
  return new Map([...scopes].map(([entered, all]) => [entered, [...new Set(all)]]));
});

/** Deeper branches are taken not to set the variable, which at worst joins it with an outer one of the same name. */
const MAX_BRANCH_DEPTH = 20;

/** block(PROPAGATE) and return(PROPAGATE) read a variable in order to hand it to the scope above. */
function propagates({ step: { command }, place }: Read): boolean {
  return typeof place === 'number' && (command.name === 'block' || command.name === 'return');
}
