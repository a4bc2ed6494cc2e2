import type { Snapshot } from '../project/workspace/snapshot.ts';
import { eventsNamed } from '../queries/by-name.ts';
import { commandsIn, statementSpan } from '../queries/structure.ts';
import { referencesIn } from '../syntax/locate.ts';
import type { Argument, Command, ListFile } from '../syntax/tree.ts';
import { wordsOf } from '../values/lists.ts';
import { type Text, mayHaveSemicolon } from '../values/value.ts';
import { assignmentOf } from './common/assignment.ts';
import { quoteArgument } from './common/edits.ts';
import { executionsOf } from './common/indexes.ts';
import { commandsMentioning } from './common/mentions.ts';
import { soleReferenceIn } from './common/operands.ts';
import { propertiesSetBy } from './common/properties.ts';
import { placeOf, quote, relatedWrite } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Report, Rule } from './rule.ts';

export const listSplitsArgument: Rule = {
  code: 'list-splits-argument',
  severity: 'warning',
  summary: 'A NAME=value argument that a list breaks into several.',
  *check(file, snapshot) {
    for (const command of file.commands) {
      for (const [index, argument] of command.args.entries()) {
        const split = ASSIGNMENT.test(argument.text)
          ? (splitOf(command, index) ?? splitLater(command, index, file) ?? splitByCallee(command, index, snapshot))
          : undefined;
        if (split) yield* reportSplit(command, index, split, snapshot);
      }
    }
  },
};

/** `-DX=`, `--x=` or `X=`, with a value that may be a list. */
const ASSIGNMENT = /^-{0,2}[\w:.${}-]+=[^$;]*[$;]/;

/**
 * How an argument comes apart. `unquoted`: as it is passed. `stored`: in a list that CMake splits again, whatever the
 * quotes. `environment`: in such a list, where each item has to be an assignment.
 */
type Split = 'unquoted' | 'stored' | 'environment';

const RUNS_PROGRAM = new Set([
  'execute_process',
  'exec_program',
  'add_test',
  'add_custom_command',
  'add_custom_target',
]);
const TRIES = new Set(['add_definitions', 'try_compile', 'try_run']);
const STORES =
  /^(?:(?:add|target)_(?:compile_definitions|compile_options|link_options)|externalproject_add(?:_step)?)$/;

function splitOf(command: Command, index: number): Split | undefined {
  const { name, args } = command;
  const property = propertyAt(command, index);
  if (property?.startsWith('ENVIRONMENT')) return 'environment';
  if (property && /^(?:INTERFACE_)?(?:COMPILE_DEFINITIONS|COMPILE_OPTIONS|LINK_OPTIONS)$/.test(property))
    return 'stored';
  if (STORES.test(name)) {
    // ExternalProject puts the pieces of a cache argument together again.
    const keyword = args.findLast(({ text }, at) => at < index && /^[A-Z_]+$/.test(text));
    return keyword?.text.startsWith('CMAKE_CACHE_') ? undefined : 'stored';
  }
  if (!RUNS_PROGRAM.has(name) && !TRIES.has(name)) return undefined;
  if (has(command, 'COMMAND_EXPAND_LISTS')) return 'stored';
  return args[index].delimiter === 'unquoted' && !isQuotedForShell(command, args[index]) ? 'unquoted' : undefined;
}

function propertyAt(command: Command, index: number): string | undefined {
  if (!command.name.startsWith('set_') && !command.name.startsWith('gtest_')) return undefined;
  return propertiesSetBy(command).find(({ valueIndices }) => valueIndices.includes(index))?.name;
}

