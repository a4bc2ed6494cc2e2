import { referencesIn } from '../syntax/locate.ts';
import type { Argument, Command } from '../syntax/tree.ts';
import { wordsOf } from '../values/lists.ts';
import { type Text, mayHaveSemicolon } from '../values/value.ts';
import { quoteArgument } from './common/edits.ts';
import { executionsOf } from './common/indexes.ts';
import { placeOf, quote, relatedWrite } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Rule } from './rule.ts';

export const listSplitsArgument: Rule = {
  code: 'list-splits-argument',
  severity: 'warning',
  summary: 'A NAME=value argument that a list breaks into several.',
  *check({ commands }, snapshot) {
    for (const command of commands) {
      if (!RUNS_PROGRAM.has(command.name) && !PASSES_ON.has(command.name)) continue;
      for (const [index, argument] of command.args.entries()) {
        if (!isAssignment(argument) || isQuotedForShell(command, argument)) continue;
        for (const { step, reads } of executionsOf(command, snapshot)) {
          const pieces = piecesOf(step.values[index]);
          if (!pieces) continue;
          const references = referencesIn(argument.template);
          const list = reads.find(
            ({ place, value }) => references.some((one) => one === place) && mayHaveSemicolon(value),
          );
          const quotes = argument.text.includes('"')
            ? ' Quotes that begin inside an argument do not hold it together.'
            : '';
          yield {
            place: placeOf(command, argument),
            message: `A list splits this argument: it ends after ${quote(pieces[0])}, and ${quote(pieces[1])} becomes another.${quotes}`,
            related: [
              list?.binding?.kind === 'write'
                ? relatedWrite(list.binding, snapshot, `${list.name} is set here`)
                : undefined,
            ],
            fixes: [keepTogether(command, argument)],
          };
          break;
        }
      }
    }
  },
};

const RUNS_PROGRAM = new Set(['execute_process', 'add_test', 'add_custom_command', 'add_custom_target']);
/** Commands that store their arguments as a list, so that quotes alone do not hold an argument together. */
const PASSES_ON = new Set([
  'add_compile_definitions',
  'add_compile_options',
  'add_definitions',
  'externalproject_add',
  'target_compile_definitions',
  'target_compile_options',
  'try_compile',
  'try_run',
]);

const ASSIGNMENT = /^-{0,2}[\w:.${}-]+=/;

/** `-DX=${LIST}`, `--x=${LIST}` or `X="${LIST}"`, without quotes around the whole. */
function isAssignment({ delimiter, template, text }: Argument): boolean {
  const literal = typeof template === 'string' ? [] : template.filter((part) => typeof part === 'string');
  return delimiter === 'unquoted' && literal.length > 0 && ASSIGNMENT.test(text) && !text.includes(';');
}

/** Without VERBATIM the quotes reach the build's shell, which makes one argument of the pieces again. */
function isQuotedForShell(command: Command, { text }: Argument): boolean {
  return goesToShell(command) && /^[^"]*"[^"]*\$[^"]*"[^$]*$/.test(text);
}

function goesToShell(command: Command): boolean {
  return command.name.startsWith('add_custom') && !has(command, 'VERBATIM');
}

function has({ args }: Command, keyword: string): boolean {
  return args.some(({ text }) => text === keyword);
}

/** The arguments that the value certainly splits into. Undefined if it does not, or if each is another assignment. */
function piecesOf(value: Text): Text[] | undefined {
  const pieces = wordsOf(value).flatMap(({ text, when }) => (when === true ? [text] : []));
  const deliberate = pieces.slice(1).every((piece) => typeof piece === 'string' && /^(?:-D)?\w+(?::\w+)?=/.test(piece));
  return deliberate ? undefined : pieces;
}

function keepTogether(command: Command, argument: Argument): Fix | undefined {
  if (!RUNS_PROGRAM.has(command.name) || has(command, 'COMMAND_EXPAND_LISTS')) return undefined;
  // The shell would get the semicolons unescaped.
  const safe = !goesToShell(command);
  return { title: 'Quote the argument', edits: [quoteArgument(command, argument)], safe };
}
