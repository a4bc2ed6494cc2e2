import { callStack, writesOf } from '../../analysis/analysis.ts';
import type { Event, Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Access, type Mention, isPlainWord, shownAccesses, stepsOf } from '../../queries/accesses.ts';
import { addTo } from '../../queries/building.ts';
import { cacheFileLocation, reachingWrites, writeLocations } from '../../queries/locations.ts';
import { describeScopeOf, outOfScopeWrite } from '../../queries/out-of-scope.ts';
import { valuesOf } from '../../queries/reads.ts';
import { readOnlyAt } from '../../rules/read-only.ts';
import { unlabelled } from '../../values/condition.ts';
import { shorten } from '../../values/render.ts';
import { type Value, choice, isKnown } from '../../values/value.ts';
import { variableDocumentation } from '../documentation/documentation.ts';
import { escapeText, lines, paragraphs } from '../markdown.ts';
import { isDecidedByConfigure, waitsForConfigure } from '../values/first-configure.ts';
import { showValues } from '../values/notation.ts';
import { Lineage, ancestry, describeScope, describeSource, keepsEntry } from '../values/origins.ts';
import { type Hover, configurationLine, heading, inactivityLine, link, links, perCallSite } from './parts.ts';
import { valueBlock, valueSpan } from './value-block.ts';

/** `remark` is a line about the argument that holds the mention. `offer` is the link that configures the project. */
export function variableHover(snapshot: Snapshot, mention: Mention, remark?: string, offer?: string): Hover {
  const accesses = shownAccesses(mention);
  const [first] = accesses as readonly (Access | undefined)[];
  const values = valuesOf(accesses);
  const block = valueBlock(values.map((value) => withoutCircularTest(value, mention.name)));
  const written = accesses.filter((access) => access.kind === 'write');
  const writes = written.length > 0 ? written : reachingWrites(accesses.filter((access) => access.kind === 'read'));
  const step = first?.step ?? stepsOf(snapshot, mention.command).at(0);
  const readOnly = first && readOnlyAt(snapshot, first);
  const declared = readOnly?.declaration ? ` (${link(snapshot, readOnly.declaration)})` : '';
  const help = writes.find(hasUsefulHelp)?.cache?.help;
  const calls = values.length > 1 ? perCallSite(snapshot, accesses, (some) => showValues(valuesOf(some))) : undefined;
  const body = paragraphs([block.markdown, calls]);
  const origin = written.length > 0 ? effectLine(snapshot, mention, written) : originLine(snapshot, writes);
  const isTall = heightOf(body) > MAX_LINES_ABOVE_ORIGIN;
  const awaitsConfigure = !step?.inactive && isDecidedByConfigure(snapshot, values, writes);
  const markdown = paragraphs([
    heading(shorten(mention.name, MAX_NAME_WIDTH), [
      !(awaitsConfigure && block.summary === 'unknown') && block.summary,
      kindOf(mention, first, writes),
      awaitsConfigure && 'known after the first configure',
      readOnly && 'read-only',
      step?.inactive && 'inactive',
    ]),
    isTall ? origin : undefined,
    body,
    lines([
      help && escapeText(shorten(help, MAX_HELP_WIDTH)),
      inactivityLine(snapshot, step),
      readOnly && `Read-only: ${escapeText(readOnly.reason)}${declared}`,
      first && hiddenEntryLine(snapshot, first, writes),
      isTall ? undefined : origin,
      outOfScopeLine(snapshot, accesses),
      first?.kind === 'read' && first.value === null && isPlainWord(first)
        ? 'No variable has this name, so the text itself is compared'
        : remark,
      configurationLine(snapshot) + (offer && waitsForConfigure(snapshot, accesses) ? ` · ${offer}` : ''),
    ]),
    variableDocumentation(snapshot, mention.name, mention.namespace),
  ]);
  return { markdown, span: mention.span };
}

