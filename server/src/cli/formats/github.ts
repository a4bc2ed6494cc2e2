import type { Finding } from '../../rules/index.ts';
import { displayPath, inert, type Terminal } from '../terminal.ts';
import { describePoint, pointOf, rangeOf } from './positions.ts';

/** Workflow commands, which GitHub Actions shows as annotations. */
export function printAnnotations(found: readonly Finding[], terminal: Terminal): void {
  for (const finding of found) {
    const { file, line, column, endLine, endColumn } = rangeOf(finding);
    // GitHub takes columns only for a place within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = { file: inert(displayPath(terminal, file)), line, endLine, ...columns, title: finding.code };
    const head = Object.entries(properties).map(([name, value]) => `${name}=${escape(String(value), /[%:,]/g)}`);
    const notes = finding.related.map(
      ({ source, start, message }) => `${describePoint(terminal, pointOf(source, start))}: ${inert(message)}`,
    );
    const body = escape([inert(finding.message), ...notes].join('\n'), /[%\n]/g);
    terminal.out(`::${LEVELS[finding.severity]} ${head.join(',')}::${body}\n`);
  }
}

const LEVELS = { error: 'error', warning: 'warning', information: 'notice', hint: 'notice' };

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
