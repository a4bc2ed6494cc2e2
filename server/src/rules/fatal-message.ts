import { isCertain, reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

export const fatalMessage: Rule = {
  code: 'fatal-message',
  severity: 'error',
  summary: 'An error message that this configuration is certain to reach.',
  check: reportProblems('fatal-message', isCertain),
};
