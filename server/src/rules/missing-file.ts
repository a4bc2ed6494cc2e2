import type { Problem } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { bareNameIn } from './common/bare-names.ts';
import { executionsOf } from './common/indexes.ts';
import { type Advice, isCertain, reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

export const missingFile: Rule = {
  code: 'missing-file',
  severity: 'error',
  summary: 'A file or directory that CMake needs and that is not there.',
  check: reportProblems('missing-file', isCertain, blameVariable),
};

function blameVariable({ step, argument = 0 }: Problem, snapshot: Snapshot): Advice {
  const path = step.command.args.at(argument);
  const bare = path && bareNameIn(step.command, path, snapshot);
  if (bare) return { message: `The variable's value is ${bare.reference}.`, fixes: [bare.fix] };
  const execution = executionsOf(step.command, snapshot).find((one) => one.step === step);
  const unset = execution?.reads.find(({ place, value }) => typeof place === 'object' && value === null);
  return unset ? { message: `${unset.name} is not set here.` } : {};
}