/** VS Code shows about eleven lines of a hover, each about this wide. Below a taller value, the origin would be hidden. */
const LINE_WIDTH = 90;
const MAX_LINES_ABOVE_ORIGIN = 5;
const MAX_NAME_WIDTH = 100;
const MAX_OLD_VALUE_WIDTH = 60;
const MAX_HELP_WIDTH = 300;
/** What CMake stores for a define. */
const NO_HELP = 'No help, variable specified on the command line.';
/** A long loop leaves a chain of writes from the same few places. The line of origins follows this many. */
const MAX_CHAIN = 500;

function hasUsefulHelp({ cache, cause }: Write): boolean {
  return !!cache?.help && cache.help !== NO_HELP && cause !== 'implicit' && !/^‹.*›$/.test(cache.help);
}

/** After `if(X) set(X 1) else() set(X 0) endif()`, it says nothing that X is 1 if X. What decided the old X does. */
function withoutCircularTest(value: Value, name: string): Value {
  if (isKnown(value) || value.kind !== 'choice' || value.condition.label !== name) return value;
  return choice(unlabelled(value.condition), value.then, value.otherwise);
}

function heightOf(markdown: string): number {
  const shown = markdown.replace(/\]\(file:[^)]*\)/g, '').split('\n');
  return shown
    .filter((line) => !line.startsWith('```'))
    .reduce((sum, line) => sum + Math.ceil(line.length / LINE_WIDTH), 0);
}

function kindOf({ namespace }: Mention, access: Access | undefined, writes: readonly Write[]): string | undefined {
  if (namespace === 'environment') return 'environment variable';
  const certain = writes.filter(({ cause, value }) => cause !== 'possible' && value !== null);
  const visible = access?.kind === 'read' ? callStack(access.step.frame) : [];
  const kinds = new Set(
    certain.flatMap((write) => {
      if (write.cause === 'cmake') return 'CMake variable';
      // A variable that was propagated has outlived the scope of its write.
      const isGone = visible.length > 0 && write.scope && !visible.some((frame) => frame.name === write.scope!.name);
      return isGone ? [] : describeScope(write);
    }),
  );
  return kinds.size > 0 && kinds.size < 3 ? [...kinds].join(' or ') : undefined;
}

function outOfScopeLine(snapshot: Snapshot, accesses: readonly Access[]): string | undefined {
  const write = outOfScopeWrite(snapshot, accesses);
  if (!write) return undefined;
  const where = links(snapshot, writeLocations(snapshot, [write]));
  return `The value from ${where} exists only in ${escapeText(describeScopeOf(write))}`;
}

function hiddenEntryLine(snapshot: Snapshot, access: Access, writes: readonly Write[]): string | undefined {
  const isNormal =
    writes.length > 0 && writes.every(({ namespace, value }) => namespace === 'variable' && value !== null);
  const entry = isNormal ? entryBefore(snapshot, access) : undefined;
  if (!entry || entry.value === null || entry.cause === 'possible') return undefined;
  return entry.step?.facts.trail.length
    ? 'May hide a cache entry'
    : `Hides the cache entry ${valueSpan(showValues([entry.value]))}`;
}

/** The whole run is searched only for an entry that another file writes. */
function entryBefore({ analysis }: Snapshot, access: Access): Write | undefined {
  const history = ancestry(writesOf(analysis.cache().get(access.name)), ({ replaced }) => writesOf(replaced));
  const path = access.step?.command.source.path;
  const changes = new Set<Event>(history.filter(({ step, cause }) => step && cause !== 'kept'));
  let entry = history.find(({ step }) => !step);
  if (changes.size === 0 || path === undefined) return entry;
  const isLocal = history.every((write) => !changes.has(write) || write.step?.command.source.path === path);
  for (const event of isLocal ? analysis.inFile(path) : analysis.events()) {
    if (event === access) break;
    if (changes.has(event)) entry = event as Write;
  }
  return entry;
}

