/** The files that arguments name. */
import type { Step } from '../../analysis/events.ts';
import { resolvePath } from '../../analysis/templates.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { stepsOf } from '../../queries/accesses.ts';
import { argumentTextSpan } from '../../syntax/locate.ts';
import type { Command, ListFile, Span } from '../../syntax/tree.ts';
import { collapse, directoryOf, isAbsolute } from '../../text/paths.ts';

export interface Link extends Span {
  readonly path: string;
}

/** A link leaves out the references in its argument, where a click should lead to the variable. */
export function linksIn(snapshot: Snapshot, file: ListFile): Link[] {
  return file.commands.flatMap((command) => {
    const steps = stepsOf(snapshot, command);
    return command.args.flatMap((argument, index) => {
      const last = typeof argument.template === 'string' ? undefined : argument.template.findLast(isReference);
      const { start: first, end } = argumentTextSpan(command, argument);
      const start = last ? command.start + last.offset + last.length : first;
      const paths = start < end ? pathsOf(snapshot, command, index, steps) : [];
      return paths.length === 1 ? [{ start, end, path: paths[0] }] : [];
    });
  });
}

/** The files that one argument names, over all executions. */
export function filesAt(snapshot: Snapshot, command: Command, index: number): string[] {
  return pathsOf(snapshot, command, index, stepsOf(snapshot, command));
}

const ENTERING = new Set(['include', 'add_subdirectory', 'find_package', 'subdirs']);
/** Only this many executions of a command are looked at, since each may cost a file system call. */
const MAX_EXECUTIONS = 50;
const FILE_NAME = /^[^;\n<>*?"]*[./][^;\n<>*?"]*[^;\n<>*?"./]$/;
const MAX_PATH_LENGTH = 1024;

function isReference<Part>(part: string | Part): part is Part {
  return typeof part !== 'string';
}

function pathsOf(snapshot: Snapshot, command: Command, index: number, steps: readonly Step[]): string[] {
  const isEntering = ENTERING.has(command.name) && (index === 0 || command.name === 'subdirs');
  if (command.name === 'message' || (ENTERING.has(command.name) && !isEntering)) return [];
  const paths = steps.slice(0, MAX_EXECUTIONS).flatMap((step) => {
    const entered = isEntering && command.name !== 'subdirs' ? enteredBy(snapshot, step) : undefined;
    const value = step.values[index];
    if (entered || typeof value !== 'string' || value.length > MAX_PATH_LENGTH) return entered ?? [];
    return candidates(snapshot, step, value).find((path) => isFile(snapshot, path)) ?? [];
  });
  return [...new Set(paths)];
}

/** The file that a step loaded. It takes the last one, since find_package() reads a version file before the package. */
function enteredBy(snapshot: Snapshot, step: Step): string | undefined {
  return snapshot.analysis
    .at(step.command)
    .flatMap((event) =>
      event.kind === 'entry' &&
      event.step.frame === step.frame &&
      event.step.values[0] === step.values[0] &&
      !event.frame.definition
        ? [event.frame.name]
        : [],
    )
    .findLast((path) => isFile(snapshot, path));
}

function candidates(snapshot: Snapshot, step: Step, value: string): string[] {
  const { name, source } = step.command;
  const root = snapshot.configuration.installation?.root;
  const module = (file: string): string[] => (root && !isAbsolute(file) ? [`${root}/Modules/${file}.cmake`] : []);
  if (name === 'add_subdirectory' || name === 'subdirs') return [resolvePath(step, `${value}/CMakeLists.txt`)];
  if (name === 'find_package') return module(`Find${value}`);
  if (name === 'include') return [...module(value), resolvePath(step, value)];
  return FILE_NAME.test(value) ? [resolvePath(step, value), collapse(value, directoryOf(source.path))] : [];
}

function isFile({ host }: Snapshot, path: string): boolean {
  const kind = host.kind(path);
  return kind === 'file' || kind === 'executable';
}
