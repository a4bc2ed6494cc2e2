/** Which variable is named at an offset, and what the run did with it there. */
import { callStack, preferActive } from '../analysis/analysis.ts';
import type { Event, Frame, Read, Step, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { type Located, argumentTextSpan, locate, referenceNameSpan } from '../syntax/locate.ts';
import { unwrapName } from '../syntax/namespaces.ts';
import type { Argument, Command, ListFile, Namespace, Reference, Span } from '../syntax/tree.ts';
import { addTo, memoized } from './building.ts';
import { eventsNamed } from './by-name.ts';
import { nameLocation } from './locations.ts';
import { type Placeholder, isTemplate, placeholderAt } from './templates.ts';

/** One place in the text that names a variable, with the reads and writes that happened there, active or not. */
export interface Mention {
  readonly command: Command;
  /** The span of the name as it is written. */
  readonly span: Span;
  /** The variable's name. If it is computed and the executions disagree, the text as written. */
  readonly name: string;
  /** The namespace as written. A plain name may still resolve to a cache entry. */
  readonly namespace: Namespace;
  readonly reads: readonly Read[];
  readonly writes: readonly Write[];
}

export function variableAt(snapshot: Snapshot, file: ListFile, offset: number): Mention | undefined {
  if (isTemplate(snapshot, file)) return placeholderMention(placeholderAt(snapshot, file, offset));
  const located = locate(file, offset);
  if (!located?.argument) return undefined;
  const { command, argument, argumentIndex } = located;
  const reference = referenceUnder(located, offset);
  if (reference) return referenceMention(command, reference, snapshot.analysis.at(command));
  return argumentMention(snapshot, command, argumentIndex) ?? wordMention(snapshot, command, argument, offset);
}

/** The mention for one `${...}` of a command, given the command's events. */
export function referenceMention(command: Command, reference: Reference, events: readonly Event[]): Mention {
  const { byOffset, byArgument } = placesOf(events);
  // Where a macro's argument is pasted into an escape, the text is parsed anew and its reads have no place.
  const isSame = (access: Access): access is Read =>
    access.kind === 'read' && access.name === reference.name && access.namespace === reference.namespace;
  const reads = byOffset.get(reference.offset) ?? byArgument.get(undefined)?.filter(isSame) ?? [];
  return mention(command, referenceNameSpan(command, reference), reads, reference.namespace);
}

/** The variable that a whole argument names: an operand of the command, a parameter, or a name passed to a function. */
export function argumentMention(snapshot: Snapshot, command: Command, index: number): Mention | undefined {
  const argument = command.args[index];
  const events = snapshot.analysis.at(command);
  let accesses = placesOf(events).byArgument.get(index) ?? [];
  if (accesses.length === 0 && typeof argument.template === 'string') {
    accesses = isHeader(command)
      ? parameterWrites(snapshot, command, index)
      : accessesByCallee(snapshot, events, argument.template);
  }
  if (accesses.length === 0) return undefined;
  const { start, end } = nameLocation(command, argument);
  return mention(command, { start, end }, accesses, unwrapName(argument.text).namespace);
}

export type Access = Read | Write;

export function isAccess(event: Event): event is Access {
  return event.kind === 'read' || event.kind === 'write';
}

/** The written argument that names the variable, if one does. */
export function argumentIndexOf(access: Access): number | undefined {
  if (access.kind === 'read') return typeof access.place === 'number' ? access.place : undefined;
  return access.cause === 'parameter' ? undefined : access.argument;
}

/** Whether the command's own text has the name, which is then the same for every call. */
export function isSpelledInPlace(access: Access): boolean {
  if (access.kind === 'read' && typeof access.place === 'object') return typeof access.place.name === 'string';
  const argument: Argument | undefined = access.step?.command.args[argumentIndexOf(access) ?? -1];
  return typeof argument?.template !== 'object';
}

/** The accesses to show for a mention: its writes, or its reads if it has none. Active ones are preferred. */
export function shownAccesses({ reads, writes }: Pick<Mention, 'reads' | 'writes'>): readonly Access[] {
  const accesses = preferActive<Access>([...reads, ...writes]);
  const written = accesses.filter((access) => access.kind === 'write');
  return written.length > 0 ? written : accesses;
}

/** Whether if() merely looked the word up and found nothing, as it does for `GNU` in if(ID STREQUAL GNU). */
export function isPlainWord({ step: { command }, place, binding }: Read): boolean {
  if (binding || typeof place !== 'number' || !hasCondition(command)) return false;
  const isExpanded = typeof command.args[place].template !== 'string';
  return (
    isExpanded || COMPARISON.test(command.args[place - 1]?.text ?? '') || command.args[place + 1]?.text === 'IN_LIST'
  );
}

/** The active executions of a command, or the inactive ones if there are none. */
export function stepsOf(snapshot: Snapshot, command: Command): readonly Step[] {
  return preferActive(snapshot.analysis.at(command).filter((event) => event.kind === 'step'));
}

export function isHeader({ name }: Command): boolean {
  return name === 'function' || name === 'macro';
}

export function hasCondition({ name }: Command): boolean {
  return name === 'if' || name === 'elseif' || name === 'while';
}

/** The innermost call of a function or macro that is running in this frame. */
export function enclosingCall(frame: Frame): Frame | undefined {
  let current: Frame | undefined = frame;
  while (current?.kind === 'block' || current?.kind === 'eval') current = current.parent;
  return current?.definition ? current : undefined;
}

const COMPARISON = /^(?:STR|VERSION_|PATH_)?(?:EQUAL|(?:LESS|GREATER)(?:_EQUAL)?)$/;

/** Indexes a command's accesses by place, since it may have thousands of references and run thousands of times. */
const placesOf = memoized((events: readonly Event[]) => {
  const [byOffset, byArgument] = [new Map<number, Read[]>(), new Map<number | undefined, Access[]>()];
  for (const access of events.filter(isAccess)) {
    if (access.kind === 'read' && typeof access.place === 'object') addTo(byOffset, access.place.offset, access);
    else addTo(byArgument, argumentIndexOf(access), access);
  }
  return { byOffset, byArgument };
});

function mention(command: Command, span: Span, accesses: readonly Access[], namespace: Namespace): Mention {
  const names = new Set(preferActive(accesses).map((access) => access.name));
  const name = (names.size === 1 && [...names][0]) || command.source.text.slice(span.start, span.end);
  const reads = accesses.filter((access) => access.kind === 'read');
  return { command, span, name, namespace, reads, writes: accesses.filter((access) => access.kind === 'write') };
}

/** Its command is the configure_file() call. Undefined if no call fills the placeholder in. */
function placeholderMention(placeholder: Placeholder | undefined): Mention | undefined {
  if (!placeholder?.reads.length) return undefined;
  const { name, start, end, reads } = placeholder;
  return { command: reads[0].step.command, span: { start, end }, name, namespace: 'variable', reads, writes: [] };
}

/** Just after a closing brace, the cursor is on what follows, if anything does. */
function referenceUnder({ command, argument, references }: Located, offset: number): Reference | undefined {
  if (argument && offset >= argumentTextSpan(command, argument).end) return references[0];
  return references.findLast((reference) => offset < command.start + reference.offset + reference.length);
}

/** A name within a longer argument, such as `@NAME@` for string(CONFIGURE). */
function wordMention(snapshot: Snapshot, command: Command, argument: Argument, offset: number): Mention | undefined {
  const { start, end } = argumentTextSpan(command, argument);
  for (const match of command.source.text.slice(start, end).matchAll(/(?<=@|\$\{)[\w.+/-]+(?=[@}])/g)) {
    const span = { start: start + match.index, end: start + match.index + match[0].length };
    if (offset < span.start || offset > span.end) continue;
    const reads = snapshot.analysis
      .at(command)
      .filter((event): event is Read => event.kind === 'read' && event.name === match[0]);
    return reads.length > 0 ? mention(command, span, reads, 'variable') : undefined;
  }
  return undefined;
}

/** The writes of a parameter, one for each call. The calls are found through the first command of the body. */
function parameterWrites(snapshot: Snapshot, header: Command, index: number): Write[] {
  const { analysis } = snapshot;
  const file = snapshot.file(header.source.path);
  if (!file || index === 0) return [];
  const first = file.commands.at(file.commands.indexOf(header) + 1);
  const sites = new Set(first && stepsOf(snapshot, first).flatMap(({ frame }) => frame.site ?? []));
  const events =
    sites.size > 0
      ? [...sites].flatMap((site) => analysis.at(site))
      : eventsNamed(snapshot, 'write', header.args[index].text);
  return events
    .filter((event) => event.kind === 'write')
    .filter(({ cause, name }) => cause === 'parameter' && name === header.args[index].template)
    .filter(({ scope }) => scope?.definition?.command === header);
}

/**
 * What the called functions did with a variable whose name was passed: their reads, and each call's last write outside
 * its own scope.
 */
function accessesByCallee(snapshot: Snapshot, events: readonly Event[], name: string): Access[] {
  const calls = new Set(
    events.flatMap((event) => (event.kind === 'entry' && event.frame.definition && event.frame) || []),
  );
  if (calls.size === 0) return [];
  const callOf = (frame: Frame | undefined): Frame | undefined =>
    frame && callStack(frame).find((outer) => calls.has(outer));

  const last = new Map<Frame, Write[]>();
  for (const write of eventsNamed(snapshot, 'write', name)) {
    const call = !isSpelledInPlace(write) && !callOf(write.scope) && callOf(write.step?.frame);
    if (!call) continue;
    const isAlternative = write.step!.inactive !== undefined || write.step!.facts.trail.length > 0;
    const replaces = ({ step }: Write): boolean =>
      !isAlternative || (step!.facts === write.step!.facts && step!.inactive === write.step!.inactive);
    last.set(call, [...(last.get(call) ?? []).filter((earlier) => !replaces(earlier)), write]);
  }

  const reads = eventsNamed(snapshot, 'read', name).filter(
    (read) => !isPlainWord(read) && !isSpelledInPlace(read) && callOf(read.step.frame),
  );
  return [...reads, ...[...last.values()].flat()];
}
