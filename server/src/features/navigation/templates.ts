import type { Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { memoized } from '../../queries/building.ts';
import type { Location } from '../../queries/locations.ts';
import { commandSpan } from '../../syntax/locate.ts';
import { SourceText } from '../../syntax/source.ts';
import type { Source, Span } from '../../syntax/tree.ts';
import { fromByteString } from '../../values/bytes.ts';
import { resolvePath } from './links.ts';

/** Where the text that a step configures names a variable: `@name@`, `${name}` or `#cmakedefine name`. */
export function templateSpellings(snapshot: Snapshot, step: Step, name: string): Location[] {
  const { command, values } = step;
  const isInline = (command.name === 'string' || command.name === 'file') && values[0] === 'CONFIGURE';
  const source = isInline ? command.source : command.name === 'configure_file' && templateOf(snapshot, step);
  if (!source) return [];
  const span: Span = isInline ? commandSpan(command) : { start: 0, end: source.text.length };
  return [...source.text.slice(span.start, span.end).matchAll(values.includes('@ONLY') ? AT_ONLY : ANY)]
    .filter(([, , found]) => found === name)
    .map(({ index, 1: opener }) => span.start + index + opener.length)
    .map((start) => ({ source, start, end: start + name.length }));
}

const AT_ONLY = /(@(?=[\w.+/-]+@)|#[ \t]*cmakedefine(?:01)?[ \t]+)([\w.+/-]+)@?/g;
const ANY = /(@(?=[\w.+/-]+@)|\$(?:CACHE)?\{(?=[\w.+/-]+\})|#[ \t]*cmakedefine(?:01)?[ \t]+)([\w.+/-]+)@?/g;

const templatesOf = memoized<Snapshot, Map<string, Source | undefined>>(() => new Map());

function templateOf(snapshot: Snapshot, step: Step): Source | undefined {
  const [written] = step.values;
  const path = typeof written === 'string' && resolvePath(step, written);
  if (!path) return undefined;
  const known = templatesOf(snapshot);
  if (!known.has(path)) {
    const bytes = snapshot.host.bytes(path);
    // Editors do not count a byte order mark.
    known.set(
      path,
      typeof bytes === 'string' ? new SourceText(path, fromByteString(bytes).replace(/^\uFEFF/, '')) : undefined,
    );
  }
  return known.get(path);
}
