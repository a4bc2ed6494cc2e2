import { blanksBefore } from './source.ts';
import type { Block, Command, IfBlock, SyntaxProblem } from './tree.ts';

export type BlockKind = IfBlock['kind'] | Block['kind'];

export interface Role {
  readonly kind: BlockKind;
  readonly part: 'opener' | 'clause' | 'closer';
}

export const ROLES: ReadonlyMap<string, Role> = new Map<string, Role>([
  ...(['if', 'foreach', 'while', 'function', 'macro', 'block'] as const).flatMap((kind): [string, Role][] => [
    [kind, { kind, part: 'opener' }],
    [`end${kind}`, { kind, part: 'closer' }],
  ]),
  ['elseif', { kind: 'if', part: 'clause' }],
  ['else', { kind: 'if', part: 'clause' }],
]);

/** How to read a file whose blocks do not nest. */
export interface Repair {
  /** Clauses and closers that belong to no block. */
  readonly strays: ReadonlySet<Command>;
  /** The opener of each clause and closer that belongs to a block. */
  readonly openers: ReadonlyMap<Command, Command>;
  /** For each opener without a closer, the command that begins its last clause. */
  readonly unclosed: ReadonlyMap<Command, Command>;
  readonly errors: readonly SyntaxProblem[];
}

/**
 * Pairs openers with closers. Indentation decides only for a kind of block whose openers and closers differ in
 * number, so that sound code with odd indentation is left alone.
 */
export function repairNesting(commands: readonly Command[]): Repair {
  const matcher = new Matcher(commands);
  for (const command of commands) matcher.add(command);
  matcher.abandonAbove(undefined);
  return matcher;
}

export function indentOf({ source, start }: Command): number {
  return start - blanksBefore(source.text, start);
}

interface OpenBlock {
  readonly kind: BlockKind;
  readonly opener: Command;
  readonly indent: number;
  lastClause: Command;
}

/** The open blocks of one kind, innermost last. */
class OpenBlocks {
  readonly open: OpenBlock[] = [];
  readonly byIndent: OpenBlock[][] = [];
  /** The number of openers minus the number of closers, not counting those already marked as unclosed or stray. */
  surplus = 0;
}

class Matcher implements Repair {
  readonly strays = new Set<Command>();
  readonly openers = new Map<Command, Command>();
  readonly unclosed = new Map<Command, Command>();
  readonly errors: SyntaxProblem[] = [];
  private readonly open: OpenBlock[] = [];
  private readonly families = new Map<BlockKind, OpenBlocks>();

  constructor(commands: readonly Command[]) {
    for (const { name } of commands) {
      const role = ROLES.get(name);
      if (role && role.part !== 'clause') this.family(role.kind).surplus += role.part === 'opener' ? 1 : -1;
    }
  }

  add(command: Command): void {
    const role = ROLES.get(command.name);
    if (!role) return;
    const family = this.family(role.kind);
    const indent = indentOf(command);
    if (role.part === 'opener') {
      const block = { kind: role.kind, opener: command, indent, lastClause: command };
      for (const stack of [this.open, family.open, (family.byIndent[indent] ??= [])]) stack.push(block);
      return;
    }
    const block = this.findBlock(family, indent);
    if (!block) {
      this.reject(command, `This ${command.name}() has no ${role.kind}() to belong to.`);
      if (role.part === 'closer') family.surplus++;
    } else if (role.part === 'clause' && block.lastClause.name === 'else') {
      this.reject(command, `This ${command.name}() comes after the else() of its if().`);
    } else {
      this.abandonAbove(block);
      this.openers.set(command, block.opener);
      if (role.part === 'closer') this.pop();
      else block.lastClause = command;
    }
  }

  abandonAbove(block: OpenBlock | undefined): void {
    while (this.open.at(-1) !== block) {
      const { kind, opener, lastClause } = this.pop();
      this.family(kind).surplus--;
      this.unclosed.set(opener, lastClause);
      this.report(opener, `This ${kind}() has no end${kind}().`);
    }
  }

  private findBlock(family: OpenBlocks, indent: number): OpenBlock | undefined {
    const nearest = family.open.at(-1);
    if (!nearest || nearest.indent === indent) return nearest;
    if (family.surplus > 0 && indent < nearest.indent) return family.byIndent[indent]?.at(-1) ?? nearest;
    if (family.surplus < 0 && (indent > nearest.indent || nearest !== this.open.at(-1))) return undefined;
    return nearest;
  }

  private pop(): OpenBlock {
    const block = this.open.pop()!;
    const family = this.family(block.kind);
    family.open.pop();
    family.byIndent[block.indent].pop();
    return block;
  }

  private family(kind: BlockKind): OpenBlocks {
    let family = this.families.get(kind);
    if (!family) this.families.set(kind, (family = new OpenBlocks()));
    return family;
  }

  private reject(command: Command, message: string): void {
    this.strays.add(command);
    this.report(command, message);
  }

  private report({ start, name }: Command, message: string): void {
    this.errors.push({ start, end: start + name.length, message });
  }
}
