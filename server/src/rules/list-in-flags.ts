import type { Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import type { Argument, Command, ListFile } from '../syntax/tree.ts';
import { type Value, childrenOf, isFilled, isKnown, isUnknown } from '../values/value.ts';
import { assignmentOf } from './common/assignment.ts';
import { replace } from './common/edits.ts';
import { excludes, follows, isWithin } from './common/flow.ts';
import { executionsOf, writesByName } from './common/indexes.ts';
import { commandsMentioning } from './common/mentions.ts';
import { propertiesSetBy } from './common/properties.ts';
import { placeOf, wholeCommand } from './common/sites.ts';
import type { Fix } from './finding.ts';
import type { Report, Rule } from './rule.ts';

export const listInFlags: Rule = {
  code: 'list-in-flags',
  severity: 'warning',
  summary: 'A list in a variable or property that holds flags as one string.',
  *check(file, snapshot) {
    for (const command of file.commands) {
      yield* inVariable(command, snapshot);
      yield* inProperties(command, file, snapshot);
    }
  },
};

const FLAGS_VARIABLE =
  /^CMAKE_(?:C|CXX|CUDA|HIP|OBJC|OBJCXX|Fortran|ASM|Swift|(?:EXE|SHARED|MODULE|STATIC)_LINKER)_FLAGS(?:_[A-Z]+){0,2}$/;
const FLAGS_PROPERTY = /^(?:COMPILE_FLAGS|(?:LINK|STATIC_LIBRARY)_FLAGS(?:_[A-Z]+)?)$/;
const EFFECT = 'the semicolon reaches the command line, where the shell ends the command.';

function* inVariable(command: Command, snapshot: Snapshot): Generator<Report> {
  const variable = command.args.at(command.name === 'set' ? 0 : 1);
  if (!['set', 'list', 'string'].includes(command.name) || !variable || !/_FLAGS|\$/.test(variable.text)) return;
  for (const write of executionsOf(command, snapshot).flatMap(({ writes }) => writes)) {
    const { name, value, replaced } = write;
    if (!FLAGS_VARIABLE.test(name) || write.cause === 'kept' || write.namespace === 'environment') continue;
    const isList = holdsList(value) && !holdsList(replaced?.value ?? null);
    if ((!isList && !extendsAsList(write)) || isJoinedLater(write, snapshot)) continue;
    const when = typeof value === 'string' && !isList ? `As soon as ${name} holds other flags, ` : 'In a list, ';
    yield {
      place: placeOf(command, variable),
      message: `${name} is one string with spaces, but this makes it a list. ${when}${EFFECT}`,
      fixes: [joinWithSpaces(command)],
    };
  }
}

/** Whether the command makes a list as soon as the user has given flags, even if there are none now. */
function extendsAsList({ name, step }: Write): boolean {
  const { command, values } = step!;
  const adds = (first: number, count: number): boolean =>
    values.slice(first, first + count).some((value) => isFilled(value) !== false);
  if (command.name === 'list') return /^(?:AP|PRE)PEND$/.test(command.args[0].text) && adds(2, Infinity);
  const given = assignmentOf(command)?.values ?? [];
  const own = given.findIndex(({ text }) => text.includes(`\${${name}}`));
  return own >= 0 && (adds(1, own) || adds(own + 2, given.length - own - 1));
}

/** Whether a semicolon may separate two flags. One between quotes is an ordinary character to the shell. */
function holdsList(value: Value): boolean {
  if (isKnown(value)) return /\S\s*;/.test((value ?? '').replace(/"[^"]*"|'[^']*'|\\;|\$<.*>/g, '_'));
  if (isUnknown(value)) return false;
  if (value.kind !== 'list') return childrenOf(value).some(holdsList);
  // Items that are all optional may be alternatives, of which only one is ever there.
  const { items } = value;
  return (items.length > 1 && items.some(({ when }) => when === true)) || childrenOf(value).some(holdsList);
}

/** Some projects collect their flags as a list on purpose, and turn it into a string at the end. */
function isJoinedLater(write: Write, snapshot: Snapshot): boolean {
  const writes = writesByName(snapshot).get(write.name)!;
  return writes.slice(writes.indexOf(write) + 1).some(({ step, scope, value }) => {
    if (!step || (scope && !isWithin(write.step!.frame, scope)) || excludes(write.step!, step, snapshot)) return false;
    const { name, args } = step.command;
    if (name === 'set')
      return !step.inactive && !holdsList(value) && !args.some(({ text }) => text.includes(`{${write.name}}`));
    return /^(?:REPLACE|REGEX|JOIN)$/.test(args[0]?.text) && args.some(({ text }) => text === ';' || text === ' ');
  });
}

function* inProperties(command: Command, file: ListFile, snapshot: Snapshot): Generator<Report> {
  for (const { name, nameIndex, valueIndices } of propertiesSetBy(command)) {
    if (!FLAGS_PROPERTY.test(name)) continue;
    const isList = executionsOf(command, snapshot).some(({ step }) => {
      const values = valueIndices.map((index) => step.values[index]);
      // Without quotes, set_target_properties() takes the items of a list for further names and values.
      const staysWhole = command.name === 'set_property' || command.args[valueIndices[0]].delimiter !== 'unquoted';
      return values.filter((value) => isFilled(value) === true).length > 1 || (staysWhole && values.some(holdsList));
    });
    if (!isList && !appendsToEarlier(command, name, file, snapshot)) continue;
    yield {
      place: placeOf(command, command.args[nameIndex]),
      message: `The property ${name} is one string with spaces, but this makes it a list. In a list, ${EFFECT}`,
    };
  }
}

/** APPEND makes a list of the flags that an earlier command has given the same target. APPEND_STRING was meant. */
function appendsToEarlier(command: Command, property: string, file: ListFile, snapshot: Snapshot): boolean {
  const step = executionsOf(command, snapshot).at(0)?.step;
  if (!step || !command.args.some(({ text }) => text === 'APPEND')) return false;
  const ownerOf = ({ name, args }: Command): string | undefined => args.at(name === 'set_property' ? 1 : 0)?.text;
  return commandsMentioning(property, file).some((other) => {
    if (other.start >= command.start || ownerOf(other) !== ownerOf(command) || propertiesSetBy(other).length === 0)
      return false;
    const earlier = executionsOf(other, snapshot).at(0)?.step;
    return earlier?.frame === step.frame && follows(earlier, step, snapshot) === 'always';
  });
}

function joinWithSpaces(command: Command): Fix | undefined {
  const isAppend = command.name === 'list' && command.args[0].text === 'APPEND';
  const given = isAppend ? command.args.slice(2) : (assignmentOf(command)?.values ?? []);
  const isPlain = ({ delimiter, text }: Argument): boolean =>
    delimiter !== 'bracket' && !/["\\;]/.test(text) && !/\$\{(?!CMAKE_\w+_FLAGS)/.test(text);
  if (given.length === 0 || !given.every(isPlain)) return undefined;
  const flags = given.map(({ text }) => text.trim()).join(' ');
  const title = 'Join the flags with spaces';
  if (isAppend) {
    return { title, edits: [replace(wholeCommand(command), `string(APPEND ${command.args[1].text} " ${flags}")`)] };
  }
  const place = { ...placeOf(command, given[0]), end: placeOf(command, given.at(-1)).end };
  return { title, edits: [replace(place, `"${flags}"`)] };
}
