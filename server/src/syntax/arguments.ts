import { countLeading } from './source.ts';
import { type ParsedTemplate, parseDisplacedTemplate, parseTemplate } from './template.ts';
import type { Argument } from './tree.ts';

/** Parses an argument, given its text as written and its offset in the command. */
export type ArgumentReader = (written: string, offset: number) => Argument;

export const readUnquoted: ArgumentReader = (written, offset) =>
  toArgument('unquoted', written, offset, written, parseTemplate(written, offset));

export const readQuoted: ArgumentReader = (written, offset) => readQuotation(written, offset, written.slice(1, -1));

export const readUnclosedQuoted: ArgumentReader = (written, offset) => readQuotation(written, offset, written.slice(1));

export const readBracket: ArgumentReader = (written, offset) => {
  const delimiter = written.indexOf('[', 1) + 1;
  const text = written.slice(delimiter, -delimiter).replaceAll('\r\n', '\n').replace(/^\n/, '');
  return toArgument('bracket', written, offset, text, { template: text });
};

export const readUnclosedBracket: ArgumentReader = (written, offset) => {
  const text = written.slice(written.indexOf('[', 1) + 1);
  return toArgument('bracket', written, offset, text, { template: text });
};

function toArgument(
  delimiter: Argument['delimiter'],
  written: string,
  offset: number,
  text: string,
  { template, error }: ParsedTemplate,
): Argument {
  return { delimiter, offset, length: written.length, text, template, error };
}

/** CMake drops line continuations and the CR of CRLF before it looks for references. */
function readQuotation(written: string, offset: number, content: string): Argument {
  if (!content.includes('\r\n') && !content.includes('\\\n')) {
    return toArgument('quoted', written, offset, content, parseTemplate(content, offset + 1));
  }
  const gaps: { index: number; dropped: number }[] = [];
  let dropped = 0;
  const text = content.replace(/\\\r?\n|\r(?=\n)|(\\[^])/g, (match, escape: string | undefined, at: number) => {
    if (escape !== undefined) return escape;
    gaps.push({ index: at - dropped, dropped: (dropped += match.length) });
    return '';
  });
  const place = (index: number): number =>
    offset + 1 + index + (gaps[countLeading(gaps, (gap) => gap.index <= index) - 1]?.dropped ?? 0);
  return toArgument('quoted', written, offset, text, parseDisplacedTemplate(text, place));
}
