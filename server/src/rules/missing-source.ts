import { reportFaults } from './common/generating.ts';
import { acrossProject, writesByName } from './common/indexes.ts';
import type { Rule } from './rule.ts';

export const missingSource: Rule = {
  code: 'missing-source',
  severity: 'error',
  summary: 'A source file of a target that does not exist and is not generated.',
  check: acrossProject((snapshot) =>
    // The bare name of a variable gets a better message from missing-dereference.
    reportFaults(snapshot, 'source').filter(
      ({ place }) => !writesByName(snapshot).has(place.source.text.slice(place.start, place.end)),
    ),
  ),
};
