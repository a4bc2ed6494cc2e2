import type { Problem } from '../interpreter/events.ts';
import type { Snapshot } from '../project/snapshot.ts';
import { executionsOf } from './common/indexes.ts';
import { type Advice, isCertain, reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

export const missingFile: Rule = {
  code: 'missing-file',
  severity: 'error',
  summary: 'A file or directory that CMake needs and that is not there.',
  check: reportProblems('missing-file', isCertain, blameUnsetVariable),
};

function blameUnsetVariable({ step }: Problem, snapshot: Snapshot): Advice {
  const execution = executionsOf(step.command, snapshot).find((one) => one.step === step);
  const unset = execution?.reads.find(({ place, value }) => typeof place === 'object' && value === null);
  return unset ? { message: `${unset.name} is not set here.` } : {};
}
