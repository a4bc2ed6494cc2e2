import { preferActive } from '../../analysis/analysis.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { lineOf } from '../../queries/locations.ts';
import { type ReadSummary, readsOf, valuesOf } from '../../queries/reads.ts';
import { commandsIn } from '../../queries/structure.ts';
import { isTemplate, placeholdersIn } from '../../queries/templates.ts';
import type { Command, ListFile, Reference, Span } from '../../syntax/tree.ts';
import { elementsOf } from '../../values/lists.ts';
import { printable, shorten } from '../../values/render.ts';
import { type Value, asText, firstUnknown, isKnown } from '../../values/value.ts';
import { showValues } from './notation.ts';
import { countOf, preferChoice } from './optional-items.ts';

export interface InlayHint {
  /** Just after the closing brace. */
  readonly offset: number;
  readonly label: string;
}

/** Short values after the outermost references in a span, where they tell the reader something. */
export function inlayHints(snapshot: Snapshot, file: ListFile, span: Span): InlayHint[] {
  if (isTemplate(snapshot, file)) return placeholderHints(snapshot, file, span);
  const hints: InlayHint[] = [];
  const lastShown = new Map<string, number>();
  // The lines just above the span count too, so that a hint does not come and go as the user scrolls.
  const margin = file.source.offsetAt({ line: file.source.positionAt(span.start).line - NEARBY_LINES, character: 0 });
  for (const command of commandsIn(file, { start: margin, end: span.end })) {
    const outermost = outermostReferences(command);
    for (const read of readsOf(snapshot, command)) {
      const label = outermost.has(read.reference) && isWorthShowing(read) && labelOf(snapshot, read.values);
      if (!label) continue;
      const { line } = file.source.positionAt(read.offset);
      const key = `${read.name}=${label}`;
      const isRepeat = line - (lastShown.get(key) ?? -Infinity) <= NEARBY_LINES;
      lastShown.set(key, line);
      const offset = read.offset + read.reference.length;
      if (!isRepeat && !isSetNearby(read, line) && span.start <= offset && offset <= span.end)
        hints.push({ offset, label });
    }
  }
  return hints;
}

/** A value that is written or shown within this many lines above is still in view, and gets no hint. */
const NEARBY_LINES = 3;
const MAX_WIDTH = 30;
const MAX_VALUES = 6;
/** These variables get no hint, since their names say more than their paths would. */
const SELF_EXPLAINING = /^(?:CMAKE_(?:CURRENT_\w+|COMMAND|ROOT)|\w+_(?:SOURCE|BINARY)_DIR)$/;

function placeholderHints(snapshot: Snapshot, file: ListFile, span: Span): InlayHint[] {
  return placeholdersIn(snapshot, file).flatMap(({ name, end, reads }) => {
    const offset = end + Number('@}'.includes(file.source.text[end]));
    const values = span.start <= offset && offset <= span.end ? valuesOf(preferActive(reads)) : [];
    const active = reads.some(({ step }) => !step.inactive);
    const label = values.length > 0 && isWorthShowing({ active, name, values }) && labelOf(snapshot, values);
    return label ? [{ offset, label }] : [];
  });
}

function outermostReferences({ args }: Command): Set<Reference | string> {
  return new Set(args.flatMap(({ template }) => (typeof template === 'string' ? [] : template)));
}

function isWorthShowing({ active, name, values }: Pick<ReadSummary, 'active' | 'name' | 'values'>): boolean {
  return active && values.length <= MAX_VALUES && !SELF_EXPLAINING.test(name) && !values.some(firstUnknown);
}

function labelOf({ root, configuration }: Snapshot, values: readonly Value[]): string | undefined {
  const whole = showValues(values.map(preferChoice));
  const text = abbreviate(abbreviate(whole, configuration.binaryDirectory, '‹build›'), root, '.');
  if (text.length <= MAX_WIDTH) return printable(text) || '""';
  const [value, ...others] = values;
  if (others.length > 0) return undefined;
  const { least, most } = countOf(elementsOf(asText(value)));
  if (least > 1 && least === most) return `${most} items`;
  // The two ends of a long text of several lines, such as PACKAGE_INIT, tell nothing.
  return isKnown(value) && !value?.includes('\n') ? printable(shorten(text, MAX_WIDTH)) : undefined;
}

/** Replaces `folder` by `short` where it begins a path, which may follow a flag such as -I. */
function abbreviate(text: string, folder: string, short: string): string {
  const escaped = folder.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return text.replace(new RegExp(`${PATH_START}${escaped}${FOLDER_END}`, 'g'), short);
}

const PATH_START = String.raw`(?<=(?:^|[\s;,:="'[{])(?:-[A-Za-z]{1,10})?)`;
const FOLDER_END = String.raw`(?=$|[/;\]}›]| \|)`;

/** Whether the value is written out in the one write that reaches the place, a few lines above. */
function isSetNearby({ definitions, values: [value, ...others], command }: ReadSummary, line: number): boolean {
  const [definition] = definitions;
  if (definitions.length !== 1 || others.length > 0 || definition.source !== command.source) return false;
  const distance = line + 1 - lineOf(definition);
  if (distance < 0 || distance > NEARBY_LINES || typeof value !== 'string') return false;
  const written = /^"?\s+([^)]*)\)/.exec(command.source.text.slice(definition.end, command.start))?.[1];
  return written?.replaceAll('"', '').trim().replace(/\s+/g, ';') === value.replace(/\s+/g, ';');
}
