/** Maps events to locations in files that a user can open. */
import { callStack, writesOf } from '../analysis/analysis.ts';
import type { Frame, Read, Step, Write } from '../analysis/events.ts';
import { CACHE_FILE, findCacheEntry } from '../project/configuration/cache-file.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { argumentTextSpan, commandNameSpan } from '../syntax/locate.ts';
import { SourceText } from '../syntax/source.ts';
import type { Argument, Command, Source, Span } from '../syntax/tree.ts';
import { childOf } from '../text/paths.ts';
import { fromByteString } from '../values/bytes.ts';
import { memoized } from './building.ts';
import { spellingOf } from './spelling.ts';

export interface Location extends Span {
  readonly source: Source;
}

export function commandLocation(command: Command): Location {
  return { source: command.source, ...commandNameSpan(command) };
}

/** The location of an argument, or of the command's name if there is no such argument. */
export function argumentLocation(command: Command, argument: Argument | undefined): Location {
  return argument ? { source: command.source, ...argumentTextSpan(command, argument) } : commandLocation(command);
}

/** The name within the argument, which may be `ENV{name}`. */
export function nameLocation(command: Command, argument: Argument | undefined): Location {
  const location = argumentLocation(command, argument);
  const wrapper = /^(?:ENV|CACHE)\{(?=.+\}$)/.exec(argument?.text ?? '');
  return wrapper ? { ...location, start: location.start + wrapper[0].length, end: location.end - 1 } : location;
}

/** Whether the command stands in a file on disk or in an editor, rather than in generated or evaluated code. */
export function isInFile(snapshot: Snapshot, command: Command): boolean {
  return snapshot.file(command.source.path)?.source === command.source;
}

/** The step's command, or for generated code the command that ran it. */
export function stepLocation(snapshot: Snapshot, step: Step): Location | undefined {
  const command = [step.command, ...sitesOf(step.frame)].find((candidate) => isInFile(snapshot, candidate));
  return command && commandLocation(command);
}

/** The step's command if it is the project's, and otherwise the project's call that led to it. */
export function projectLocation(snapshot: Snapshot, step: Step): Location | undefined {
  const isProjects = (command: Command): boolean => snapshot.isOwn(command.source.path) && isInFile(snapshot, command);
  const command = [step.command, ...sitesOf(step.frame)].find(isProjects);
  return command ? commandLocation(command) : stepLocation(snapshot, step);
}

/** The commands that led to a frame, innermost first. */
export function sitesOf(frame: Frame): Command[] {
  return callStack(frame).flatMap(({ kind, site }) => (site && kind !== 'block' ? [site] : []));
}

/**
 * Where a write is shown. If a module writes a name that the project passed to it, that is the project's call.
 * Undefined for what CMake or the configuration set.
 */
export function writeLocation(snapshot: Snapshot, write: Write): Location | undefined {
  const header = write.cause === 'parameter' ? write.scope?.definition?.command : undefined;
  if (header && isInFile(snapshot, header)) {
    const parameter = header.args.findLast(({ template }, index) => index > 0 && template === write.name);
    return argumentLocation(header, parameter ?? header.args[0]);
  }
  const { step } = write;
  if (!step) return undefined;
  if (!isInFile(snapshot, step.command)) return stepLocation(snapshot, step);
  const spelling = snapshot.isOwn(step.command.source.path) ? undefined : ownSpelling(snapshot, write, step);
  return spelling ?? nameLocation(step.command, step.command.args[write.argument ?? -1]);
}

/** The line of CMakeCache.txt that an entry was loaded from. Undefined for any other write. */
export function cacheFileLocation(
  snapshot: Snapshot,
  { cause, name }: Pick<Write, 'cause' | 'name'>,
): Location | undefined {
  const source = cause === 'cache-file' ? cacheFileOf(snapshot) : undefined;
  const span = source && findCacheEntry(source.text, name);
  return span && { source, ...span };
}

const cacheFileOf = memoized((snapshot: Snapshot) =>
  sourceOf(snapshot, childOf(snapshot.configuration.binaryDirectory, CACHE_FILE)),
);

/** The text of a file that is not parsed as a list file. */
export function sourceOf({ host }: Snapshot, path: string): Source | undefined {
  const bytes = host.bytes(path);
  // Editors do not count a byte order mark.
  return typeof bytes === 'string' ? new SourceText(path, fromByteString(bytes).replace(/^\uFEFF/, '')) : undefined;
}

/** The distinct writes whose value can reach any of these reads. */
export function reachingWrites(reads: readonly Read[]): Write[] {
  return [...new Set(reads.flatMap((read) => writesOf(read.binding, read.step.facts)))];
}

export function writeLocations(snapshot: Snapshot, writes: readonly Write[]): Location[] {
  return distinctLocations(writes.map((write) => writeLocation(snapshot, write)));
}

/** Removes duplicates. Files keep the order in which they first appear, and each file's locations are sorted. */
export function distinctLocations<Found extends Location>(locations: readonly (Found | undefined)[]): Found[] {
  const bySource = new Map<Source, Map<number, Found>>();
  for (const location of locations) {
    if (!location) continue;
    const inSource = bySource.get(location.source) ?? new Map<number, Found>();
    bySource.set(location.source, inSource);
    if (!inSource.has(location.start)) inSource.set(location.start, location);
  }
  return [...bySource.values()].flatMap((inSource) => [...inSource.values()].sort((a, b) => a.start - b.start));
}

export function keyOfLocation({ source, start }: Location): string {
  return `${start} ${source.path}`;
}

/** The line of a location, counted from 1. */
export function lineOf({ source, start }: Location): number {
  return source.positionAt(start).line + 1;
}

/** A short form such as `net/tls.cmake:4`. A file outside the project is shown by its name alone. */
export function describeLocation(snapshot: Snapshot, location: Location): string {
  return `${describePath(snapshot, location.source.path)}:${lineOf(location)}`;
}

export function describePath({ root }: Snapshot, path: string): string {
  return path.slice(path.startsWith(`${root}/`) ? root.length + 1 : path.lastIndexOf('/') + 1);
}

function ownSpelling(snapshot: Snapshot, write: Write, step: Step): Location | undefined {
  const spelling = spellingOf(write);
  if (spelling && snapshot.isOwn(spelling.command.source.path)) {
    return argumentLocation(spelling.command, spelling.argument);
  }
  const site = sitesOf(step.frame).find((candidate) => snapshot.isOwn(candidate.source.path));
  const argument = site?.args.find(({ template }) => template === write.name);
  return site && argument && argumentLocation(site, argument);
}
