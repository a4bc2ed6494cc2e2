import type { Source, Span } from '../../syntax/tree.ts';
import { displayPath, inert, type Terminal } from '../terminal.ts';

/** Lines and columns count from 1, columns in UTF-16 code units. */
export interface Point {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function pointOf(source: Source, offset: number): Point {
  const { line, character } = source.positionAt(offset);
  return { file: source.path, line: line + 1, column: character + 1 };
}

export function fileAndLine(location: (Span & { source: Source }) | undefined): { file?: string; line?: number } {
  if (!location) return {};
  const { file, line } = pointOf(location.source, location.start);
  return { file, line };
}

export function rangeOf({
  source,
  start,
  end,
}: Span & { source: Source }): Point & { endLine: number; endColumn: number } {
  const last = pointOf(source, end);
  return { ...pointOf(source, start), endLine: last.line, endColumn: last.column };
}

/** `net/tls.cmake:4:1`, as compilers write it. */
export function describePoint(terminal: Terminal, { file, line, column }: Point): string {
  return `${inert(displayPath(terminal, file))}:${line}:${column}`;
}
