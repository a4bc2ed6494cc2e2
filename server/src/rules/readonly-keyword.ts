import { linesAbove, removeArgument } from './common/edits.ts';
import { placeOf } from './common/sites.ts';
import { READ_ONLY_COMMENT, keywordIndexOf } from './read-only.ts';
import type { Rule } from './rule.ts';

export const readonlyKeyword: Rule = {
  code: 'readonly-keyword',
  severity: 'warning',
  summary: 'A READONLY after the values of set(), which CMake stores as one more value.',
  *check({ source, commands }) {
    if (!source.text.includes('READONLY')) return;
    for (const command of commands) {
      const index = keywordIndexOf(command);
      if (index === undefined) continue;
      const edits = [linesAbove(command, [READ_ONLY_COMMENT]), removeArgument(command, index)];
      yield {
        place: placeOf(command, command.args[index]),
        message: `CMake has no READONLY keyword: it becomes part of the value of ${command.args[0].text}.`,
        fixes: [{ title: 'Turn READONLY into the comment', edits, safe: true }],
      };
    }
  },
};
