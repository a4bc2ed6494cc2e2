import { reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

export const missingDependency: Rule = {
  code: 'missing-dependency',
  severity: 'information',
  summary: 'This machine lacks a package, a program or an environment variable that CMake needs.',
  check: reportProblems('missing-dependency', (problem, { analysis }) => {
    const alike = analysis.all('problem').filter(({ message, step }) => message === problem.message && !step.inactive);
    return problem === alike[0];
  }),
};
