import type { Rule } from './rule.ts';

export const syntaxError: Rule = {
  code: 'syntax-error',
  severity: 'error',
  summary: 'Text that CMake cannot parse.',
  check: ({ source, errors }) => errors.map(({ start, end, message }) => ({ place: { source, start, end }, message })),
};
