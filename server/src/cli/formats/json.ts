import type { Finding } from '../../rules/index.ts';
import { inertJson, type Terminal } from '../terminal.ts';
import { rangeOf } from './positions.ts';

export function printJson(found: readonly Finding[], terminal: Terminal): void {
  const diagnostics = found.map((finding) => {
    const { code, message, severity } = finding;
    return { ...rangeOf(finding), code, message, severity };
  });
  printJsonList(terminal, 'diagnostics', diagnostics);
}

/** `{ "version": 1, key: [...] }` with one item a line, written as the items come. */
export function printJsonList(terminal: Terminal, key: string, items: Iterable<unknown>): void {
  terminal.out(`{"version":1,"${key}":[`);
  let separator = '\n';
  for (const item of items) {
    terminal.out(separator + inertJson(item));
    separator = ',\n';
  }
  terminal.out('\n]}\n');
}
