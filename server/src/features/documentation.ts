import { isCMakeCommand } from '../reference/commands.ts';
import { isCMakeVariable } from '../reference/variables.ts';
import type { Snapshot } from '../project/snapshot.ts';
import { commandAt, commandNameSpan } from '../syntax/locate.ts';
import type { ListFile, Namespace, Span } from '../syntax/tree.ts';

export interface Documentation {
  readonly markdown: string;
  readonly span: Span;
}

/** For the command, keyword, property, module or policy at a cursor. */
export function documentationAt(_snapshot: Snapshot, file: ListFile, offset: number): Documentation | undefined {
  const command = commandAt(file, offset);
  if (!command || offset > commandNameSpan(command).end || !isCMakeCommand(command.name)) return undefined;
  return { markdown: `\`${command.name}\` · CMake command`, span: commandNameSpan(command) };
}

/** A few lines of Markdown without a fenced block, to go below a variable's value. */
export function variableDocumentation(_snapshot: Snapshot, name: string, namespace: Namespace): string | undefined {
  return namespace !== 'environment' && isCMakeVariable(name) ? 'CMake variable' : undefined;
}
