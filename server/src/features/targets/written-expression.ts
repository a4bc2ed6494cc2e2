/** Finds the generator expression at a cursor, and what it is once its variables are expanded. */
import type { Read, Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { argumentTextSpan, referenceSpan } from '../../syntax/locate.ts';
import type { Command, Reference, Span } from '../../syntax/tree.ts';
import { type Text, asText, concat, unknown } from '../../values/value.ts';

/** The innermost expression around the offset. One that holds a list may stretch over several arguments. */
export function expressionAround(command: Command, offset: number): Span | undefined {
  const open: number[] = [];
  for (const piece of piecesOf(command)) {
    for (const mark of piece.reference ? [] : command.source.text.slice(piece.start, piece.end).matchAll(/\$<|>/g)) {
      const at = piece.start + mark.index;
      const start = mark[0] === '>' ? open.pop() : void open.push(at);
      if (start !== undefined && start <= offset && offset <= at) return { start, end: at + 1 };
    }
  }
  return undefined;
}

/** The text of the span in one execution of the command. Arguments are joined with semicolons, as a property joins them. */
export function expandedText({ analysis }: Snapshot, step: Step, span: Span): Text {
  const { command } = step;
  const reads = analysis.at(command).filter((event): event is Read => event.kind === 'read' && event.step === step);
  const pieces = piecesOf(command).filter(({ start, end }) => end > span.start && start < span.end);
  return concat(
    pieces.flatMap(({ start, end, reference, argument }, index): Text[] => {
      const separator = index > 0 && pieces[index - 1].argument !== argument ? ';' : '';
      const written = command.source.text.slice(Math.max(start, span.start), Math.min(end, span.end));
      if (!reference)
        return [
          separator,
          command.args[argument].delimiter === 'bracket' ? written : written.replace(/\\([^\w;])/g, '$1'),
        ];
      const read = reads.find(({ place }) => place === reference);
      return [separator, read ? asText(read.value) : unknown(written)];
    }),
  );
}

interface Piece extends Span {
  readonly argument: number;
  /** Undefined for plain text. */
  readonly reference?: Reference;
}

function piecesOf(command: Command): Piece[] {
  return command.args.flatMap((written, argument) => {
    const { start, end } = argumentTextSpan(command, written);
    const pieces: Piece[] = [];
    for (const reference of typeof written.template === 'string' ? [] : written.template) {
      if (typeof reference === 'string') continue;
      const span = referenceSpan(command, reference);
      pieces.push({ start: pieces.at(-1)?.end ?? start, end: span.start, argument }, { ...span, argument, reference });
    }
    return [...pieces, { start: pieces.at(-1)?.end ?? start, end, argument }];
  });
}
