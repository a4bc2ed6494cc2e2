/** Functions and macros. They are global and their names ignore case, so one name is one command. */
import { preferActive } from '../../analysis/analysis.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { isHeader } from '../../queries/accesses.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import { callablesNamed } from '../../queries/definitions.ts';
import { type Location, argumentLocation, commandLocation, isInFile, stepLocation } from '../../queries/locations.ts';
import { ownFiles } from '../../queries/own-files.ts';
import { blocksIn, isDefinition } from '../../queries/structure.ts';
import { isCMakeCommand } from '../../reference/commands.ts';
import { locate } from '../../syntax/locate.ts';
import type { Block, Command, ListFile, Span } from '../../syntax/tree.ts';
import type { Obstacle, Occurrence, Occurrences } from './occurrences.ts';

export interface CallableMention {
  readonly name: string;
  readonly span: Span;
  /** For a call, the definitions that it runs. For any other mention, all definitions of the name. Never empty. */
  readonly blocks: readonly Block[];
}

export function callableAt(snapshot: Snapshot, file: ListFile, offset: number): CallableMention | undefined {
  const located = locate(file, offset);
  if (!located) return undefined;
  const { command, argument, argumentIndex } = located;
  if (argument && !namesCommand(command, argumentIndex)) return undefined;
  const { start, end } = argumentLocation(command, argument);
  if (offset > end + 1 || (!argument && offset > end)) return undefined;
  const name = file.source.text.slice(start, end);
  const own =
    argument && isHeader(command)
      ? blocksIn(file.body)
          .filter(isDefinition)
          .filter((block) => block.command === command)
      : [];
  const blocks = own.length > 0 ? own : argument ? blocksNamed(snapshot, name) : calleesOf(snapshot, command);
  return blocks.length > 0 ? { name, span: { start, end }, blocks } : undefined;
}

/** The definitions that a command runs. If it never ran, all definitions of its name. */
export function calleesOf(snapshot: Snapshot, command: Command): Block[] {
  const entered = preferActive(snapshot.analysis.at(command).filter((event) => event.kind === 'entry'))
    // A variable_watch() callback is entered from whichever command touches the variable.
    .filter(
      ({ frame }) =>
        frame.name.toLowerCase() === command.name.replace(/^_+/, '') || frame.name.toLowerCase() === command.name,
    )
    .flatMap(({ frame }) => frame.definition ?? []);
  if (entered.length > 0) return [...new Set(entered)];
  return isCMakeCommand(command.name) ? [] : blocksNamed(snapshot, command.name);
}

/** The location of the name in a function() or macro() command. */
export function headerLocation({ command }: Block): Location {
  return argumentLocation(command, command.args[0]);
}

export function callableOccurrences(snapshot: Snapshot, name: string): Occurrences {
  const lower = name.toLowerCase();
  const occurrences: Occurrence[] = [];
  for (const command of ownFiles(snapshot).flatMap((file) => file.commands)) {
    if (command.name === lower) occurrences.push({ ...commandLocation(command), role: 'read' });
    command.args.forEach((argument, index) => {
      if (argument.text.length !== lower.length || argument.text.toLowerCase() !== lower) return;
      const role = isHeader(command) ? 'declaration' : 'read';
      if (namesCommand(command, index)) occurrences.push({ ...argumentLocation(command, argument), role });
    });
  }
  return {
    occurrences,
    get obstacle() {
      return obstacleTo(snapshot, name);
    },
  };
}

function blocksNamed(snapshot: Snapshot, name: string): Block[] {
  return [...new Set(callablesNamed(snapshot, name).map(({ block }) => block))];
}

function namesCommand({ name, args }: Command, index: number): boolean {
  const before = args[index - 1]?.text;
  if (/^(?:end)?(?:function|macro)$/.test(name)) return index === 0;
  if (/^(?:(?:else|end)?if|else|(?:end)?while)$/.test(name)) return before === 'COMMAND';
  if (name === 'cmake_language') return before === 'CALL' || before === 'SET_DEPENDENCY_PROVIDER';
  return name === 'variable_watch' && index === 1;
}

function obstacleTo(snapshot: Snapshot, name: string): Obstacle | undefined {
  const lower = name.toLowerCase();
  if (isCMakeCommand(lower)) return { reason: "it replaces one of CMake's own commands" };
  const definitions = eventsNamed(snapshot, 'definition', name);
  if (definitions.length === 0)
    return {
      reason: callablesNamed(snapshot, name).length > 0 ? 'it is not defined in this build' : 'its name is computed',
    };
  for (const { step } of definitions) {
    const location = stepLocation(snapshot, step);
    if (!snapshot.isOwn(step.command.source.path)) return { reason: 'it is defined outside the project', location };
    if (!isInFile(snapshot, step.command)) return { reason: 'it is defined in generated code', location };
  }
  for (const step of snapshot.analysis.all('step')) {
    const { command, values } = step;
    const isComputed = (index: number): boolean =>
      typeof command.args[index].template !== 'string' && namesCommand(command, index);
    const reason =
      (command.name === `_${lower}` && definitions.length > 1 && `its earlier definition is called as _${name}`) ||
      (values.some((value, index) => typeof value === 'string' && value.toLowerCase() === lower && isComputed(index)) &&
        'its name is computed');
    if (reason) return { reason, location: stepLocation(snapshot, step) };
  }
  for (const path of snapshot.analysis.files().keys()) {
    const call = snapshot.isOwn(path)
      ? undefined
      : snapshot.file(path)?.commands.find((command) => command.name === lower);
    if (call) return { reason: 'code outside the project calls it', location: commandLocation(call) };
  }
  return undefined;
}
