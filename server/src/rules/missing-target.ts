import { reportFaults } from './common/generating.ts';
import { acrossProject } from './common/indexes.ts';
import type { Rule } from './rule.ts';

export const missingTarget: Rule = {
  code: 'missing-target',
  severity: 'error',
  summary: 'A link to a name with :: that is not a target.',
  check: acrossProject((snapshot) =>
    reportFaults(snapshot, 'link', ({ text }) => {
      const declared = snapshot.analysis.all('target').filter(({ step }) => !step.inactive);
      if (declared.some(({ name }) => name === text))
        return 'It is imported in another directory, and is visible only there and below.';
      const alike = declared.find(({ name }) => name.toLowerCase() === String(text).toLowerCase());
      return alike ? `Did you mean ${alike.name}?` : 'A find_package() call or an ALIAS may be missing.';
    }),
  ),
};
