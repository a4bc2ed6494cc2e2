import { version } from '../../../../package.json';
import { isWithin } from '../../project/files/host-paths.ts';
import { uriOfPath } from '../../project/files/uris.ts';
import { type Finding, type Place, RULES, documentationOf } from '../../rules/index.ts';
import { childOf } from '../../text/paths.ts';
import { printable } from '../../values/render.ts';
import { type Terminal, inertJson } from '../terminal.ts';
import { rangeOf } from './positions.ts';

/** SARIF 2.1.0. Paths count from the working directory, which code scanning takes for the repository's root. */
export function printSarif(found: readonly Finding[], terminal: Terminal): void {
  const base = uriOfPath(childOf(terminal.workingDirectory, ''));
  const locationOf = (place: Place): object => {
    const { file, line, column, endLine, endColumn } = rangeOf(place);
    const uri = uriOfPath(file);
    const below = isWithin(file, terminal.workingDirectory);
    const artifactLocation = below ? { uri: uri.slice(base.length), uriBaseId: BASE_ID } : { uri };
    return {
      physicalLocation: { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } },
    };
  };
  const rules = RULES.map(({ code, summary, severity }) => ({
    id: code,
    shortDescription: messageOf(summary),
    fullDescription: messageOf(summary),
    help: messageOf(`${summary} See ${documentationOf(code)} in the cmake-lens package.`),
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  const results = found.map((finding) => ({
    ruleId: finding.code,
    ruleIndex: rules.findIndex(({ id }) => id === finding.code),
    level: LEVELS[finding.severity],
    message: messageOf(finding.message),
    locations: [locationOf(finding)],
    relatedLocations: finding.related.map((place, id) => ({
      id,
      ...locationOf(place),
      message: messageOf(place.message),
    })),
  }));
  const run = {
    tool: { driver: { name: 'cmake-lens', version, rules } },
    originalUriBaseIds: { [BASE_ID]: { uri: base } },
    columnKind: 'utf16CodeUnits',
    results,
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  terminal.out(`${inertJson(log, 2)}\n`);
}

const BASE_ID = '%SRCROOT%';
const LEVELS = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };

/** Even in a plain message, SARIF reads `{0}` as a placeholder and `[text](target)` as a link. */
function messageOf(message: string): { text: string } {
  const text = printable(message).replace(/[{}]/g, '$&$&');
  return { text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&').replaceAll('](', '] (') : text };
}
