import type { Snapshot } from '../project/workspace/snapshot.ts';
import { bodyOf } from '../queries/bodies.ts';
import type { Argument, Command } from '../syntax/tree.ts';
import { replace } from './common/edits.ts';
import { executionsOf } from './common/indexes.ts';
import { type Operand, namesVariable, operandsOf } from './common/operands.ts';
import { placeOf } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Rule } from './rule.ts';

export const macroArgumentAsVariable: Rule = {
  code: 'macro-argument-as-variable',
  severity: 'warning',
  summary: "A macro's argument used by its bare name, as if it were a variable.",
  *check(file, snapshot) {
    if (!file.commands.some(({ name }) => name === 'macro')) return;
    /** Where each bare name was last given to a command that may make it a variable, as `set(flag "${flag}")` does. */
    const given = new Map<string, number>();
    for (const command of file.commands) {
      const macro = bodyOf(command, file)?.definition;
      if (!macro) continue;
      const reads = variableNamesIn(command);
      const reading = new Set(reads.map(({ argument }) => argument));
      for (const { argument, fix } of macro.kind === 'macro' ? reads : []) {
        const name = argument.text;
        const parameter = macro.command.args.slice(1).find(({ text }) => text === name);
        if (!parameter && !AUTOMATIC.test(name)) continue;
        if ((given.get(name) ?? -1) > macro.command.start || isPassedByName(name, command, snapshot)) continue;
        yield {
          place: placeOf(command, argument),
          message: `A macro's arguments are not variables: this looks for a variable named ${name} in the caller's scope. The argument is \${${name}}.`,
          related: [{ ...placeOf(macro.command, parameter), message: `${name} is an argument of this macro` }],
          fixes: [fix],
        };
      }
      for (const argument of command.args) if (!reading.has(argument)) given.set(argument.text, command.start);
    }
  },
};

const AUTOMATIC = /^ARG(?:C|N|V\d*)$/;
const LIST_READERS = new Set(['LENGTH', 'GET', 'FIND', 'JOIN', 'SUBLIST']);

function variableNamesIn(command: Command): { readonly argument: Argument; readonly fix?: Fix }[] {
  const { name, args } = command;
  if (name === 'list') return LIST_READERS.has(args[0]?.text) && args[1] ? [{ argument: args[1] }] : [];
  if (name === 'foreach' && args[1]?.text === 'IN' && args[2]?.text === 'LISTS') {
    const end = args.findIndex(({ text }) => text === 'ITEMS');
    return args.slice(3, end < 0 ? undefined : end).map((argument) => ({ argument }));
  }
  // `"${kind}" STREQUAL kind` compares the argument with a word.
  return operandsOf(command)
    .filter((operand) => namesVariable(operand) && operand.other?.text !== `\${${operand.argument.text}}`)
    .map((operand) => ({ argument: operand.argument, fix: dereference(command, operand) }));
}

function dereference(command: Command, { argument, role, operator }: Operand): Fix | undefined {
  const compared = role === 'left' || (role === 'right' && operator !== 'IN_LIST');
  if (!compared && (role !== 'truth' || argument.text === 'ARGN' || argument.text === 'ARGV')) return undefined;
  const text = compared ? `"\${${argument.text}}"` : `\${${argument.text}}`;
  // Among other operands, an empty argument without quotes would be an error.
  const safe = role === 'left' || command.args.length === 1;
  return { title: `Change to ${text}`, edits: [replace(placeOf(command, argument), text)], safe };
}

/** Whether every caller passes its own variable of that name, which makes the bare name come out right. */
function isPassedByName(name: string, use: Command, snapshot: Snapshot): boolean {
  const executions = executionsOf(use, snapshot);
  const passes = ({ text }: Argument): boolean => text === name || text === `\${${name}}`;
  return executions.length > 0 && executions.every(({ step }) => step.frame.site?.args.some(passes));
}
