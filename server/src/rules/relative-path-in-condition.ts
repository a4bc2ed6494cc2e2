import { writesOf } from '../analysis/analysis.ts';
import type { Read } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { argumentTextSpan, referencesIn } from '../syntax/locate.ts';
import type { Command } from '../syntax/tree.ts';
import { collapse, directoryOf, fileNameOf, isAbsolute } from '../text/paths.ts';
import { isOff } from '../values/truth.ts';
import { bareNameIn, sourceDirectoryOf } from './common/bare-names.ts';
import { insert } from './common/edits.ts';
import { type Execution, executionsOf } from './common/indexes.ts';
import { type Operand, namesFile, operandsOf } from './common/operands.ts';
import { placeOf, quote } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Rule } from './rule.ts';

export const relativePathInCondition: Rule = {
  code: 'relative-path-in-condition',
  severity: 'warning',
  summary: 'A file test on a relative path, which depends on where CMake was started.',
  *check({ commands }, snapshot) {
    // A script is run from a directory of its caller's choosing, and may mean that one.
    if (snapshot.configuration.mode !== 'project') return;
    for (const command of commands) {
      for (const operand of operandsOf(command).filter(namesFile)) {
        const executions = executionsOf(command, snapshot);
        if (executions.length === 0 || !executions.every((one) => isRelative(operand, one, snapshot))) continue;
        const path = executions[0].step.values[operand.index];
        yield {
          place: placeOf(command, operand.argument),
          message: `${operand.operator} looks for ${quote(path)} in the directory where CMake was started, not in the source directory.`,
          fixes: [anchor(command, operand, executions[0], snapshot)],
        };
      }
    }
  },
};

function isRelative({ argument, index }: Operand, { step, reads }: Execution, snapshot: Snapshot): boolean {
  const [first] = typeof argument.template === 'string' ? [argument.template] : argument.template;
  const path = typeof first === 'string' ? first : step.values[index];
  if (typeof path !== 'string' || isOff(path) || isAbsolute(path, 'Windows') || /^[~$@]|^ENV\{/.test(path))
    return false;
  if (typeof first === 'string') return !bareNameIn(step.command, argument, snapshot);
  const [reference] = referencesIn(argument.template);
  return !step.inactive && reads.some((read) => read.place === reference && isFixedText(read));
}

/** A parameter, a list's item or the user's value may be a path at one time and a plain name at another. */
function isFixedText({ binding, value }: Read): boolean {
  return (
    Boolean(value) &&
    writesOf(binding).every(({ step, cause, namespace }) => {
      const args =
        cause === 'command' && namespace === 'variable' && step?.command.name === 'set' ? step.command.args : [];
      return args.length === 2 && typeof args[1].template === 'string' && /[./]/.test(args[1].text);
    })
  );
}

function anchor(
  command: Command,
  { argument, index }: Operand,
  { step }: Execution,
  snapshot: Snapshot,
): Fix | undefined {
  if (argument.delimiter === 'bracket') return undefined;
  const { source } = command;
  const path = step.values[index];
  const isIn = (directory: string): boolean =>
    typeof path === 'string' && snapshot.host.kind(collapse(path, directory)) !== undefined;
  const beside =
    fileNameOf(source.path) !== 'CMakeLists.txt' && !step.frame.definition && isIn(directoryOf(source.path));
  const variable = beside ? 'CMAKE_CURRENT_LIST_DIR' : 'CMAKE_CURRENT_SOURCE_DIR';
  return {
    title: `Start the path at ${variable}`,
    edits: [insert(source, argumentTextSpan(command, argument).start, `\${${variable}}/`)],
    safe: beside || isIn(sourceDirectoryOf(step, snapshot)),
  };
}
