/** Why a variable has its value: each write in order, with its scope, conditions and call stack. */
import { callStack, preferActive, writesOf } from '../../analysis/analysis.ts';
import type { Step, Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Access, isAccess, shownAccesses, stepsOf, variableAt } from '../../queries/accesses.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import {
  type Location,
  cacheFileLocation,
  commandLocation,
  describeLocation,
  describePath,
  isInFile,
  keyOfLocation,
  reachingWrites,
  writeLocation,
} from '../../queries/locations.ts';
import { describeScopeOf, outOfScopeWrite } from '../../queries/out-of-scope.ts';
import { commandText, commandsIn, enclosuresOf } from '../../queries/structure.ts';
import { type Named, unwrapName } from '../../syntax/namespaces.ts';
import type { Command, ListFile } from '../../syntax/tree.ts';
import { describeCondition, hasOpaquePart, junction } from '../../values/condition.ts';
import { dependenciesOf } from '../../values/dependencies.ts';
import { printable, shorten } from '../../values/render.ts';
import type { Value } from '../../values/value.ts';
import { type Change, callBehind, changesOf, describeDifference } from './changes.ts';
import { describeInactivity } from './inactivity.ts';
import type { Listing, ListingEntry } from './listing.ts';
import { showValue, showValues } from './notation.ts';
import { Lineage, ancestry, describeScope, describeSource, keepsEntry } from './origins.ts';
import { conditionRemark, prune, shortCondition } from './short-conditions.ts';

/** For the variable at a cursor. */
export function historyAt(snapshot: Snapshot, file: ListFile, offset: number): Listing | undefined {
  const mention = variableAt(snapshot, file, offset);
  if (!mention) return undefined;
  return historyBefore(snapshot, mention.name, shownAccesses(mention), { source: file.source, ...mention.span });
}

