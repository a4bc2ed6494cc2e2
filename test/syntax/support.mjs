import fc from 'fast-check';
import { parser } from '../support/parser.mjs';

export const PATH = '/project/CMakeLists.txt';

export const parse = (text) => parser.parse(PATH, text);

export const textOf = ({ source }, { start, end }) => source.text.slice(start, end);

/** Each error as the text under it and its message. */
export const errorsOf = (file) => file.errors.map((error) => [textOf(file, error), error.message]);

/** Nesting on one line, such as `if[a] else[b] endif`. A broken command has a `!`, a missing closer is `?`. */
export function outline(body) {
  const clause = ({ command, body }) => `${outline([command])}[${outline(body)}]`;
  const statement = (piece) => {
    if (piece.kind === 'command') return piece.name + (piece.broken ? '!' : '');
    return [...(piece.clauses ?? [piece]).map(clause), piece.end?.name ?? '?'].join(' ');
  };
  return body.map(statement).join(' ');
}

/** Everything that a parse says, free of object identity. */
export function summarise(file) {
  const commands = file.commands.map(({ name, start, length, args, broken }) => ({
    name,
    start,
    length,
    args,
    broken,
  }));
  const starts = (piece) =>
    piece.kind === 'command'
      ? piece.start
      : [(piece.clauses ?? [piece]).map(({ command, body }) => [command.start, body.map(starts)]), piece.end?.start];
  return { commands, body: file.body.map(starts), comments: file.comments, errors: file.errors };
}

/** The pieces that the lexer tells apart, to be run together at random. */
// prettier-ignore
export const fragments = fc.constantFrom(
  'a', 'B1', 'set', 'AND', ' ', ' ', '\t', '\n', '\n', '\r\n', '\r', '(', ')', '"', '"', '\\', '#', '=', ';', '$', '$(', '$(V)',
  '${', '}', '${v}', '$ENV{', '[', ']', '[[', ']]', '[=[', ']=]', '#[[', 'é', '😀', '\uFEFF', '"x y"', '\\"', '\\\n',
);

export const soupOf = (pieces, maxLength) => fc.array(pieces, { maxLength, size: 'max' }).map((all) => all.join(''));
