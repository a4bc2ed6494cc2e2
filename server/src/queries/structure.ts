/** The blocks of a file. Nothing here recurses, since blocks may nest very deep. */
import { countLeading } from '../syntax/source.ts';
import type { Block, Clause, Command, IfBlock, ListFile, Span, Statement } from '../syntax/tree.ts';
import { type Body, bodyOf } from './bodies.ts';

/** The bodies that hold the command, outermost first. */
export function enclosuresOf(file: ListFile, command: Command): Body[] {
  const bodies: Body[] = [];
  for (let body = bodyOf(command, file); body; body = body.parent) bodies.push(body);
  return bodies.reverse();
}

/** Whether a command of the same file stands in the body. */
export function encloses({ block, clause }: Body, { start }: Command): boolean {
  const next = clausesOf(block).find(({ command }) => command.start > clause.command.start)?.command ?? block.end;
  return clause.command.start < start && start < (next?.start ?? Infinity);
}

/** Every block, each before those within it. */
export function blocksIn(statements: readonly Statement[]): (IfBlock | Block)[] {
  const blocks: (IfBlock | Block)[] = [];
  const pending = statements.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === 'command') continue;
    blocks.push(next);
    for (const { body } of clausesOf(next).toReversed()) for (const inner of body.toReversed()) pending.push(inner);
  }
  return blocks;
}

export function clausesOf(block: IfBlock | Block): readonly Clause[] {
  return block.kind === 'if' ? block.clauses : [block];
}

export function openerOf(statement: Statement): Command {
  return statement.kind === 'command' ? statement : clausesOf(statement)[0].command;
}

/** The span of a statement, including its closing command. An unclosed block ends with its last command. */
export function statementSpan(statement: Statement): Span {
  let last = statement;
  while (last.kind !== 'command') {
    const clause = clausesOf(last).at(-1)!;
    last = last.end ?? clause.body.at(-1) ?? clause.command;
  }
  return { start: openerOf(statement).start, end: last.start + last.length };
}

/** The commands that overlap a span. */
export function commandsIn({ commands }: ListFile, span: Span): readonly Command[] {
  return commands.slice(
    countLeading(commands, ({ start, length }) => start + length < span.start),
    countLeading(commands, ({ start }) => start <= span.end),
  );
}

export function isDefinition(block: IfBlock | Block): block is Block & { kind: 'function' | 'macro' } {
  return block.kind === 'function' || block.kind === 'macro';
}

/** The command on one line, as `if(A AND B)`. */
export function commandText(command: Command): string {
  const { source, start, name } = command;
  const written = command.args.map(({ offset, length }) => source.text.slice(start + offset, start + offset + length));
  const gap = (index: number): string =>
    index === 0 || written[index] === ')' || written[index - 1] === '(' ? '' : ' ';
  return `${name}(${written.map((text, index) => gap(index) + text).join('')})`;
}
