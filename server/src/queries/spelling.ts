import { callStack } from '../analysis/analysis.ts';
import type { Read, Write } from '../analysis/events.ts';
import type { Argument, Command } from '../syntax/tree.ts';

export interface Spelling {
  readonly command: Command;
  readonly argument: Argument;
}

/**
 * Where the name of a variable that a command reads or writes is written out: in that command, or in the call that
 * passed the name to a helper. Undefined if the name is computed.
 */
export function spellingOf(access: Read | Write): Spelling | undefined {
  const { step, name } = access;
  if (!step) return undefined;
  const place = access.kind === 'write' ? access.argument : access.place;
  const own = typeof place === 'number' ? step.command.args[place] : undefined;
  if (own && typeof own.template === 'string') return { command: step.command, argument: own };
  for (const { kind, site } of callStack(step.frame)) {
    if (kind === 'directory' || kind === 'include') break;
    const argument = site?.args.find((candidate) => candidate.template === name);
    if (site && argument) return { command: site, argument };
  }
  return undefined;
}
