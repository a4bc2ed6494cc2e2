import { callStack } from '../../analysis/analysis.ts';
import type { Read, Step, Write } from '../../analysis/events.ts';
import { shorten } from '../../project/files/host-paths.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { spellingOf } from '../../queries/spelling.ts';
import { argumentSpan, commandNameSpan, commandSpan, referenceSpan } from '../../syntax/locate.ts';
import type { Argument, Command } from '../../syntax/tree.ts';
import { renderInline } from '../../values/render.ts';
import type { Value } from '../../values/value.ts';
import type { Place, Related } from '../finding.ts';

export function wholeCommand(command: Command): Place {
  return { source: command.source, ...commandSpan(command) };
}

/** The place of an argument, or of the command's name if none is given. */
export function placeOf(command: Command, argument?: Argument): Place {
  return { source: command.source, ...(argument ? argumentSpan(command, argument) : commandNameSpan(command)) };
}

export function placeOfRead({ step: { command }, place }: Read): Place {
  if (typeof place === 'object') return { source: command.source, ...referenceSpan(command, place) };
  return placeOf(command, place === undefined ? undefined : command.args[place]);
}

/** In the project's files: where the variable's name is spelled, or else the command that leads to the write. */
export function siteOfWrite(write: Write, snapshot: Snapshot): { command: Command; argument?: Argument } | undefined {
  const spelling = spellingOf(write);
  if (spelling && isInProject(spelling.command, snapshot)) return spelling;
  const command = write.step && ownCommandOf(write.step, snapshot);
  if (!command) return undefined;
  const named = command === write.step.command && write.argument !== undefined;
  return { command, argument: named ? command.args[write.argument] : undefined };
}

export function relatedWrite(write: Write, snapshot: Snapshot, message: string): Related | undefined {
  const site = siteOfWrite(write, snapshot);
  return site && { ...placeOf(site.command, site.argument), message };
}

/** The step's command, or the project's own that called into CMake's modules to get there. */
export function ownCommandOf({ command, frame }: Step, snapshot: Snapshot): Command | undefined {
  if (isInProject(command, snapshot)) return command;
  return callStack(frame).find(({ site }) => site && isInProject(site, snapshot))?.site;
}

/** Code that the run evaluates or generates is the project's too, but there is no file to show it in. */
export function isInProject({ source }: Command, snapshot: Snapshot): boolean {
  return snapshot.isOwn(source.path) && snapshot.file(source.path)?.source === source;
}

/** For a message that is shown at `from`: "line 12", or "net/tls.cmake:4". */
export function lineOf({ source, start }: Place | Command, from: Place | Command, { root }: Snapshot): string {
  const line = source.positionAt(start).line + 1;
  if (source.path === from.source.path) return `line ${line}`;
  return `${shorten(source.path, root)}:${line}`;
}

/** A message is one line in a list of problems. */
const MAX_QUOTED = 60;

/** A value for a message. */
export function quote(value: Value): string {
  const text = renderInline(value);
  if (value === null) return text;
  const characters = [...text.slice(0, 2 * MAX_QUOTED + 1).replace(/\s*[\r\n]\s*/g, ' ')];
  return `"${characters.slice(0, MAX_QUOTED).join('')}${characters.length > MAX_QUOTED ? '…' : ''}"`;
}
