import type { Problem } from '../analysis/events.ts';
import { guard, removeArgument } from './common/edits.ts';
import { type Advice, isCertain, reportProblems } from './common/problems.ts';
import type { Rule } from './rule.ts';

export const noParentScope: Rule = {
  code: 'no-parent-scope',
  severity: 'warning',
  summary: 'PARENT_SCOPE at the top of the project, where it sets nothing.',
  check: reportProblems('no-parent-scope', isCertain, advise),
};

function advise({ step: { command, frame } }: Problem): Advice {
  const last = command.args.length - 1;
  if (command.args[last]?.text !== 'PARENT_SCOPE') return {};
  // A macro or an included file may also be used from a function, where there is a parent.
  const edits = frame.kind === 'directory' && guard(command, 'NOT CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR');
  return {
    fixes: [
      edits ? { title: 'Do this only as a subproject', edits, safe: true } : undefined,
      { title: 'Remove PARENT_SCOPE', edits: [removeArgument(command, last)] },
    ],
  };
}