/** An item of a list variable comes apart where a later command of the file splits that variable. */
function splitLater(command: Command, index: number, file: ListFile): Split | undefined {
  const { name, args } = command;
  const isAppend = name === 'list' && /^(?:AP|PRE)PEND$/.test(args[0].text) && index > 1;
  const isValue = name === 'set' && index > 0 && assignmentOf(command)?.target === 'normal';
  if (!isAppend && !isValue) return undefined;
  const variable = args[isAppend ? 1 : 0].text;
  for (const later of commandsMentioning(variable, file)) {
    if (later.start <= command.start) continue;
    // The project may escape or replace the semicolons first.
    if (later.name === 'string' || later.args[0].text === 'TRANSFORM') return undefined;
    const at = later.args.findIndex((argument) => soleReferenceIn(argument)?.name === variable);
    const split = at < 0 ? undefined : splitOf(later, at);
    if (split) return split === 'environment' ? split : 'stored';
  }
  return undefined;
}

/** A function or macro that hands its ARGN to such a command splits the arguments once more. */
function splitByCallee(command: Command, index: number, snapshot: Snapshot): Split | undefined {
  const definition = eventsNamed(snapshot, 'definition', command.name).at(-1);
  const file = definition && snapshot.file(definition.block.command.source.path);
  if (!file || index < definition.parameters.length || !snapshot.isOwn(file.source.path)) return undefined;
  const passesOn = (inner: Command): boolean =>
    inner.args.some((argument, at) => soleReferenceIn(argument)?.name === 'ARGN' && splitOf(inner, at) !== undefined);
  return commandsIn(file, statementSpan(definition.block)).some(passesOn) ? 'stored' : undefined;
}

function* reportSplit(command: Command, index: number, split: Split, snapshot: Snapshot): Generator<Report> {
  const argument = command.args[index];
  const references = referencesIn(argument.template);
  // A semicolon that is written out is meant to separate, but PATH=a;b is not.
  if (split !== 'environment' && (references.length === 0 || argument.text.includes(';'))) return;
  for (const { step, reads } of executionsOf(command, snapshot)) {
    const pieces = piecesOf(step.values[index], split, argument);
    if (!pieces) continue;
    const list = reads.find(({ place, value }) => references.some((one) => one === place) && mayHaveSemicolon(value));
    yield {
      place: placeOf(command, argument),
      message:
        `A list splits this argument: it ends after ${quote(pieces[0])}, and ${quote(pieces[1])} becomes another.` +
        remarkOn(argument),
      related: [
        list?.binding?.kind === 'write' ? relatedWrite(list.binding, snapshot, `${list.name} is set here`) : undefined,
      ],
      fixes: [split === 'unquoted' ? keepTogether(command, argument) : undefined],
    };
    return;
  }
}

function remarkOn({ delimiter, text }: Argument): string {
  if (delimiter !== 'unquoted') return ' The quotes do not help, because it is kept in a list that is split again.';
  return text.includes('"') ? ' Quotes that begin inside an argument do not hold it together.' : '';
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
function piecesOf(value: Text, split: Split, { text: written }: Argument): Text[] | undefined {
  const variable = /^(\w+)=.*[^\\];\$ENV\{\1\}/.exec(written)?.[1];
  const words = wordsOf(value);
  if (split === 'environment' && variable) return [words[0].text, `$ENV{${variable}}`];
  // These generator expressions are evaluated first, and join the list.
  if (/\$<(?:JOIN|SHELL_PATH):/.test(written) && split !== 'unquoted') return undefined;
  const pieces = words.flatMap(({ text, when }) => (when === true ? [text] : []));
  const isStray = (piece: Text): boolean =>
    typeof piece === 'string' ? !/^(?:-D)?\w+(?::\w+)?=|^\$</.test(piece) : !written.includes(';');
  const stray = pieces.findIndex((piece, index) => index > 0 && isStray(piece));
  return stray < 0 ? undefined : pieces.slice(stray - 1);
}

function keepTogether(command: Command, argument: Argument): Fix | undefined {
  if (!RUNS_PROGRAM.has(command.name)) return undefined;
  // The shell would get the semicolons unescaped.
  const safe = !goesToShell(command) && command.name !== 'exec_program';
  return { title: 'Quote the argument', edits: [quoteArgument(command, argument)], safe };
}
