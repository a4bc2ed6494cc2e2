/** The blocks of a file. Nothing here recurses, since blocks may nest very deep. */
import { countLeading } from '../syntax/source.ts';
import type { Block, Clause, Command, IfBlock, ListFile, Span, Statement } from '../syntax/tree.ts';

export interface Enclosure {
  readonly block: IfBlock | Block;
  readonly clause: Clause;
}

/** The blocks whose bodies hold the command, outermost first. */
export function enclosuresOf(file: ListFile, { start }: Command): Enclosure[] {
  const enclosures: Enclosure[] = [];
  for (let body = file.body; ;) {
    const block: Statement | undefined = body[countLeading(body, (next) => openerOf(next).start <= start) - 1];
    if (!block || block.kind === 'command' || (block.end && block.end.start <= start)) return enclosures;
    const clause = clausesOf(block).findLast(({ command }) => command.start <= start);
    if (!clause || clause.command.start === start) return enclosures;
    enclosures.push({ block, clause });
    body = clause.body;
  }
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

/** Through the closer, or the last command if there is none. */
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

export function isDefinition(block: IfBlock | Block): block is Block {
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
