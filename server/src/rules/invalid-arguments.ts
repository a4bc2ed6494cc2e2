import { certainlyRuns } from '../analysis/analysis.ts';
import type { Problem } from '../analysis/events.ts';
import { quoteArgument } from './common/edits.ts';
import { type Advice, reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

export const invalidArguments: Rule = {
  code: 'invalid-arguments',
  severity: 'error',
  summary: 'Arguments that CMake rejects in this configuration.',
  check: reportProblems('invalid-arguments', ({ step }) => certainlyRuns(step), blameEmptyArguments),
};

function blameEmptyArguments({ step: { command, values }, argument }: Problem): Advice {
  const empty = command.args.filter(({ delimiter }, index) => delimiter === 'unquoted' && values[index] === '');
  const first = empty.at(0);
  if (!first || (argument !== undefined && argument < command.args.indexOf(first))) return {};
  const texts = [...new Set(empty.map(({ text }) => text))];
  return {
    message:
      texts.length === 1
        ? `${texts[0]} is empty, so without quotes it is no argument at all.`
        : `${texts.join(' and ')} are empty, so without quotes they are no arguments at all.`,
    fixes: [
      {
        title: `Quote ${texts.join(' and ')}`,
        edits: empty.map((one) => quoteArgument(command, one)),
        safe: empty.length === 1,
      },
    ],
  };
}
