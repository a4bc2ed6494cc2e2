import { callStack } from '../../analysis/analysis.ts';
import type { Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { isCMakeVariable } from '../../reference/variables.ts';
import { argumentTextSpan } from '../../syntax/locate.ts';
import type { Argument, Command } from '../../syntax/tree.ts';
import { collapse, directoryOf } from '../../text/paths.ts';
import { isFilled } from '../../values/value.ts';
import type { Fix, Place } from '../finding.ts';
import { replace } from './edits.ts';
import { isWithin } from './flow.ts';
import { executionsOf, writesByName } from './indexes.ts';

export interface BareName {
  readonly place: Place;
  /** The reference that was probably meant, such as `${NAME}`. */
  readonly reference: string;
  readonly fix: Fix;
}

/** A variable's name at the start of a path, as in `PROJECT_SOURCE_DIR/src`, `$NAME` or `{NAME}`, that no file has. */
export function bareNameIn(command: Command, argument: Argument, snapshot: Snapshot): BareName | undefined {
  const [written, name] = /^(?!\$\{)\$?\{?(\w+)\}?(?=\/|$)/.exec(argument.text) ?? [];
  if (!written || argument.delimiter === 'bracket') return undefined;
  // In lower case, `src` and `bin` are as likely to be directories yet to be made.
  if (written === name && !name.includes('_') && name !== name.toUpperCase()) return undefined;
  const step = executionsOf(command, snapshot).at(0)?.step;
  if (!step || !holdsValue(name, step, snapshot) || isFileName(written, step, snapshot)) return undefined;
  const { start } = argumentTextSpan(command, argument);
  const [place, reference] = [{ source: command.source, start, end: start + written.length }, `\${${name}}`];
  return { place, reference, fix: { title: `Change to ${reference}`, edits: [replace(place, reference)], safe: true } };
}

/** CMAKE_CURRENT_SOURCE_DIR at the step, which is where most commands start a relative path. */
export function sourceDirectoryOf({ frame }: Step, { configuration }: Snapshot): string {
  const directory = callStack(frame).find(({ kind }) => kind === 'directory');
  return directory ? directoryOf(directory.name) : configuration.sourceDirectory;
}

function holdsValue(name: string, { frame }: Step, snapshot: Snapshot): boolean {
  if (/(?:DIR|_PATH|_FILE|_PREFIX)$/.test(name) && isCMakeVariable(name)) return true;
  const writes = writesByName(snapshot).get(name) ?? [];
  return writes.some(
    ({ value, scope, cause }) =>
      cause !== 'possible' && value !== name && isFilled(value) !== false && (!scope || isWithin(frame, scope)),
  );
}

/** Whether the source directory has a file of this name. CMake lets a source be named without its extension. */
function isFileName(name: string, step: Step, snapshot: Snapshot): boolean {
  const directory = sourceDirectoryOf(step, snapshot);
  if (snapshot.host.kind(collapse(name, directory))) return true;
  const entries = snapshot.host.entries(directory) ?? [];
  return 'unreadable' in entries || entries.some((entry) => entry.startsWith(`${name}.`));
}
