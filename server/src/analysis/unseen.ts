/** What an Analysis tells about the code that it lacks. */
import { isWithin } from '../text/paths.ts';
import type { Analysis } from './analysis.ts';
import type { Configuration } from './configuration.ts';
import type { Problem } from './events.ts';

/** Whether CMake may run files of the project that the analysis has not entered, as an SDK that is not seen does. */
export function mayReachOtherFiles(analysis: Analysis, { installation }: Configuration): boolean {
  const isCMakes = (path: string): boolean => installation !== undefined && isWithin(path, installation.root);
  return analysis
    .all('problem')
    .some(
      (problem) =>
        problem.code !== 'missing-file' && hidesListFile(problem) && !isCMakes(problem.step.command.source.path),
    );
}

/** Whether the problem means that code ran, or would have, whose reads and writes are not in the Analysis. */
export function hidesCode({ code }: Problem): boolean {
  return code === 'unseen-code' || code === 'analysis-limit' || code === 'missing-file' || code === 'unknown-command';
}

/** Whether the problem hides a list file, which may be one of the project's. */
export function hidesListFile(problem: Problem): boolean {
  const { code, step } = problem;
  if (step.inactive || !hidesCode(problem)) return false;
  const { name, args } = step.command;
  return (
    code === 'analysis-limit' || RUNS_LIST_FILE.has(name) || (name === 'cmake_language' && args[0]?.text === 'EVAL')
  );
}

const RUNS_LIST_FILE = new Set(['include', 'add_subdirectory', 'subdirs']);