/** Every write in the run, or with `at` (its line counts from 1) those behind the value there. Takes `ENV{name}` too. */
export function historyOf(snapshot: Snapshot, spelled: string, at?: { file: ListFile; line: number }): Listing {
  const { name, namespace: asked } = unwrapName(spelled.replace(/^\$(?=ENV\{|CACHE\{)/, ''));
  const matches = (named: Named): boolean =>
    named.name === name && (asked === 'variable' ? named.namespace !== 'environment' : named.namespace === asked);
  if (!at) {
    const writes = preferActive(eventsNamed(snapshot, 'write', name).filter(matches));
    const given = [...writes.map((write) => write.replaced), snapshot.analysis.cache().get(name)]
      .flatMap((binding) => writesOf(binding))
      .filter((write) => !write.step && matches(write));
    return listing(snapshot, spelled, [...new Set([...given, ...writes])]);
  }
  const { source } = at.file;
  const start = source.offsetAt({ line: at.line - 1, character: 0 });
  const location = { source, start, end: start };
  const later = commandsIn(at.file, { start, end: source.text.length });
  const command = later.find((candidate) => stepsOf(snapshot, candidate).length > 0);
  if (!command) return { title: `No command runs at or after ${describeLocation(snapshot, location)}`, entries: [] };
  const begun = command.start <= source.offsetAt({ line: at.line - 1, character: Infinity });
  const accesses = begun ? snapshot.analysis.at(command).filter(isAccess).filter(matches) : [];
  if (accesses.length > 0) {
    const writes = accesses.filter((access) => access.kind === 'write');
    const reads = accesses.filter((access) => access.kind === 'read');
    return historyBefore(snapshot, spelled, shownAccesses({ reads, writes }), location);
  }
  const reads = stepsOf(snapshot, command)
    .slice(0, MAX_REPLAYS)
    .map((step): Access => {
      const visible = snapshot.analysis.variablesAt(step).filter(matches);
      const { namespace = 'variable', value = null, binding } = visible.find(isNormal) ?? visible.at(0) ?? {};
      return { kind: 'read', step, name, namespace, place: undefined, purpose: 'value', value, binding };
    });
  return historyBefore(snapshot, spelled, reads, location);
}

/** One line for a value. */
export function valueLabel(values: readonly Value[]): string {
  return printable(shorten(showValues(values), MAX_LABEL_WIDTH)) || '""';
}

/** Each execution of a line that does not name the variable costs a replay of the run. */
const MAX_REPLAYS = 50;
/** A loop may write a variable a million times. This many are listed from each end. */
const MAX_ENTRIES_PER_END = 250;
/** A wider label pushes its description, which has the location, out of a side bar. */
const MAX_LABEL_WIDTH = 70;
const MAX_TOOLTIP_WIDTH = 2000;
/** Of conditions, and of calls, under one write. */
const MAX_DETAILS = 30;

function isNormal({ namespace }: Named): boolean {
  return namespace === 'variable';
}

function historyBefore(snapshot: Snapshot, name: string, accesses: readonly Access[], location: Location): Listing {
  const lineage = new Lineage(snapshot);
  const last = accesses.flatMap((access) => (access.kind === 'write' ? [access] : reachingWrites([access])));
  const writes = ancestry(last, (write) => [...writesOf(write.replaced), ...lineage.basesOf(write)]);
  const logged = eventsNamed(snapshot, 'write', writes.at(0)?.name ?? '');
  const order = new Map(logged.map((write, index) => [write, index]));
  const declarations = logged.filter(
    ({ cause, step, replaced }) => cause === 'kept' && !step?.inactive && writes.includes(replaced as Write),
  );
  const ordered = [...new Set([...writes, ...declarations])].sort(
    (a, b) => (order.get(a) ?? -1) - (order.get(b) ?? -1),
  );
  const subject = `${name} at ${describeLocation(snapshot, location)}`;
  const history = listing(snapshot, subject, ordered);
  const missed = outOfScopeEntry(snapshot, accesses);
  return missed
    ? { title: printable(`${subject}: no value in this scope`), entries: [...history.entries, missed] }
    : history;
}

function outOfScopeEntry(snapshot: Snapshot, accesses: readonly Access[]): ListingEntry | undefined {
  const write = outOfScopeWrite(snapshot, accesses);
  const location = write && writeLocation(snapshot, write);
  if (!location) return undefined;
  const description = `set at ${describeLocation(snapshot, location)} · exists only in ${describeScopeOf(write)}`;
  return { kind: 'note', label: valueLabel([write.value]), description: printable(description), location };
}

function listing(snapshot: Snapshot, subject: string, writes: readonly Write[]): Listing {
  const lineage = new Lineage(snapshot);
  const changes = changesOf(writes, lineage);
  const entries = (some: readonly Change[]): ListingEntry[] =>
    some.map((change, index) => changeEntry(snapshot, lineage, change, some[index - 1], changes.at(-1)!));
  const hidden = changes.length - 2 * MAX_ENTRIES_PER_END;
  if (changes.length === 0) return { title: printable(`${subject}: nothing sets it`), entries: [] };
  if (hidden <= 0) return { title: printable(subject), entries: entries(changes) };
  return {
    title: printable(subject),
    entries: [
      ...entries(changes.slice(0, MAX_ENTRIES_PER_END)),
      { kind: 'note', label: `… ${hidden} more` },
      ...entries(changes.slice(-MAX_ENTRIES_PER_END)),
    ],
  };
}

/** The scope is named where it is not that of the `previous` change. Only the `last` one also gives the whole value. */
function changeEntry(
  snapshot: Snapshot,
  lineage: Lineage,
  change: Change,
  previous: Change | undefined,
  last: Change,
): ListingEntry {
  const { write, handovers } = change;
  const { step, value, cause } = write;
  const call = callBehind(snapshot, change);
  const location = call
    ? commandLocation(call)
    : (writeLocation(snapshot, write) ?? cacheFileLocation(snapshot, write));
  const at = (found: Location | undefined): string => (found ? ` at ${describeLocation(snapshot, found)}` : '');
  const how = step ? commandLabel(call ?? step.command) + at(location) : `set ${describeSource(cause)}`;
  const condition = junction('and', step?.facts.trail ?? []);
  const remarks = [
    condition !== true && conditionRemark(condition),
    (!previous || scopeOf(previous) !== scopeOf(change)) && scopeOf(change),
    keepsEntry(write) && 'keeps its value',
    cause === 'possible' && 'may or may not set it',
  ];
  const before = lineage.valueBefore(write);
  const difference = before === undefined ? undefined : describeDifference(before, value);
  const whole = showValue(value);
  const shown = difference ?? whole;
  return {
    kind: write.namespace === 'cache' ? 'cache' : 'write',
    label: valueLabel([difference ?? value]),
    tooltip: shown.length > MAX_LABEL_WIDTH ? printable(shorten(shown, MAX_TOOLTIP_WIDTH)) : undefined,
    result: difference && printable(shorten(whole, MAX_TOOLTIP_WIDTH)),
    description: printable([how, ...remarks].filter(Boolean).join(' · ')),
    location,
    children: step && [
      ...(call ? [entryAt(snapshot, 'write', `by ${commandLabel(step.command)}`, step.command)] : []),
      ...conditionEntries(snapshot, step),
      ...callEntries(snapshot, step).filter((entry) => !isSamePlace(entry.location, location)),
      ...handovers.map((one) => entryAt(snapshot, 'note', 'passed to the parent scope', one.step?.command)),
      ...(difference && change === last ? [entryAt(snapshot, 'note', `now ${whole || '""'}`, undefined)] : []),
    ],
  };
}

function scopeOf({ write, handovers }: Change): string {
  return describeScope(handovers.at(-1) ?? write);
}

function isSamePlace(a: Location | undefined, b: Location | undefined): boolean {
  return a !== undefined && b !== undefined && keyOfLocation(a) === keyOfLocation(b);
}

function commandLabel({ name, args }: Command): string {
  const hasSubcommand = /^(?:list|string|file|math|cmake_path)$/.test(name) && typeof args[0]?.template === 'string';
  return `${name}(${hasSubcommand ? args[0].text : ''})`;
}

export function conditionEntries(snapshot: Snapshot, step: Step): ListingEntry[] {
  const file = isInFile(snapshot, step.command) ? snapshot.file(step.command.source.path) : undefined;
  const enclosures = file ? enclosuresOf(file, step.command).slice(-MAX_DETAILS) : [];
  const entries = enclosures.flatMap(({ block, clause }) => {
    if (block.kind !== 'if') return [];
    const opener = clause.command.name === 'else' ? ` of ${commandText(block.clauses[0].command)}` : '';
    return [entryAt(snapshot, 'condition', `in ${commandText(clause.command)}${opener}`, clause.command)];
  });
  // The row itself has room for a short condition only.
  const { trail } = step.facts;
  for (const open of shortCondition(junction('and', trail)) === undefined ? trail.slice(-MAX_DETAILS) : []) {
    const text = hasOpaquePart(open)
      ? `depends on ${dependenciesOf([open]).names.join(', ')}`
      : `only if ${describeCondition(prune(open))}`;
    entries.push(entryAt(snapshot, 'condition', text, undefined));
  }
  if (step.inactive) {
    const why = describeInactivity(snapshot, step.inactive).join(' ').trim();
    entries.push(entryAt(snapshot, 'note', `inactive ${why}`, step.inactive.command));
  }
  return entries;
}

export function callEntries(snapshot: Snapshot, step: Step): ListingEntry[] {
  return callStack(step.frame)
    .filter(({ kind, site }) => site && kind !== 'block')
    .slice(0, MAX_DETAILS)
    .map(({ kind, name, definition, site }) => {
      const callee = definition ? `${name}()` : kind === 'eval' ? 'evaluated code' : describePath(snapshot, name);
      return entryAt(
        snapshot,
        'call',
        `in ${callee}, ${definition ? 'called' : kind === 'directory' ? 'added' : 'included'}`,
        site,
      );
    });
}

function entryAt(
  snapshot: Snapshot,
  kind: ListingEntry['kind'],
  text: string,
  command: Command | undefined,
): ListingEntry {
  const label = printable(shorten(text, MAX_LABEL_WIDTH));
  const tooltip = text.length > MAX_LABEL_WIDTH ? printable(shorten(text, MAX_TOOLTIP_WIDTH)) : undefined;
  if (!command || !isInFile(snapshot, command)) return { kind, label, tooltip };
  const location = commandLocation(command);
  return { kind, label, tooltip, description: printable(`at ${describeLocation(snapshot, location)}`), location };
}
