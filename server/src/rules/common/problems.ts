import { callStack, certainlyRuns } from '../../analysis/analysis.ts';
import type { Problem, ProblemCode } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Command } from '../../syntax/tree.ts';
import type { Report, Rule } from '../rule.ts';
import { acrossProject } from './indexes.ts';
import { isInProject, ownCommandOf, placeOf } from './sites.ts';

/** What a rule adds to a problem in the project's own code. The message is added to the interpreter's. */
export type Advice = Partial<Pick<Report, 'message' | 'related' | 'fixes'>>;

/** Reports the interpreter's problems of one kind. One in CMake's modules is shown at the project's call. */
export function reportProblems(
  code: ProblemCode,
  applies: (problem: Problem, snapshot: Snapshot) => boolean,
  advise?: (problem: Problem, snapshot: Snapshot) => Advice,
): Rule['check'] {
  return acrossProject(function* (snapshot) {
    const reported = new Set<Command>();
    for (const problem of snapshot.analysis.all('problem')) {
      if (problem.code !== code || !applies(problem, snapshot)) continue;
      const command = ownCommandOf(problem.step, snapshot);
      if (!command || reported.has(command)) continue;
      reported.add(command);
      yield describe(problem, command, command === problem.step.command ? advise?.(problem, snapshot) : {}, snapshot);
    }
  });
}

/** A file that no run reaches may be meant for other surroundings, so nothing is certain to go wrong in it. */
export function isCertain({ step }: Problem, { configuration }: Snapshot): boolean {
  return certainlyRuns(step) && configuration.mode !== 'alone';
}

/** The nearest callers explain the arguments. Listing all callers of an endless recursion would fill the screen. */
const MAX_CALLERS = 5;

function describe(problem: Problem, command: Command, advice: Advice | undefined, snapshot: Snapshot): Report {
  const { step, argument } = problem;
  const message = problem.message.replace(/\s*[\r\n]\s*/g, ' ').trim();
  const here = command === step.command;
  const sites = callStack(step.frame).flatMap(
    ({ kind, site }) => (kind !== 'block' && kind !== 'directory' && site) || [],
  );
  const callers = [...new Set(sites)].filter((site) => site !== command && isInProject(site, snapshot));
  return {
    place: placeOf(command, here && argument !== undefined ? command.args[argument] : undefined),
    message: advice?.message ? `${message} ${advice.message}` : message,
    related: [
      ...(advice?.related ?? []),
      !here && snapshot.file(step.command.source.path)
        ? { ...placeOf(step.command), message: 'It happens here' }
        : undefined,
      ...callers.slice(0, MAX_CALLERS).map((site) => ({ ...placeOf(site), message: 'Called from here' })),
    ],
    fixes: advice?.fixes,
  };
}
