import type { Read, Write } from '../analysis/events.ts';
import { hidesListFile } from '../analysis/unseen.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { memoized } from '../queries/building.ts';
import { ownFiles } from '../queries/own-files.ts';
import { isCMakeVariable } from '../reference/variables.ts';
import { argumentTextSpan, referenceNameSpan, referencesIn } from '../syntax/locate.ts';
import type { Command } from '../syntax/tree.ts';
import { intendedVariable } from './common/cmake-names.ts';
import { replace } from './common/edits.ts';
import { isWithin } from './common/flow.ts';
import { writesByName } from './common/indexes.ts';
import { commandsMentioning, mentions } from './common/mentions.ts';
import { operandAt } from './common/operands.ts';
import { isInProject, placeOfRead, relatedWrite } from './common/sites.ts';
import { type Suggestion, suggestVariable } from './common/variable-names.ts';
import type { Place } from './finding.ts';
import type { Rule } from './rule.ts';

export const undefinedVariable: Rule = {
  code: 'undefined-variable',
  severity: 'warning',
  summary: 'A read of a name that nothing sets, when a close name exists.',
  *check({ source }, snapshot) {
    const seen = new Set<number>();
    for (const read of snapshot.analysis.inFile(source.path)) {
      if (read.kind !== 'read' || read.step.inactive || !mayBeUnset(read)) continue;
      const place = read.namespace === 'environment' || read.purpose !== 'value' ? undefined : placeOfName(read);
      if (!place || seen.has(place.start)) continue;
      seen.add(place.start);
      const { name, step } = read;
      if (writesByName(snapshot).has(name) || snapshot.configuration.cache.has(name)) continue;
      const close = intendedBy(read, snapshot);
      if (!close || mentions(step.command.args, close.name) || isExpectedFromOutside(name, snapshot)) continue;
      const isCertain = read.value === null || isCMakeVariable(close.name);
      const state = isCertain
        ? `Nothing sets ${name}, so it is empty here.`
        : `The project never sets ${name}, though code that cannot be seen may.`;
      yield {
        place: placeOfRead(read),
        severity: isCertain ? undefined : 'information',
        message: `${state} Did you mean ${close.name}?`,
        related: [close.write && relatedWrite(close.write, snapshot, `${close.name} is set here`)],
        fixes: [{ title: `Change to ${close.name}`, edits: [replace(place, close.name)] }],
      };
    }
  },
};

/** A name that nothing writes is still unknown if the compiler's modules, or a package that is not seen, may set it. */
function mayBeUnset({ name, binding, value }: Read): boolean {
  return typeof value !== 'string' && (!binding || name.startsWith('CMAKE_'));
}

function intendedBy({ name, step, value }: Read, snapshot: Snapshot): Suggestion | undefined {
  const builtIn = name.startsWith('CMAKE_') ? intendedVariable(name) : undefined;
  if (builtIn && (value !== null || isCMakeVariable(name))) return { name: builtIn, write: undefined };
  if (isCMakeVariable(name) || (value !== null && mayBelongElsewhere(name, snapshot))) return undefined;
  const isVisible = ({ scope }: Write): boolean => !scope || isWithin(step.frame, scope);
  const close = suggestVariable(name, isVisible, snapshot);
  if (
    value !== null &&
    (!close?.write?.step || !isInProject(close.write.step.command, snapshot) || isCMakeVariable(close.name))
  )
    return undefined;
  return close && !afterUnseenCode(snapshot).has(name) ? close : undefined;
}

/** Whether a name that is unknown is likely to be set by a package, or by whatever uses this file. */
function mayBelongElsewhere(name: string, snapshot: Snapshot): boolean {
  return snapshot.configuration.mode === 'alone' || packagePrefixes(snapshot).has(name.split('_')[0].toUpperCase());
}

const packagePrefixes = memoized((snapshot: Snapshot) => {
  const finds = ownFiles(snapshot).flatMap(({ commands }) => commands.filter(({ name }) => name === 'find_package'));
  return new Set(['CMAKE', ...finds.map(({ args }) => args[0]?.text.split('_')[0].toUpperCase())]);
});

/** Where the read spells the name. Undefined if it is computed, or may be a plain word, which if() looks up too. */
function placeOfName({ name, place, step: { command } }: Read): Place | undefined {
  const { source, args } = command;
  if (typeof place === 'object')
    return place.name === name ? { source, ...referenceNameSpan(command, place) } : undefined;
  if (place === undefined || args[place].text !== name) return undefined;
  const operand = operandAt(command, place);
  const isWord =
    operand?.operator === 'IN_LIST'
      ? operand.role === 'left'
      : operand?.role === 'right' ||
        (operand?.role === 'left' && (!name.includes('_') || operand.other?.text.includes('${')));
  return isWord ? undefined : { source, ...argumentTextSpan(command, args[place]) };
}

/** The project shows that it knows the name: it asks whether it is defined, tests it before use, or speaks of it. */
function isExpectedFromOutside(name: string, snapshot: Snapshot): boolean {
  const known = expectedNames(snapshot);
  if (known.has(name)) return known.get(name)!;
  const files = ownFiles(snapshot).filter(({ source }) => source.text.includes(name));
  const uses = new Set(
    files.flatMap((file) => commandsMentioning(name, file).flatMap((command) => usesIn(command, name))),
  );
  const expected = uses.has('other') || (uses.has('tested') && uses.has('expanded'));
  known.set(name, expected);
  return expected;
}

const expectedNames = memoized<Snapshot, Map<string, boolean>>(() => new Map());

function usesIn(command: Command, name: string): ('tested' | 'expanded' | 'other')[] {
  return command.args.flatMap((argument, index) => {
    if (!mentions([argument], name)) return [];
    if (referencesIn(argument.template).some((reference) => reference.name === name)) {
      return mentions([{ ...argument, text: argument.text.replaceAll(`{${name}}`, '') }], name) ? 'other' : 'expanded';
    }
    const operand = operandAt(command, index);
    if (operand) return operand.operator === 'DEFINED' ? 'other' : 'tested';
    return argument.text === name && (command.name === 'foreach' || command.name === 'list') ? 'expanded' : 'other';
  });
}

/** The names that are found unset after code that could have set any name. */
const afterUnseenCode = memoized(({ analysis }: Snapshot) => {
  const names = new Set<string>();
  let blind = false;
  for (const event of analysis.events()) {
    if (event.kind === 'read' && blind && !event.binding) names.add(event.name);
    else if (event.kind === 'step') blind ||= event.command.broken;
    else if (event.kind === 'problem') blind ||= hidesListFile(event);
  }
  return names;
});
