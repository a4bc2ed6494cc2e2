import { reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

export const analysisLimit: Rule = {
  code: 'analysis-limit',
  severity: 'information',
  summary: 'The analysis hit one of its budgets here, so some values are unknown.',
  check: reportProblems('analysis-limit', () => true),
};