/** For a name that is being written: what it held before. */
function effectLine(snapshot: Snapshot, { command }: Mention, writes: readonly Write[]): string | undefined {
  if (writes.every(({ cause }) => cause === 'parameter' || cause === 'loop')) return undefined;
  const earlier = [...new Set(writes.flatMap(({ replaced }) => writesOf(replaced)))];
  const origin = originLine(snapshot, earlier)?.replace(/^./, (letter) => letter.toLowerCase());
  if (writes.every(keepsEntry))
    return `The cache entry exists already, and keeps its value${origin ? `, ${origin}` : ''}`;
  const inner = writes.filter(({ step }) => step?.command !== command);
  if (inner.length > 0) return `Set by this call, at ${links(snapshot, writeLocations(snapshot, inner))}`;
  const where = writes.every(({ cause }) => cause === 'parent-scope') ? 'Set in the parent scope' : undefined;
  const before = valuesOf(writes.map(({ replaced }) => ({ value: replaced?.value ?? null })));
  if (!origin || before.every((value) => value === null)) return where;
  const old = showValues(before);
  return lines([where, old.length > MAX_OLD_VALUE_WIDTH ? `Previously ${origin}` : `Was ${valueSpan(old)}, ${origin}`]);
}

/** `Set at a:12, appended at b:4 and a:31`. */
function originLine(snapshot: Snapshot, last: readonly Write[]): string | undefined {
  const lineage = new Lineage(snapshot);
  let room = MAX_CHAIN;
  const groups = new Map<string, Write[]>();
  for (const write of ancestry(last, (later) => (room-- > 0 ? lineage.basesOf(later) : []))) {
    const verb = verbOf(write, lineage);
    if (verb) addTo(groups, verb, write);
  }
  // An append to a list that is not set yet counts as setting it, but the place is named only once.
  const extending = new Set(
    [...groups].flatMap(([verb, writes]) => (verb === 'set' ? [] : writes.map(({ step }) => step?.command))),
  );
  const isGuess = ([verb]: [string, Write[]]): number => Number(verb === 'possibly set');
  const phrases = [...groups]
    .sort((a, b) => isGuess(a) - isGuess(b))
    .flatMap(([verb, all]) => {
      const writes = verb === 'set' ? all.filter(({ step }) => !extending.has(step?.command)) : all;
      const [entry, locations] = [cacheFileLocation(snapshot, all[0]), writeLocations(snapshot, writes)];
      if (entry) return `set in ${link(snapshot, entry)}`;
      if (writes.length === 0) return [];
      return locations.length > 0 ? `${escapeText(verb)} at ${links(snapshot, locations)}` : escapeText(verb);
    });
  return phrases.join(', ').replace(/^./, (letter) => letter.toUpperCase()) || undefined;
}

const VERBS = new Map([
  ['APPEND', 'appended'],
  ['PREPEND', 'prepended'],
]);

function verbOf(write: Write, lineage: Lineage): string | undefined {
  const { cause, step, value } = write;
  if (cause === 'parameter') return 'declared';
  if (!step) return cause === 'cmake' || cause === 'possible' ? undefined : `set ${describeSource(cause)}`;
  if (keepsEntry(write)) return 'declared';
  if (cause === 'possible') return 'possibly set';
  if (cause === 'implicit') return `${value === null ? 'unset' : 'set'} by ${step.command.name}()`;
  if (value === null) return 'unset';
  if (lineage.basesOf(write).length === 0) return 'set';
  if (lineage.isHandover(write)) return 'passed to the parent scope';
  const [first, old, ...added] = step.command.args.map(({ text }) => text).filter((text) => text !== 'PARENT_SCOPE');
  if (step.command.name !== 'set' || old !== `\${${first}}`) return VERBS.get(first) ?? 'changed';
  if (added.length === 0) return 'set';
  return added.includes('CACHE') ? 'changed' : 'appended';
}
