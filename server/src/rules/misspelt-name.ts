import type { Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { eventsNamed } from '../queries/by-name.ts';
import { ownFiles } from '../queries/own-files.ts';
import { argumentTextSpan } from '../syntax/locate.ts';
import type { Argument, Command, ListFile } from '../syntax/tree.ts';
import { intendedProperty, intendedVariable } from './common/cmake-names.ts';
import { replace } from './common/edits.ts';
import { writesByName } from './common/indexes.ts';
import { commandsMentioning } from './common/mentions.ts';
import { propertiesSetBy } from './common/properties.ts';
import { placeOf } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Report, Rule } from './rule.ts';

export const misspeltName: Rule = {
  code: 'misspelt-name',
  severity: 'warning',
  summary: "A write that nothing reads, to a name that is one slip from one of CMake's, or that ends in a comma.",
  *check(file, snapshot) {
    yield* misspeltVariables(file, snapshot);
    for (const command of file.commands) yield* misspeltProperties(command, snapshot);
  },
};

function* misspeltVariables({ source }: ListFile, snapshot: Snapshot): Generator<Report> {
  const seen = new Set<number>();
  for (const write of snapshot.analysis.inFile(source.path)) {
    if (write.kind !== 'write' || write.argument === undefined || !choosesValue(write)) continue;
    const { name } = write;
    const { command } = write.step!;
    const argument = command.args[write.argument];
    if (seen.has(command.start + argument.offset) || argument.template !== name) continue;
    seen.add(command.start + argument.offset);
    if (name.endsWith(',')) {
      yield commaIn(command, argument);
      continue;
    }
    const intended = intendedVariable(name) ?? variableForProperty(name);
    if (!intended || !isCertainlyCMakes(name, intended)) continue;
    const writers = new Set(
      writesByName(snapshot)
        .get(name)
        ?.map(({ step }) => step?.command),
    );
    const isRead = eventsNamed(snapshot, 'read', name).some(({ step }) => !writers.has(step.command));
    if (isRead || isMentionedElsewhere(name, (other) => writers.has(other), snapshot)) continue;
    yield {
      place: placeOf(command, argument),
      message: `Nothing reads ${name}, so setting it has no effect. Did you mean ${intended}?`,
      fixes: [rename(command, name, intended)],
    };
  }
}

/** `set(CXX_STANDARD 17)` has the name of the property, and not that of the variable that gives its default. */
function variableForProperty(name: string): string | undefined {
  return /^(?:C|CXX)_(?:STANDARD|STANDARD_REQUIRED|EXTENSIONS)$/.test(name) ? `CMAKE_${name}` : undefined;
}

function choosesValue({ namespace, cause, value }: Write): boolean {
  return namespace !== 'environment' && value !== null && ['command', 'parent-scope', 'kept'].includes(cause);
}

/** A local such as `project_name` is the project's own, even if it is unused. */
function isCertainlyCMakes(name: string, intended: string): boolean {
  return intended.includes('_') && (/^cmake_/i.test(name) || name === name.toUpperCase());
}

function* misspeltProperties(command: Command, snapshot: Snapshot): Generator<Report> {
  for (const { folder, name, nameIndex } of propertiesSetBy(command)) {
    const argument = command.args[nameIndex];
    if (name.endsWith(',')) yield commaIn(command, argument);
    const intended = /^\w+$/.test(name) ? intendedProperty(folder, name) : undefined;
    if (!intended || isPropertyRead(name, snapshot)) continue;
    yield {
      place: placeOf(command, argument),
      message: `CMake has no property ${name}, and nothing reads it. Did you mean ${intended}?`,
      fixes: [{ title: `Change to ${intended}`, edits: [replace(placeOf(command, argument), intended)] }],
    };
  }
}

function isPropertyRead(name: string, snapshot: Snapshot): boolean {
  const reads = ({ name: command, args }: Command): boolean =>
    /^(?:get|define)_\w*property$/.test(command) ||
    args.some(({ text }) => text.includes('PROPERTY:') || text === 'EXPORT_PROPERTIES');
  return isMentionedElsewhere(name, (command) => !reads(command), snapshot);
}

function isMentionedElsewhere(name: string, isWriter: (command: Command) => boolean, snapshot: Snapshot): boolean {
  return ownFiles(snapshot).some(
    (file) => file.source.text.includes(name) && !commandsMentioning(name, file).every(isWriter),
  );
}

function commaIn(command: Command, argument: Argument): Report {
  const { end } = argumentTextSpan(command, argument);
  const comma = { source: command.source, start: end - 1, end };
  return {
    place: placeOf(command, argument),
    message: `The comma is part of the name, so this sets "${argument.text}" and not ${argument.text.slice(0, -1)}.`,
    fixes: [{ title: 'Remove the comma', edits: [replace(comma, '')] }],
  };
}

/** Changes every mention in the command, since `set(X "${X} -Wall")` has two. */
function rename({ source, start, length }: Command, name: string, intended: string): Fix {
  const words = [...source.text.slice(start, start + length).matchAll(/\w+/g)].filter(([word]) => word === name);
  const edits = words.map(({ index }) =>
    replace({ source, start: start + index, end: start + index + name.length }, intended),
  );
  return { title: `Change to ${intended}`, edits };
}
