import { indentOf, repairNesting, ROLES, type BlockKind, type Repair } from './nesting.ts';
import type { Block, Clause, Command, IfBlock, Span, Statement, SyntaxProblem } from './tree.ts';

export interface Structure {
  readonly body: readonly Statement[];
  readonly errors: readonly SyntaxProblem[];
}

/** Nests commands into blocks, keeping each block and clause of `previous` whose commands are the same. */
export function buildBlocks(commands: readonly Command[], previous: readonly Statement[]): Structure {
  const { earlier } = openGap(previous, { start: 0, end: Infinity });
  const body = new Builder(earlier).buildSound(commands);
  if (body) return { body, errors: [] };
  const repair = repairNesting(commands);
  return { body: new Builder(earlier).buildRepaired(commands, repair), errors: repair.errors };
}

/** A body without the commands of one stretch: the blocks that touch it are taken apart, the others stay whole. */
export interface Gap {
  readonly before: Statement[];
  readonly after: Statement[];
  readonly earlier: Earlier;
}

export function openGap(body: readonly Statement[], { start, end }: Span): Gap {
  const gap: Gap = { before: [], after: [], earlier: { blocks: new Map(), clauses: new Map() } };
  const pending = body.toReversed();
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    const first = openerOf(statement);
    const last = statement.kind === 'command' ? statement : statement.end;
    if (first.start >= end) {
      gap.after.push(statement);
    } else if (last && last.start < start) {
      gap.before.push(statement);
    } else if (statement.kind !== 'command') {
      gap.earlier.blocks.set(first, statement);
      if (last) pending.push(last);
      for (const clause of statement.kind === 'if' ? statement.clauses.toReversed() : [statement]) {
        gap.earlier.clauses.set(clause.command, clause);
        for (let index = clause.body.length - 1; index >= 0; index--) pending.push(clause.body[index]);
        pending.push(clause.command);
      }
    }
  }
  return gap;
}

/** Builds the next version of a file by putting `commands` into the gap. Undefined if the blocks no longer nest. */
export function fillGap({ before, after, earlier }: Gap, commands: readonly Command[]): Structure | undefined {
  const body = new Builder(earlier).buildSound(before.concat(commands, after));
  return body && { body, errors: [] };
}

/** The blocks and clauses of the previous version, by the command that begins each. */
interface Earlier {
  readonly blocks: Map<Command, IfBlock | Block>;
  readonly clauses: Map<Command, Clause>;
}

interface OpenBlock {
  readonly kind: BlockKind;
  readonly opener: Command;
  readonly clauses: Clause[];
  /** The command that begins the clause being read, and where its statements begin. */
  head: Command;
  base: number;
}

class Builder {
  /** The bodies of all open blocks, end to end. */
  private readonly statements: Statement[] = [];
  private readonly open: OpenBlock[] = [];

  constructor(private readonly earlier: Earlier) {}

  /** Nests the statements into blocks. Undefined if their openers and closers do not match. */
  buildSound(pieces: readonly Statement[]): Statement[] | undefined {
    for (const piece of pieces) {
      if (piece.kind !== 'command') this.statements.push(piece);
      else if (!this.add(piece)) return undefined;
    }
    return this.open.length === 0 ? this.statements.slice() : undefined;
  }

  /** A block without a closer ends before the first command that is not indented under it. */
  buildRepaired(commands: readonly Command[], { strays, openers, unclosed }: Repair): Statement[] {
    for (const command of commands) {
      if (strays.has(command)) continue;
      const owner = openers.get(command);
      for (let top = this.open.at(-1); top && top.opener !== owner; top = this.open.at(-1)) {
        if (!owner && (unclosed.get(top.opener) !== top.head || indentOf(command) > indentOf(top.opener))) break;
        this.close(undefined);
      }
      this.add(command);
    }
    while (this.open.length > 0) this.close(undefined);
    return this.statements.slice();
  }

  private add(command: Command): boolean {
    const role = ROLES.get(command.name);
    if (!role) {
      this.statements.push(command);
    } else if (role.part === 'opener') {
      this.open.push({ kind: role.kind, opener: command, clauses: [], head: command, base: this.statements.length });
    } else {
      const top = this.open.at(-1);
      if (top?.kind !== role.kind) return false;
      if (role.part === 'closer') {
        this.close(command);
      } else {
        if (top.head.name === 'else') return false;
        this.endClause(top);
        top.head = command;
      }
    }
    return true;
  }

  private close(end: Command | undefined): void {
    const block = this.open.pop()!;
    const { kind, opener, clauses } = block;
    const old = this.earlier.blocks.get(opener);
    if (kind === 'if') {
      this.endClause(block);
      const same = old?.kind === 'if' && old.end === end && endsWith(clauses, 0, old.clauses);
      this.statements.push(same ? old : { kind, clauses: clauses.slice(), end });
    } else {
      const oldBody = old?.kind === kind ? old.body : undefined;
      const body = this.takeBody(block, oldBody);
      this.statements.push(old && body === oldBody && old.end === end ? old : { kind, command: opener, body, end });
    }
  }

  private endClause(block: OpenBlock): void {
    const old = this.earlier.clauses.get(block.head);
    const body = this.takeBody(block, old?.body);
    block.clauses.push(body === old?.body ? old : { command: block.head, body });
  }

  private takeBody({ base }: OpenBlock, old: readonly Statement[] | undefined): readonly Statement[] {
    const body = old && endsWith(this.statements, base, old) ? old : this.statements.slice(base);
    while (this.statements.length > base) this.statements.pop();
    return body;
  }
}

function endsWith<T>(items: readonly T[], from: number, tail: readonly T[]): boolean {
  return items.length - from === tail.length && tail.every((item, index) => item === items[from + index]);
}

export function openerOf(statement: Statement): Command {
  if (statement.kind === 'command') return statement;
  return statement.kind === 'if' ? statement.clauses[0].command : statement.command;
}
