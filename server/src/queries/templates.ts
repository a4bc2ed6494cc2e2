/** The templates of configure_file(), and the placeholders in them. */
import type { Read, Step } from '../analysis/events.ts';
import { isTemplateName, looksLikeTemplate, templatePath } from '../analysis/templates.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { commandSpan } from '../syntax/locate.ts';
import type { ListFile, Source, Span } from '../syntax/tree.ts';
import { addTo, memoized } from './building.ts';
import { type Location, sourceOf } from './locations.ts';

/** `@name@`, `${name}` or `#cmakedefine name`. The span is that of the name. */
export interface Placeholder extends Span {
  readonly name: string;
  /** What the name holds at each configure_file() call that fills it in. */
  readonly reads: readonly Read[];
}

/** Whether the file is only a template. Its text is not yet CMake code, so it is not interpreted. */
export function isTemplate({ analysis, configuration }: Snapshot, { source: { path } }: ListFile): boolean {
  if (configuration.mode === 'alone') return isTemplateName(path);
  return path !== configuration.entry && !analysis.files().has(path) && looksLikeTemplate(analysis, path);
}

/** `${name}` is among them only if some call fills it in. With `@ONLY` it is left for whoever runs the result. */
export function placeholdersIn(snapshot: Snapshot, { source }: ListFile): Placeholder[] {
  const byName = new Map<string, Read[]>();
  for (const read of readsByTemplate(snapshot).get(source.path) ?? []) addTo(byName, read.name, read);
  return findPlaceholders(source.text, ANY).flatMap(({ isReference, ...found }) => {
    const reads = (byName.get(found.name) ?? []).filter(({ step }) => !isReference || !isAtOnly(step));
    return isReference && reads.length === 0 ? [] : [{ ...found, reads }];
  });
}

export function placeholderAt(snapshot: Snapshot, file: ListFile, offset: number): Placeholder | undefined {
  return placeholdersIn(snapshot, file).find((found) => touches(found, offset));
}

/** Whether the text at the offset would be a placeholder if the file were a template. It needs no analysis. */
export function looksLikePlaceholder({ source: { text } }: ListFile, offset: number): boolean {
  const from = text.lastIndexOf('\n', offset - 1) + 1;
  const [line] = text.slice(from).split('\n', 1);
  return findPlaceholders(line, ANY).some((found) => touches(found, offset - from));
}

/** Where the text that a step configures names a variable. */
export function templateSpellings(snapshot: Snapshot, step: Step, name: string): Location[] {
  const { command, values } = step;
  const isInline = (command.name === 'string' || command.name === 'file') && values[0] === 'CONFIGURE';
  const path = templatePath(step);
  const source = isInline ? command.source : path !== undefined && templateSource(snapshot, path);
  if (!source) return [];
  const span: Span = isInline ? commandSpan(command) : { start: 0, end: source.text.length };
  return findPlaceholders(source.text.slice(span.start, span.end), isAtOnly(step) ? AT_ONLY : ANY)
    .filter((found) => found.name === name)
    .map(({ start, end }) => ({ source, start: span.start + start, end: span.start + end }));
}

const AT_ONLY = /(@(?=[\w.+/-]+@)|#[ \t]*cmakedefine(?:01)?[ \t]+)([\w.+/-]+)@?/g;
const ANY = /(@(?=[\w.+/-]+@)|\$(?:CACHE)?\{(?=[\w.+/-]+\})|#[ \t]*cmakedefine(?:01)?[ \t]+)([\w.+/-]+)@?/g;

function findPlaceholders(text: string, pattern: RegExp): (Omit<Placeholder, 'reads'> & { isReference: boolean })[] {
  return [...text.matchAll(pattern)].map(({ index, 1: opener, 2: name }) => {
    const start = index + opener.length;
    return { name, start, end: start + name.length, isReference: opener.startsWith('$') };
  });
}

/** The sign before the name counts too. */
function touches({ start, end }: Span, offset: number): boolean {
  return start - 1 <= offset && offset <= end;
}

function isAtOnly({ values }: Step): boolean {
  return values.includes('@ONLY');
}

const readsByTemplate = memoized(({ analysis }: Snapshot) => {
  const reads = new Map<string, Read[]>();
  for (const read of analysis.all('read')) {
    const path = read.place === undefined && read.namespace !== 'environment' ? templatePath(read.step) : undefined;
    if (path !== undefined) addTo(reads, path, read);
  }
  return reads;
});

const templateSources = memoized<Snapshot, Map<string, Source | undefined>>(() => new Map());

/** Locations are compared by their source, so each template has only one. */
function templateSource(snapshot: Snapshot, path: string): Source | undefined {
  const known = templateSources(snapshot);
  if (!known.has(path))
    known.set(path, snapshot.host.isOpen(path) ? snapshot.file(path)?.source : sourceOf(snapshot, path));
  return known.get(path);
}
