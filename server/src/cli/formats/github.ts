import type { Finding } from '../../rules/index.ts';
import { displayPath, inert, type Terminal } from '../terminal.ts';
import { describePoint, pointOf, rangeOf } from './positions.ts';

/** Workflow commands, which GitHub Actions shows as annotations. */
export function printAnnotations(found: readonly Finding[], terminal: Terminal): void {
  const levels = found.map(({ severity }) => LEVELS[severity]);
  const overflows = Object.values(LEVELS).some((kind) => levels.filter((level) => level === kind).length > MAX_SHOWN);
  if (overflows) {
    const text = `GitHub shows only ${MAX_SHOWN} annotations of each kind. The log of this step has all ${found.length} findings.`;
    terminal.out(`::notice title=cmake-lens::${text}\n`);
  }
  for (const finding of found) {
    const { file, line, column, endLine, endColumn } = rangeOf(finding);
    // GitHub takes columns only for a place within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = { file: inert(displayPath(terminal, file)), line, endLine, ...columns, title: finding.code };
    const head = Object.entries(properties).map(([name, value]) => `${name}=${escape(String(value), /[%:,]/g)}`);
    const notes = finding.related.map(
      ({ source, start, message }) => `${describePoint(terminal, pointOf(source, start))}: ${inert(message)}`,
    );
    // The log shows an annotation's message without its place.
    const place = overflows ? `${describePoint(terminal, pointOf(finding.source, finding.start))}: ` : '';
    const body = escape([place + inert(finding.message), ...notes].join('\n'), /[%\n]/g);
    terminal.out(`::${LEVELS[finding.severity]} ${head.join(',')}::${body}\n`);
  }
}

/** GitHub's limit for each level in one step. */
const MAX_SHOWN = 10;

const LEVELS = { error: 'error', warning: 'warning', information: 'notice', hint: 'notice' };

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
