/** The documentation of a function or macro. The comment above it is shown as text, whatever it holds. */
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Callable } from '../../queries/definitions.ts';
import { commandLocation, isInFile } from '../../queries/locations.ts';
import { dedent } from '../../reference/rst.ts';
import { commentText, commentsAbove } from '../../syntax/locate.ts';
import { link } from '../hover/parts.ts';
import { escapeText, fenced, paragraphs } from '../markdown.ts';
import { usageOf } from '../signature/definitions.ts';

export function definitionArticle(snapshot: Snapshot, definition: Callable): string {
  const { kind, command } = definition.block;
  const place = isInFile(snapshot, command) ? link(snapshot, commandLocation(command)) : undefined;
  return paragraphs([
    fenced(wrapped(usageOf(snapshot, definition).signature), 'cmake'),
    commentOn(snapshot, definition),
    place && `${kind === 'macro' ? 'Macro' : 'Function'} defined at ${place}`,
  ]);
}

export function commentOn(snapshot: Snapshot, { block: { command } }: Callable): string {
  const file = snapshot.file(command.source.path);
  if (!file || file.source !== command.source) return '';
  const written = commentsAbove(file, command).flatMap((comment) => commentText(file, comment).split('\n'));
  const lines = dedent(written.map((line) => line.trimEnd()).filter((line) => !DECORATION.test(line)));
  const whole = lines
    .join('\n')
    .replace(/^\n+|(?<=\n\n)\n+/g, '')
    .trimEnd();
  const text = whole.length > MAX_COMMENT ? `${whole.slice(0, MAX_COMMENT)}…` : whole;
  if (LAYOUT.test(text)) return fenced(text);
  return paragraphs(text.split('\n\n').map(escapeText));
}

const MAX_COMMENT = 4000;
const WIDTH = 72;
const DECORATION = /^\s*([-=#*~_+]{3,}$|#$|\.rst:$|cmake-lens:)/;
/** Detects a comment with indentation, columns, bullets or labels, which would be lost if its lines were joined. */
const LAYOUT = /^([ \t]+\S|[-*@\\]|\d+[.)] |\S+ ?[:-]( |$))|\S {3,}\S/m;

function wrapped(signature: string): string {
  return signature.length > WIDTH ? signature.replace(/(?: |(?<=\())(?=\[)/g, '\n  ') : signature;
}
