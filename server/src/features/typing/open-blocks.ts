/** The blocks around a cursor in a half-typed file, where the block that is being written has no end yet. */
import type { Command, ListFile } from '../../syntax/tree.ts';

/** The commands that open the blocks around the offset, outermost first. */
export function openersAt({ commands }: ListFile, offset: number): Command[] {
  const openers: Command[] = [];
  for (const command of commands) {
    if (command.start >= offset) break;
    if (opensBlock(command.name)) openers.push(command);
    else if (command.name.startsWith('end')) {
      const index = openers.findLastIndex(({ name }) => command.name === `end${name}`);
      if (index >= 0) openers.length = index;
    }
  }
  return openers;
}

/** Whether the file opens more blocks of this kind than it closes. The command at `typedAt` is not counted. */
export function lacksCloser({ commands }: ListFile, kind: string, typedAt: number): boolean {
  const count = (wanted: string): number =>
    commands.filter(({ name, start }) => name === wanted && start !== typedAt).length;
  return count(kind) > count(`end${kind}`);
}

export function opensBlock(name: string): boolean {
  return /^(?:if|foreach|while|function|macro|block)$/.test(name);
}

/** For a command that ends a block's body, such as `endif` or `else`, the command that opens that kind of block. */
export function blockEndedBy(name: string): string | undefined {
  if (name === 'else' || name === 'elseif') return 'if';
  return name.startsWith('end') && opensBlock(name.slice(3)) ? name.slice(3) : undefined;
}
