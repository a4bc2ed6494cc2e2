import type { Problem } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { isCertain, reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

const reportMessages = reportProblems('fatal-message', isCertain);
const reportOldCMake = reportProblems(
  'old-cmake',
  (problem, snapshot) => problem === oldCMakeIn(snapshot),
  () => ({ message: 'Install a later one, or name it in the cmakePath setting. Until then nothing else is checked.' }),
);

export const fatalMessage: Rule = {
  code: 'fatal-message',
  severity: 'error',
  summary: 'An error message that this configuration is certain to reach.',
  check: (file, snapshot) => (oldCMakeIn(snapshot) ? reportOldCMake : reportMessages)(file, snapshot),
};

/** Where the run stops because CMake is too old. Most of what would go wrong after that has the same cause. */
export function oldCMakeIn(snapshot: Snapshot): Problem | undefined {
  return snapshot.analysis
    .all('problem')
    .find((problem) => problem.code === 'old-cmake' && isCertain(problem, snapshot));
}
