/** The lines that several kinds of hover share. */
import type { Frame, Step } from '../interpreter/events.ts';
import type { Snapshot } from '../project/snapshot.ts';
import { memoized } from '../rules/common/indexes.ts';
import type { Command, Span } from '../syntax/tree.ts';
import { describeInactivity } from './inactivity.ts';
import { type Location, commandLocation, describeLocation, isInFile, lineOf, sitesOf } from './locations.ts';
import { codeSpan, escapeText, fileLink } from './markdown.ts';
import { enclosingCall } from './places.ts';
import { valueSpan } from './value-block.ts';

export interface Hover {
  readonly markdown: string;
  readonly span: Span;
}

export function heading(title: string, traits: readonly (string | false | undefined)[]): string {
  const shown = traits.filter((trait) => typeof trait === 'string').map(escapeText);
  return [`**${escapeText(title) || '""'}**`, ...shown].join(' · ');
}

export function link(snapshot: Snapshot, location: Location): string {
  return fileLink(describeLocation(snapshot, location), location.source.path, lineOf(location));
}

const MAX_LINKS = 4;

/** `a, b and c`, or the first few and how many more. */
export function links(snapshot: Snapshot, locations: readonly Location[]): string {
  const count = locations.length > MAX_LINKS ? MAX_LINKS - 1 : locations.length;
  const parts = locations.slice(0, count).map((location) => link(snapshot, location));
  if (count < locations.length) parts.push(`${locations.length - count} more`);
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts[0];
}

export function inactivityLine(snapshot: Snapshot, step: Step | undefined): string | undefined {
  if (!step?.inactive) return undefined;
  const [before, code, after] = describeInactivity(snapshot, step.inactive);
  const { command, cause } = step.inactive;
  const where = cause !== 'uncalled' && isInFile(snapshot, command) && `(${link(snapshot, commandLocation(command))})`;
  return ['Inactive', before, codeSpan(code), after, where].filter(Boolean).join(' ');
}

export function configurationLine(snapshot: Snapshot): string {
  return `*${escapeText(snapshot.description)}*`;
}

const MAX_CALL_SITES = 6;

/** Inside a function that is called from several places with different results: a list item for each call. */
export function perCallSite<Execution extends { readonly step: Step | undefined }>(
  snapshot: Snapshot,
  executions: readonly Execution[],
  show: (executions: readonly Execution[]) => string,
): string | undefined {
  const bySite = groupByCall(snapshot, executions);
  if (bySite.size < 2) return undefined;
  const items = [...bySite]
    .slice(0, MAX_CALL_SITES)
    .map(([site, group]) => `- ${link(snapshot, commandLocation(site))} ${valueSpan(show(group))}`);
  const more = bySite.size > items.length ? [`- and ${bySite.size - items.length} more calls`] : [];
  return [...items, ...more].join('\n');
}

/** A helper that only one other function calls is told apart by that function's callers. */
function groupByCall<Execution extends { readonly step: Step | undefined }>(
  snapshot: Snapshot,
  executions: readonly Execution[],
): Map<Command, Execution[]> {
  const stackOf = memoized((frame: Frame) => (enclosingCall(frame) ? sitesOf(frame) : []));
  const stacks = executions.map(({ step }) => (step ? stackOf(step.frame) : []));
  const depth = stacks[0]?.findIndex((site, level) => stacks.some((stack) => stack[level] !== site)) ?? -1;
  const groups = new Map<Command, Execution[]>();
  executions.forEach((execution, index) => {
    const site: Command | undefined = stacks[index][depth];
    if (site && !groups.get(site)?.push(execution) && isInFile(snapshot, site)) groups.set(site, [execution]);
  });
  return groups;
}
