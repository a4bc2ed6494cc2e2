import type { Block, Clause, Command, IfBlock, ListFile, Statement } from '../syntax/tree.ts';
import { memoized } from './building.ts';

/** The body of a block, or of one branch of an if(). */
export interface Body {
  readonly clause: Clause;
  readonly block: Block | IfBlock;
  readonly parent: Body | undefined;
  readonly depth: number;
  /** The innermost function() or macro() that is, or contains, this block. */
  readonly definition: Block | undefined;
}

/** The innermost body that contains a command, if any. The if() or foreach() that opens a block is outside its body. */
export function bodyOf(command: Command, file: ListFile): Body | undefined {
  return bodiesIn(file).get(command);
}

const bodiesIn = memoized((file: ListFile) => {
  const bodies = new Map<Command, Body | undefined>();
  const pending: [readonly Statement[], Body | undefined][] = [[file.body, undefined]];
  for (const [statements, parent] of pending) {
    for (const block of statements) {
      if (block.kind === 'command') {
        if (parent) bodies.set(block, parent);
        continue;
      }
      const definition = block.kind === 'function' || block.kind === 'macro' ? block : parent?.definition;
      for (const clause of block.kind === 'if' ? block.clauses : [block]) {
        bodies.set(clause.command, parent);
        pending.push([clause.body, { clause, block, parent, definition, depth: (parent?.depth ?? 0) + 1 }]);
      }
    }
  }
  return bodies;
});
