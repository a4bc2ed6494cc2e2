/** Which variables are read-only at each point of the run. CMake has no such thing, so there are five ways to say it. */
import picomatch from 'picomatch';
import { callStack } from '../analysis/analysis.ts';
import type { Frame, Guard, Read, Step, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { enclosingCall } from '../queries/accesses.ts';
import { addTo, memoized } from '../queries/building.ts';
import { ownFiles } from '../queries/own-files.ts';
import { isReadOnlyBuiltIn } from '../reference/variables.ts';
import { directivesIn, directivesOn } from '../syntax/directives.ts';
import type { Command, ListFile } from '../syntax/tree.ts';
import type { Text } from '../values/value.ts';
import { assignmentOf } from './common/assignment.ts';
import { follows } from './common/flow.ts';
import { mayWatch } from './common/indexes.ts';
import { placeOf, siteOfWrite } from './common/sites.ts';
import type { Place } from './finding.ts';

export interface ReadOnly {
  readonly cause: 'comment' | 'keyword' | 'watcher' | 'cmake' | 'setting';
  /** Completes "X is read-only: ...". */
  readonly reason: string;
  /** Where the project made it so. */
  readonly declaration: Place | undefined;
}

export const READ_ONLY_COMMENT = '# cmake-lens: readonly';

/** Why the variable is read-only at a read, or once a write is done. Undefined if it is not. */
export function readOnlyAt(snapshot: Snapshot, access: Read | Write): ReadOnly | undefined {
  return isBuiltIn(access) ? BUILT_IN : trackerOf(snapshot).accesses.get(access);
}

/** Whether another command has made the variable read-only. No fix may then help this write to reach further. */
export function isOverwrite(snapshot: Snapshot, write: Write): boolean {
  const readOnly = readOnlyAt(snapshot, write);
  if (!readOnly) return false;
  const site = siteOfWrite(write, snapshot);
  const own = site && placeOf(site.command, site.argument);
  return own?.source !== readOnly.declaration?.source || own?.start !== readOnly.declaration?.start;
}

/** Each write to a variable that was read-only before it. */
export function* overwritesIn(snapshot: Snapshot): Generator<readonly [Write, ReadOnly]> {
  yield* trackerOf(snapshot).overwrites;
  for (const write of snapshot.analysis.all('write')) {
    if (write.cause === 'implicit' || !isBuiltIn(write) || !isChange(write)) continue;
    if (snapshot.isOwn(write.step!.command.source.path)) yield [write, BUILT_IN];
  }
}

/** The index of the READONLY that ends the values of a set(), or the whole command. */
export function keywordIndexOf(command: Command): number | undefined {
  const values = assignmentOf(command)?.values ?? [];
  const last = values.at(-1);
  if (values.length < 2 || last?.text !== 'READONLY' || last.delimiter !== 'unquoted') return undefined;
  // In a list of modes it is one more item.
  return values.some(({ text }) => /^(?:READ_?WRITE|WRITE_?ONLY)$/.test(text)) ? undefined : command.args.indexOf(last);
}

const BUILT_IN: ReadOnly = { cause: 'cmake', reason: "CMake's manual says not to change it", declaration: undefined };

function isBuiltIn({ name, namespace }: Read | Write): boolean {
  return namespace !== 'environment' && name.startsWith('CMAKE_') && isReadOnlyBuiltIn(name);
}

interface Declaration extends ReadOnly {
  readonly step: Step;
  /** The command that spells the name. Running that command again is no overwrite. */
  readonly command: Command | undefined;
}

const trackerOf = memoized((snapshot: Snapshot) => {
  const tracker = new ReadOnlyTracker(snapshot);
  if (!tracker.hasSources) return tracker;
  for (const event of snapshot.analysis.events()) {
    if (event.kind === 'read') tracker.read(event);
    else if (event.kind === 'write') tracker.write(event);
    else if (event.kind === 'guard') tracker.guard(event);
  }
  return tracker;
});

/** Every access is compared with each branch that declares the variable. Past this many, inactive ones are dropped. */
const MAX_ALTERNATIVES = 100;

class ReadOnlyTracker {
  readonly accesses = new Map<Read | Write, ReadOnly>();
  readonly overwrites = new Map<Write, ReadOnly>();
  readonly hasSources: boolean;
  private readonly hasWatchers: boolean;
  private readonly marks: ReadonlyMap<Command, Mark>;
  private readonly globs: readonly { readonly glob: string; readonly matches: (name: string) => boolean }[];
  /** By name, then by the scope that they hold in. Null hides the outer ones, as a parameter does. */
  private readonly declarations = new Map<string, Map<Frame | undefined, (Declaration | null)[]>>();
  /** The callbacks of the guards. One that never runs is still analysed, as inactive code. */
  private readonly callbacks = new Set<Text>();
  private readonly latest = new Map<string, Write>();

  constructor(private readonly snapshot: Snapshot) {
    this.marks = new Map(ownFiles(snapshot).flatMap(marksIn));
    this.globs = snapshot.settings.readonly.map((glob) => ({ glob, matches: picomatch(glob, { nonegate: true }) }));
    this.hasWatchers = mayWatch(snapshot);
    this.hasSources = this.marks.size + this.globs.length > 0 || this.hasWatchers;
  }

  read(read: Read): void {
    const declaration = this.find(read, read.step.frame.scope, read.step);
    const isParameter = read.binding?.kind === 'write' && read.binding.cause === 'parameter';
    if (declaration && !isParameter) this.accesses.set(read, declaration);
  }

  write(write: Write): void {
    const { step, scope, cause } = write;
    if (!step || cause === 'possible') return;
    if (cause === 'parameter') {
      if (this.declarations.has(keyOf(write))) this.declare(keyOf(write), scope, null);
      return;
    }
    if (this.hasWatchers) this.latest.set(keyOf(write), write);
    const own = this.declarationBy(write);
    const earlier = this.find(write, scope ?? step.frame.scope, step, own);
    const isRestoring = step.inactive && this.callbacks.has(enclosingCall(step.frame)?.name ?? '');
    if (earlier && !isRestoring && isChange(write) && earlier.command !== siteOfWrite(write, this.snapshot)?.command) {
      this.overwrites.set(write, earlier);
    }
    if (own && !earlier) this.declare(keyOf(write), scope, own);
    const declaration = earlier ?? own;
    if (declaration) this.accesses.set(write, declaration);
  }

  guard({ name, step }: Guard): void {
    const sites = [step.command, ...callStack(step.frame).flatMap(({ site }) => site ?? [])];
    const command = sites.find(({ args }) => args.some(({ text }) => text === name)) ?? step.command;
    const place = placeOf(
      command,
      command.args.find(({ text }) => text === name),
    );
    const reason = 'a variable_watch() callback guards it';
    const declaration: Declaration = { cause: 'watcher', reason, declaration: place, step, command: undefined };
    this.declare(name, undefined, declaration);
    this.callbacks.add(step.values[1]);
    // The write that gave the guarded value comes before its guard.
    const write = this.latest.get(name);
    if (write && !this.accesses.has(write)) this.accesses.set(write, declaration);
  }

  private declare(key: string, scope: Frame | undefined, declaration: Declaration | null): void {
    if (!this.declarations.has(key)) this.declarations.set(key, new Map());
    const byScope = this.declarations.get(key)!;
    const others = byScope.get(scope) ?? [];
    if (others.length >= MAX_ALTERNATIVES) {
      const inactive = others.findIndex((other) => other?.step.inactive);
      others.splice(inactive >= 0 ? inactive : others.length - 1, 1);
    }
    addTo(byScope, scope, declaration);
  }

  /** Two declarations in branches of their own are alternatives, even where both conditions could hold. */
  private find(access: Read | Write, innermost: Frame, step: Step, own?: Declaration): Declaration | undefined {
    const byScope = this.declarations.get(keyOf(access));
    if (!byScope) return undefined;
    for (const scope of [...callStack(innermost), undefined]) {
      for (const declaration of byScope.get(scope) ?? []) {
        if (!declaration) return undefined;
        const relation = follows(declaration.step, step, this.snapshot);
        const isAlternative = own && (step.inactive || step.facts.trail.length > 0);
        if (relation === 'always' || (relation === 'maybe' && !isAlternative)) return declaration;
      }
    }
    return undefined;
  }

  private declarationBy(write: Write): Declaration | undefined {
    const step = write.step!;
    if (write.value === null || write.cause === 'loop' || write.cause === 'cmake') return undefined;
    const source = this.markOn(write) ?? this.globFor(write);
    const site = source && siteOfWrite(write, this.snapshot);
    if (!site) return undefined;
    const { cause, reason } = source;
    return { cause, reason, declaration: placeOf(site.command, site.argument), step, command: site.command };
  }

  /** A mark holds for what its command sets by name, itself or through a helper, and for the names that it lists. */
  private markOn(write: Write): Mark | undefined {
    if (this.marks.size === 0) return undefined;
    const { command, frame } = write.step!;
    const direct = this.marks.get(command);
    const isResult = write.cause !== 'implicit' || NAMES_ITS_RESULTS.has(command.name);
    if (direct && (direct.names.length > 0 ? direct.names.includes(write.name) : isResult)) return direct;
    for (const { kind, site, scope } of callStack(frame)) {
      const mark = site && this.marks.get(site);
      const isLocal = write.scope === scope && scope.site === site;
      const spelled = mark && (mark.names.length > 0 ? mark.names : site.args.map(({ text }) => text));
      if (spelled?.includes(write.name) && !isLocal) return mark;
      if (kind === 'directory') break;
    }
    return undefined;
  }

  private globFor({ name, namespace }: Write): Pick<ReadOnly, 'cause' | 'reason'> | undefined {
    const match = namespace === 'environment' ? undefined : this.globs.find(({ matches }) => matches(name));
    return match && { cause: 'setting', reason: `it matches "${match.glob}" in the readonly setting` };
  }
}

const NAMES_ITS_RESULTS = new Set(['project', 'cmake_parse_arguments']);

interface Mark extends Pick<ReadOnly, 'cause' | 'reason'> {
  readonly names: readonly string[];
}

const marksIn = memoized((file: ListFile): (readonly [Command, Mark])[] => {
  if (!file.source.text.includes('READONLY') && !directivesIn(file).some(({ verb }) => verb === 'readonly')) return [];
  return file.commands.flatMap((command): (readonly [Command, Mark])[] => {
    const directive = directivesOn(file, command).find(({ verb }) => verb === 'readonly');
    if (directive) return [[command, { cause: 'comment', reason: 'a comment marks it so', names: directive.words }]];
    if (keywordIndexOf(command) === undefined) return [];
    return [[command, { cause: 'keyword', reason: 'it was set with READONLY', names: [] }]];
  });
});

function keyOf({ name, namespace }: Read | Write): string {
  return namespace === 'environment' ? `ENV{${name}}` : name;
}

/** Commands that only propagate or restore a value that another command set. */
const RELAYS = new Set(['block', 'endblock', 'return']);

function isChange({ step, cause, value }: Write): boolean {
  if (!step || RELAYS.has(step.command.name) || callStack(step.frame).some(isCallback)) return false;
  if (cause === 'implicit') return value !== null && step.command.name !== 'foreach';
  return cause === 'command' || cause === 'parent-scope' || cause === 'loop';
}

/** Whether the frame is a variable_watch() callback, whose call site is whichever command touched the variable. */
function isCallback({ definition, site, name }: Frame): boolean {
  return (
    definition !== undefined &&
    site !== undefined &&
    site.name !== name.toLowerCase() &&
    site.name !== 'cmake_language' &&
    site.name !== `_${name.toLowerCase()}`
  );
}
