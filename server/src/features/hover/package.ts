/** The hover on find_package(): the file and version that it picks, or where it has looked in vain. */
import { preferActive } from '../../analysis/analysis.ts';
import type { PackageFile, PackageSearch } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Command } from '../../syntax/tree.ts';
import { isWithin } from '../../text/paths.ts';
import { codeSpan, fileLink, lines, paragraphs } from '../markdown.ts';
import { configurationLine, heading } from './parts.ts';

/** A find_package() in a loop may look for dozens of packages. */
const MAX_PACKAGES = 6;
const MAX_PREFIXES = 12;

/** Undefined for any other command, and where the search cannot be predicted. */
export function packageSummary(snapshot: Snapshot, command: Command): string | undefined {
  const searches = preferActive(snapshot.analysis.at(command).filter((event) => event.kind === 'package'));
  // A search that is repeated with a missing package unknown is followed by what it has really found.
  const latest = new Map(searches.map((search) => [`${search.name} ${search.source?.file}`, search]));
  const shown = [...latest.values()].slice(0, MAX_PACKAGES).map((search) => describe(snapshot, search));
  if (shown.length === 0) return undefined;
  const more = latest.size > shown.length ? `and ${latest.size - shown.length} more` : undefined;
  return paragraphs([...shown, more, configurationLine(snapshot)]);
}

function describe(snapshot: Snapshot, { name, found, source, rejected, searched, step }: PackageSearch): string {
  const outcome = found === true ? 'found' : found === false ? 'not found' : 'may be found';
  const version = found !== false && source && knownVersion(source);
  const link = ({ file }: PackageFile): string =>
    fileLink(isWithin(file, snapshot.root) ? file.slice(snapshot.root.length + 1) : file, file, 1);
  const role = /\/Find[^/]*$/.test(source?.file ?? '') ? 'Find module' : 'Config file';
  return paragraphs([
    heading(name, ['package', outcome, version && `version ${version}`, step.inactive && 'inactive']),
    lines([
      source && `${role}: ${link(source)}`,
      ...new Set(
        rejected.map((file) => `Does not suit: ${link(file)}, version ${codeSpan(knownVersion(file) ?? 'unknown')}`),
      ),
      searched && describeSearch(searched),
    ]),
  ]);
}

function knownVersion({ version }: PackageFile): string | undefined {
  return typeof version === 'string' && version !== '' ? version : undefined;
}

function describeSearch({ fileNames, prefixes }: NonNullable<PackageSearch['searched']>): string {
  const names = fileNames.map(codeSpan).join(' or ');
  if (prefixes.length === 0) return `There is no directory in which to look for ${names}`;
  const more = prefixes.length > MAX_PREFIXES ? ` and ${prefixes.length - MAX_PREFIXES} more` : '';
  return `Looked for ${names} below ${prefixes.slice(0, MAX_PREFIXES).map(codeSpan).join(', ')}${more}`;
}
