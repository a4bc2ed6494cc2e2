/** Tells a read that expects a value from one that is content to find nothing. */
import type { Read } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { isPlainWord } from '../../queries/accesses.ts';
import { memoized } from '../../queries/building.ts';
import type { Command, ListFile } from '../../syntax/tree.ts';
import { isFilled } from '../../values/value.ts';
import { commandsMentioning } from './mentions.ts';
import { operandsOf } from './operands.ts';

/** Whether the read's own text has the name. A computed name is usually a look-up that may miss. */
export function spellsName({ name, place, step }: Read): boolean {
  if (place === undefined) return false;
  return (typeof place === 'object' ? place.name : step.command.args[place].template) === name;
}

/** Whether the command or its template asks for this very variable. */
export function asksByName(read: Read): boolean {
  return read.place === undefined ? configuresTemplate(read.step.command) : spellsName(read) && !isPlainWord(read);
}

/** Whether the command never finds a value under that name, in any call or iteration. */
export function isAlwaysEmpty({ name, step }: Read, snapshot: Snapshot): boolean {
  return !filledNames(snapshot)(step.command).has(name);
}

/** Whether the reader's file asks if the variable is defined, or tests it and also expands it. */
export function isOptionalInput({ name, step }: Read, snapshot: Snapshot): boolean {
  const file = snapshot.file(step.command.source.path);
  return file !== undefined && optionalInputs(file).has(name);
}

/** Whether the command is a template's: configure_file(), file(CONFIGURE) or string(CONFIGURE). */
export function configuresTemplate({ name, args }: Command): boolean {
  return name === 'configure_file' || ((name === 'file' || name === 'string') && args[0]?.text === 'CONFIGURE');
}

const filledNames = memoized(({ analysis }: Snapshot) =>
  memoized((command: Command) => {
    const reads = analysis.at(command).filter((event) => event.kind === 'read');
    return new Set(reads.flatMap(({ name, value }) => (isFilled(value) === false ? [] : name)));
  }),
);

const optionalInputs = memoized((file: ListFile) => {
  const isExpanded = (name: string): boolean =>
    commandsMentioning(name, file).some(({ args }) => args.some(({ text }) => text.includes(`\${${name}}`)));
  const operands = file.commands.flatMap(operandsOf);
  const namesOf = (some: typeof operands): string[] => [...new Set(some.map(({ argument }) => argument.text))];
  return new Set([
    ...namesOf(operands.filter(({ operator }) => operator === 'DEFINED')),
    ...namesOf(operands.filter(({ role }) => role === 'truth')).filter(isExpanded),
  ]);
});
