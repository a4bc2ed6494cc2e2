import type { Definition, Problem } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { definedNames, eventsNamed } from '../queries/by-name.ts';
import { cmakeCommandNames, moduleOfCommand } from '../reference/commands.ts';
import { linesAbove, replace } from './common/edits.ts';
import { type Advice, isCertain, reportProblems } from './common/problems.ts';
import { closest } from './common/similar.ts';
import { lineOf, placeOf } from './common/sites.ts';
import type { Rule } from './rule.ts';

export const unknownCommand: Rule = {
  code: 'unknown-command',
  severity: 'error',
  summary: 'A command that is not defined when it is called.',
  check: reportProblems('unknown-command', isCertain, advise),
};

function advise({ step: { command } }: Problem, snapshot: Snapshot): Advice {
  const definitionOf = (name: string): Definition | undefined => eventsNamed(snapshot, 'definition', name).at(-1);
  const module = moduleOfCommand(command.name);
  if (module) {
    const line = `include(${module})`;
    return {
      message: `It needs ${line}.`,
      fixes: [{ title: `Add ${line}`, edits: [linesAbove(command, [line])], safe: true }],
    };
  }
  const definition = definitionOf(command.name);
  if (definition) {
    const place = placeOf(definition.block.command, definition.block.command.args[0]);
    const why = definition.step.inactive ? 'does not run in this configuration' : 'has not run yet';
    return {
      message: `Its definition at ${lineOf(place, command, snapshot)} ${why}.`,
      related: [{ ...place, message: `${definition.name}() is defined here` }],
    };
  }
  const close = closest(command.name, [...definedNames(snapshot), ...cmakeCommandNames()]);
  if (!close) return {};
  const name = definitionOf(close)?.name ?? close;
  return {
    message: `Did you mean ${name}()?`,
    fixes: [{ title: `Change to ${name}`, edits: [replace(placeOf(command), name)] }],
  };
}
