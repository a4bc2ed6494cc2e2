/** Works out how far a run must go to answer a request about one place. */
import type { Analysis } from '../../analysis/analysis.ts';
import type { Goal } from '../../analysis/goal.ts';
import { openerOf } from '../../syntax/blocks.ts';
import { countLeading } from '../../syntax/source.ts';
import type { Command, ListFile, Statement } from '../../syntax/tree.ts';
import { fileNameOf } from '../../text/paths.ts';

export interface Question {
  readonly file: ListFile;
  readonly offset: number;
  readonly wants: Goal['wants'];
}

export interface PlacedGoal extends Goal {
  /** Whether the command is likely to run once: it stands in a CMakeLists.txt, outside functions and macros. */
  readonly runsOnce: boolean;
}

/** About 10 ms of work. Most edits re-run fewer commands, and the next request then finds the analysis complete. */
const MINIMUM_COMMANDS = 500;
/** The values of all calls of a function are worth a short wait, and a longer one while the project is loading. */
const MINIMUM_FOR_ALL_CALLS = { first: 20_000, later: 2000 };

/** Returns undefined if only a complete run will do. */
export function goalOf({ file, offset, wants }: Question, run: 'first' | 'later'): PlacedGoal | undefined {
  const command = file.commands.at(Math.max(0, countLeading(file.commands, ({ start }) => start <= offset) - 1));
  if (!command || (wants === 'values' && HAS_LATER_VALUES.has(command.name))) return undefined;
  const around = statementsAround(file, command);
  const definition = around.findLastIndex((statement, index) => index < around.length - 1 && isDefinition(statement));
  const inBody = around.slice(definition + 1);
  const loop = inBody.findIndex(({ kind }) => kind === 'foreach' || kind === 'while');
  const statements = new Set(loop < 0 ? inBody : inBody.slice(0, loop + 1));
  const runsOnce = definition < 0 && fileNameOf(file.source.path) === 'CMakeLists.txt';
  const minimumCommands = wants === 'values' && !runsOnce ? MINIMUM_FOR_ALL_CALLS[run] : MINIMUM_COMMANDS;
  return { command, wants, statements, omitsInactive: wants === 'values' && runsOnce, minimumCommands, runsOnce };
}

/** Whether a run that has stopped early will do. Code that one call skips is not inactive if a later call runs it. */
export function answers(analysis: Analysis, { command, wants, runsOnce }: PlacedGoal): boolean {
  return (
    wants === 'names' || analysis.at(command).some((event) => event.kind === 'step' && (runsOnce || !event.inactive))
  );
}

/** A parameter gets its values from later calls, and the arguments of a deferred call are evaluated later. */
const HAS_LATER_VALUES = new Set(['function', 'macro', 'cmake_language']);

/** The blocks around the command, outermost first, and then the command itself or the block that it opens or closes. */
function statementsAround(file: ListFile, command: Command): Statement[] {
  const around: Statement[] = [];
  for (let { body } = file; ;) {
    const index = countLeading(body, (statement) => openerOf(statement).start <= command.start) - 1;
    if (index < 0) return around;
    const statement = body[index];
    around.push(statement);
    if (statement.kind === 'command' || (statement.end && statement.end.start <= command.start)) return around;
    const clauses = statement.kind === 'if' ? statement.clauses : [statement];
    ({ body } = clauses.findLast((clause) => clause.command.start <= command.start)!);
  }
}

function isDefinition({ kind }: Statement): boolean {
  return kind === 'function' || kind === 'macro';
}
