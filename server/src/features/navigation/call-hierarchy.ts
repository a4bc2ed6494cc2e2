import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { bodyOf } from '../../queries/bodies.ts';
import { addTo } from '../../queries/building.ts';
import { isInFile } from '../../queries/locations.ts';
import { ownFiles } from '../../queries/own-files.ts';
import { commandsIn, statementSpan } from '../../queries/structure.ts';
import type { Block, Command, ListFile, Source } from '../../syntax/tree.ts';
import { calleesOf } from './callables.ts';

/** A function or a macro, or a file for the commands that are in neither. */
export type Caller = Block | Source;

/** The calls of a function or macro in the project's files, by caller. */
export function incomingCalls(snapshot: Snapshot, callee: Block): Map<Caller, Command[]> {
  const calls = new Map<Caller, Command[]>();
  // A command that is defined again stays callable with an underscore before its name.
  const name = callee.command.args.at(0)?.text.toLowerCase().replace(/^_+/, '');
  for (const file of ownFiles(snapshot)) {
    for (const command of file.commands) {
      if (command.name.replace(/^_+/, '') !== name) continue;
      if (calleesOf(snapshot, command).includes(callee)) addTo(calls, callerOf(file, command), command);
    }
  }
  return calls;
}

/** The calls that a caller in `file` makes itself, by callee. */
export function outgoingCalls(snapshot: Snapshot, file: ListFile, caller: Caller): Map<Block, Command[]> {
  const calls = new Map<Block, Command[]>();
  for (const command of 'kind' in caller ? commandsIn(file, statementSpan(caller)) : file.commands) {
    const callees = calleesOf(snapshot, command).filter((callee) => isInFile(snapshot, callee.command));
    if (callees.length > 0 && callerOf(file, command) === caller)
      for (const callee of callees) addTo(calls, callee, command);
  }
  return calls;
}

function callerOf(file: ListFile, command: Command): Caller {
  return bodyOf(command, file)?.definition ?? file.source;
}
