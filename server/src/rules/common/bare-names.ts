import { callStack } from '../../interpreter/analysis.ts';
import type { Step } from '../../interpreter/events.ts';
import { collapse, directoryOf } from '../../interpreter/text/paths.ts';
import type { Snapshot } from '../../project/snapshot.ts';
import { isCMakeVariable } from '../../reference/variables.ts';
import { isFilled } from '../../values/value.ts';
import { isWithin } from './flow.ts';
import { writesByName } from './indexes.ts';

/** The variable whose name begins a path, as in `PROJECT_SOURCE_DIR/src`, `$NAME` or `{NAME}`, if no file is so named. */
export function variableBeginning(
  path: string,
  step: Step,
  snapshot: Snapshot,
): { written: string; name: string } | undefined {
  const [written, name] = /^\$?\{?(\w+)\}?(?=\/|$)/.exec(path) ?? [];
  // In lower case, `src` and `bin` are as likely to be directories yet to be made.
  if (!written || !(written !== name || name.includes('_') || name === name.toUpperCase())) return undefined;
  return holdsValue(name, step, snapshot) && !isFileName(written, step, snapshot) ? { written, name } : undefined;
}

/** What a relative path starts from. */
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

/** A source file may be named without its extension. */
function isFileName(name: string, step: Step, snapshot: Snapshot): boolean {
  const directory = sourceDirectoryOf(step, snapshot);
  if (snapshot.host.kind(collapse(name, directory))) return true;
  const entries = snapshot.host.entries(directory) ?? [];
  return 'unreadable' in entries || entries.some((entry) => entry.startsWith(`${name}.`));
}
