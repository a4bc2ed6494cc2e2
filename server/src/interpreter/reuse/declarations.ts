import type { Declaration } from '../../analysis/events.ts';
import { commandAt } from '../../syntax/locate.ts';
import type { Command } from '../../syntax/tree.ts';
import type { Probes } from '../state/probes.ts';

/**
 * The functions and targets of the last complete run that a run which has stopped early has yet to come to. Completion
 * offers them, since CMake lets code name one that is declared later. Those whose command has been edited are left out.
 */
export function declarationsAhead(
  earlier: readonly Declaration[],
  reached: readonly Declaration[],
  probes: Probes,
): Declaration[] {
  const passed = new Set(reached.map(originOf));
  const isUnchanged = (command: Command): boolean => {
    const { path } = command.source;
    if (!probes.edited.has(path)) return true;
    const file = probes.ask('listFile', path);
    return file !== undefined && 'commands' in file && commandAt(file, command.start) === command;
  };
  return earlier.filter((declaration) => {
    const origin = originOf(declaration);
    return !passed.has(origin) && isUnchanged(origin) && isUnchanged(declaration.step.command);
  });
}

/** The command outside all functions and macros that led to the declaration. */
function originOf({ step }: Declaration): Command {
  let { command, frame } = step;
  while (frame.kind !== 'directory' && frame.kind !== 'include' && frame.site && frame.parent) {
    command = frame.site;
    frame = frame.parent;
  }
  return command;
}
