/** The lines that several kinds of hover share. */
import type { Frame, Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { enclosingCall } from '../../queries/accesses.ts';
import { addTo, memoized } from '../../queries/building.ts';
import {
  type Location,
  commandLocation,
  describeLocation,
  isInFile,
  lineOf,
  sitesOf,
} from '../../queries/locations.ts';
import type { Command, Span } from '../../syntax/tree.ts';
import { codeSpan, escapeText, fileLink } from '../markdown.ts';
import { describeInactivity } from '../values/inactivity.ts';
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
export function links(snapshot: Snapshot, locations: readonly Location[], most = MAX_LINKS): string {
  const count = locations.length > most ? most - 1 : locations.length;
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

const MAX_RESULTS = 6;

/** Inside a function whose calls give different results: a list item for each result, with the calls that give it. */
export function perCallSite<Execution extends { readonly step: Step | undefined }>(
  snapshot: Snapshot,
  executions: readonly Execution[],
  show: (executions: readonly Execution[]) => string,
): string | undefined {
  const calls = groupByCall(snapshot, executions);
  const byResult = new Map<string, Location[]>();
  let listed = 0;
  for (const [site, group] of calls) {
    const result = show(group);
    if (byResult.size === MAX_RESULTS && !byResult.has(result)) break;
    addTo(byResult, result, commandLocation(site));
    listed++;
  }
  if (byResult.size < 2) return undefined;
  const items = [...byResult].map(([result, sites]) => `- ${valueSpan(result)} from ${links(snapshot, sites, 2)}`);
  return [...items, ...(listed < calls.length ? [`- and ${calls.length - listed} more calls`] : [])].join('\n');
}

/** A helper that only one other function calls is told apart by that function's callers. */
function groupByCall<Execution extends { readonly step: Step | undefined }>(
  snapshot: Snapshot,
  executions: readonly Execution[],
): [Command, Execution[]][] {
  const stackOf = memoized((frame: Frame) => (enclosingCall(frame) ? sitesOf(frame) : []));
  const stacks = executions.map(({ step }) => (step ? stackOf(step.frame) : []));
  const depth = stacks[0]?.findIndex((site, level) => stacks.some((stack) => stack[level] !== site)) ?? -1;
  const groups = new Map<Command, Execution[]>();
  executions.forEach((execution, index) => {
    const site: Command | undefined = stacks[index][depth];
    if (site) addTo(groups, site, execution);
  });
  return [...groups].filter(([site]) => isInFile(snapshot, site));
}
