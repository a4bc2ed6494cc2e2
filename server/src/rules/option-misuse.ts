import type { Snapshot } from '../project/workspace/snapshot.ts';
import { hasCondition } from '../queries/accesses.ts';
import { eventsNamed } from '../queries/by-name.ts';
import type { Command } from '../syntax/tree.ts';
import { isOff, isOn } from '../values/truth.ts';
import { insert, replace, textAt } from './common/edits.ts';
import { executionsOf, writesByName } from './common/indexes.ts';
import { placeOf, quote, wholeCommand } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Report, Rule } from './rule.ts';

export const optionMisuse: Rule = {
  code: 'option-misuse',
  severity: 'warning',
  summary: 'An option() whose default is text, or stands in the place of the help.',
  *check({ commands }, snapshot) {
    for (const command of commands) {
      if (command.name !== 'option' || command.args.length < 2 || command.args.length > 3) continue;
      for (const { step } of executionsOf(command, snapshot)) {
        const [name, help, initial] = step.values;
        if (typeof name !== 'string' || typeof help !== 'string') continue;
        const isText = typeof initial === 'string' && !isOn(initial) && !isOff(initial);
        if (/^(?:ON|OFF|TRUE|FALSE|YES|NO|[01])$/i.test(help) && (initial === undefined || isText)) {
          yield misplacedDefault(command, name, help);
        } else if (isText || (command.args[2]?.template === '' && isUsedAsText(name, snapshot))) {
          yield textDefault(command, name, initial as string, snapshot);
        }
      }
    }
  },
};

function misplacedDefault(command: Command, name: string, value: string): Report {
  const [, second, third] = command.args.map((argument) => placeOf(command, argument));
  const fix: Fix = third
    ? {
        title: 'Swap the help and the default',
        edits: [replace(second, textAt(third)), replace(third, textAt(second))],
      }
    : { title: 'Add a help text', edits: [insert(command.source, second.start, '"" ')] };
  return {
    place: second,
    // An option is OFF by default anyway.
    severity: isOn(value) ? undefined : 'information',
    message: `The second argument of option() is the help, so ${value} is only the description of ${name}, which is OFF.`,
    fixes: [fix],
  };
}

function textDefault(command: Command, name: string, value: string, snapshot: Snapshot): Report {
  const [variable, help, initial] = command.args.map((argument) => textAt(placeOf(command, argument)));
  const place = placeOf(command, command.args[2]);
  const cached = `set(${variable} ${initial} CACHE STRING ${help})`;
  const fix = writesByName(snapshot).has(initial)
    ? { title: `Change to \${${initial}}`, edits: [replace(place, `\${${initial}}`)] }
    : { title: 'Declare it as a STRING cache entry', edits: [replace(wholeCommand(command), cached)] };
  return { place, message: `An option is ON or OFF, so the default ${quote(value)} makes ${name} OFF.`, fixes: [fix] };
}

/** An empty default is only an odd way to write OFF, unless the value is pasted somewhere. */
function isUsedAsText(name: string, snapshot: Snapshot): boolean {
  return eventsNamed(snapshot, 'read', name).some(({ place, step: { command } }) =>
    hasCondition(command)
      ? command.args.some(({ text }, index) => text === '' && command.args[index - 2]?.text.includes(name))
      : typeof place === 'object' && command.name !== 'message',
  );
}
