import { beginsLine, blanksBefore } from '../../syntax/source.ts';
import type { Argument, Command, Source } from '../../syntax/tree.ts';
import type { Edit, Place } from '../finding.ts';
import { placeOf, wholeCommand } from './sites.ts';

export function textAt({ source, start, end }: Place): string {
  return source.text.slice(start, end);
}

export function replace(place: Place, text: string): Edit {
  return { ...place, text };
}

export function insert(source: Source, offset: number, text: string): Edit {
  return { source, start: offset, end: offset, text };
}

/** Adds an argument after another. */
export function insertAfter(command: Command, argument: Argument, text: string): Edit {
  return insert(command.source, placeOf(command, argument).end, ` ${text}`);
}

/** Removes an argument with the blanks before it, and with its line break if it has a line to itself. */
export function removeArgument(command: Command, index: number): Edit {
  const place = placeOf(command, command.args[index]);
  const previousEnd = placeOf(command, command.args[index - 1]).end;
  const onlySpace = command.source.text.slice(previousEnd, place.start).trim() === '';
  return replace({ ...place, start: onlySpace ? previousEnd : place.start }, '');
}

/** Removes a command, and its line if nothing else is there. */
export function removeCommand(command: Command): Edit {
  const { source, start, end } = wholeCommand(command);
  const rest = /^[ \t]*(\r?\n|$)/.exec(source.text.slice(end, nextLineStart(source, end)));
  if (!rest || !beginsLine(source.text, start)) return replace({ source, start, end }, '');
  return replace({ source, start: blanksBefore(source.text, start), end: end + rest[0].length }, '');
}

/** Inserts lines above a command, with the command's indentation and the file's line ends. */
export function linesAbove(command: Command, lines: readonly string[]): Edit {
  return insert(command.source, command.start, lines.map((line) => line + newLineFor(command)).join(''));
}

/** Inserts lines below a command. A comment at the end of the command's line stays there. */
export function linesBelow(command: Command, lines: readonly string[]): Edit {
  const { source, end } = wholeCommand(command);
  const comment = /^[ \t]*#(?!\[=*\[)[^\r\n]*/.exec(source.text.slice(end, nextLineStart(source, end)));
  return insert(source, end + (comment?.[0].length ?? 0), lines.map((line) => newLineFor(command) + line).join(''));
}

/** Puts the command in an if(). */
export function guard(command: Command, condition: string): Edit[] {
  const upper = command.source.text[command.start] !== command.name[0];
  const opener = `${upper ? 'IF' : 'if'}(${condition})${newLineFor(command)}  `;
  return [insert(command.source, command.start, opener), linesBelow(command, [upper ? 'ENDIF()' : 'endif()'])];
}

/** Puts an unquoted argument in quotes. The inner quotes of a legacy `X="a b"` move to its ends. */
export function quoteArgument(command: Command, argument: Argument): Edit {
  const text = argument.text.replace(/(\\[^])|"/g, (_, escape?: string) => escape ?? '');
  return replace(placeOf(command, argument), `"${text}"`);
}

/** The line break (LF or CRLF) that ends the line at this offset, or else the line before it. */
export function lineBreakAt({ text }: Source, offset: number): string {
  const lineEnd = text.indexOf('\n', offset);
  return text[(lineEnd >= 0 ? lineEnd : text.lastIndexOf('\n')) - 1] === '\r' ? '\r\n' : '\n';
}

function newLineFor({ source, start }: Command): string {
  const indentation = beginsLine(source.text, start) ? source.text.slice(blanksBefore(source.text, start), start) : '';
  return lineBreakAt(source, start) + indentation;
}

function nextLineStart({ text }: Source, offset: number): number {
  return text.indexOf('\n', offset) + 1 || text.length;
}
