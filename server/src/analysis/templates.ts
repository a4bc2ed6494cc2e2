/** Which files a run fills in with configure_file(). */
import { collapse, directoryOf } from '../text/paths.ts';
import { type Analysis, callStack } from './analysis.ts';
import type { Step } from './events.ts';

/** Whether the file is named like a template, or the run configures it. KDE's are named like `config.h.cmake`. */
export function looksLikeTemplate(analysis: Analysis, path: string): boolean {
  return isTemplateName(path) || configuredFiles(analysis).has(path);
}

export function isTemplateName(path: string): boolean {
  return /\.in(?:\.cmake)?$/.test(path);
}

/** The file that the step fills in, if it does. */
export function templatePath(step: Step): string | undefined {
  const { command, values } = step;
  if (command.name !== 'configure_file' || typeof values[0] !== 'string' || values.includes('COPYONLY'))
    return undefined;
  return resolvePath(step, values[0]);
}

/** Resolves a path against the current source directory, as most commands do. */
export function resolvePath({ frame }: Step, path: string): string {
  const directory = callStack(frame).find(({ kind }) => kind === 'directory') ?? frame;
  return collapse(path, directoryOf(directory.name));
}

const configured = new WeakMap<Analysis, ReadonlySet<string>>();

/** A module's steps are not logged, but the reads of its templates are. */
function configuredFiles(analysis: Analysis): ReadonlySet<string> {
  let paths = configured.get(analysis);
  if (!paths) {
    const steps = [...analysis.all('step'), ...analysis.all('read').map(({ step }) => step)];
    configured.set(analysis, (paths = new Set(steps.flatMap((step) => templatePath(step) ?? []))));
  }
  return paths;
}
