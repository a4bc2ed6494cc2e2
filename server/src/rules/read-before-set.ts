import { callStack } from '../analysis/analysis.ts';
import type { Read, Step, Write } from '../analysis/events.ts';
import { hidesListFile } from '../analysis/unseen.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { enclosingCall, hasCondition } from '../queries/accesses.ts';
import { bodyOf } from '../queries/bodies.ts';
import { addTo } from '../queries/building.ts';
import { eventsNamed } from '../queries/by-name.ts';
import { commandsIn, statementSpan } from '../queries/structure.ts';
import { isCMakeVariable } from '../reference/variables.ts';
import type { Command } from '../syntax/tree.ts';
import { isOff } from '../values/truth.ts';
import { isFilled } from '../values/value.ts';
import { isReadByCMake } from './common/assignment.ts';
import { linesAbove } from './common/edits.ts';
import { asksByName, isAlwaysEmpty, isOptionalInput } from './common/empty-reads.ts';
import { excludes, isGuardOf, isWithin } from './common/flow.ts';
import { acrossProject, writesByName } from './common/indexes.ts';
import { operandsOf } from './common/operands.ts';
import { isInProject, lineOf, ownCommandOf, placeOf, placeOfRead } from './common/sites.ts';
import type { Report, Rule } from './rule.ts';

export const readBeforeSet: Rule = {
  code: 'read-before-set',
  severity: 'warning',
  summary: 'A variable that is read before the command or module that provides it.',
  check: acrossProject(function* (snapshot) {
    if (snapshot.configuration.mode === 'alone') return;
    const early = yield* followRun(snapshot);
    for (const reads of early.values()) yield* withoutModule(reads, snapshot);
  }),
};

/** The reads that found nothing, by name, for the names that no command has written so far. */
type EarlyReads = Map<string, Read[]>;

/** Reports each early read when the run reaches its provider. Returns those that never get one. */
function* followRun(snapshot: Snapshot): Generator<Report, EarlyReads> {
  const early: EarlyReads = new Map();
  const written = new Set<string>();
  const installDirs: Step[] = [];
  let hasLanguage = false;
  let isBlind = false;
  for (const event of snapshot.analysis.events()) {
    if (event.kind === 'read') {
      if (!isBlind && !written.has(event.name) && findsNothing(event, snapshot)) addTo(early, event.name, event);
    } else if (event.kind === 'problem') isBlind ||= hidesListFile(event);
    else if (event.kind === 'step') {
      const { command, values, inactive } = event;
      if (command.name === 'find_package') yield* beforePackage(event, early, snapshot);
      const needsPlatform = command.name === 'include' && values[0] === 'GNUInstallDirs' && !inactive;
      if (needsPlatform && !hasLanguage && !written.has('CMAKE_INSTALL_LIBDIR')) installDirs.push(event);
    } else if (event.kind === 'write' && event.step && event.namespace !== 'environment') {
      if (written.has(event.name) || event.cause === 'possible') continue;
      written.add(event.name);
      for (const read of early.get(event.name) ?? []) yield* beforeWrite(read, event, snapshot);
      early.delete(event.name);
      if (hasLanguage || !/^CMAKE_\w+_COMPILER_LOADED$/.test(event.name)) continue;
      hasLanguage = true;
      for (const [name, reads] of early) {
        if (COMPILER_FAMILY.test(name)) for (const read of reads) yield* beforeWrite(read, event, snapshot);
      }
      for (const step of installDirs.splice(0)) yield* installDirsBefore(step, event, snapshot);
    }
  }
  return early;
}

function findsNothing(read: Read, snapshot: Snapshot): boolean {
  const { namespace, purpose, value, binding, step } = read;
  if (value !== null || binding || step.inactive || namespace !== 'variable' || purpose !== 'value') return false;
  return asksByName(read) && isInProject(step.command, snapshot);
}

function* beforeWrite(read: Read, write: Write, snapshot: Snapshot): Generator<Report> {
  const step = write.step!;
  const provider = ownCommandOf(step, snapshot);
  if (!provider || step.inactive || excludes(read.step, step, snapshot)) return;
  if (provider === read.step.command && provider.name !== 'project') return;
  if (isGuardOf(read.step.command, step, snapshot) || (write.scope && !isWithin(read.step.frame, write.scope))) return;
  const detector = [step.command, ...callStack(step.frame).flatMap(({ site }) => site ?? [])].find(enablesLanguages);
  if (detector) {
    if (isInProject(detector, snapshot) && expectsDetection(read)) yield tooEarly(read, detector, snapshot);
  } else if (moduleOf(read.name) ? !isInProject(step.command, snapshot) : expectsLaterValue(read, write, snapshot)) {
    if (!isOptionalInput(read, snapshot)) yield tooEarly(read, provider, snapshot);
  }
}

function enablesLanguages({ name }: Command): boolean {
  return name === 'project' || name === 'enable_language';
}

const DETECTED =
  /^CMAKE_(?:SYSTEM(?:_NAME|_PROCESSOR)?|HOST_SYSTEM(?:_PROCESSOR|_VERSION)?|SIZEOF_VOID_P|\w+_COMPILER_(?:ID|VERSION)|(?:SHARED|STATIC)_LIBRARY_(?:PRE|SUF)FIX)$/;
/** Only one kind of compiler sets each of these, so the run may have no write to them at all. */
const COMPILER_FAMILY = /^(?:MSVC(?:_VERSION)?|MINGW|CMAKE_COMPILER_IS_GNU(?:CC|CXX))$/;
const DESCRIBES_PROJECT = /(?:^|_)(?:PROJECT_NAME|VERSION(?:_[A-Z]+)?|(?:SOURCE|BINARY)_DIR)$/;
/** A cross build gives CMAKE_SYSTEM_NAME with -D, so a test for iOS or Android does work before project(). */
const HOST_SYSTEM = /Linux|Darwin|Windows\b|BSD|SunOS/;

/** Before project(), a test of PROJECT_NAME and its kin asks whether this is a subproject, which is sound. */
function expectsDetection({ name, step: { command } }: Read): boolean {
  if (COMPILER_FAMILY.test(name)) return true;
  if (!hasCondition(command)) return DETECTED.test(name) || DESCRIBES_PROJECT.test(name);
  if (name === 'CMAKE_SYSTEM_NAME') return command.args.some(({ text }) => HOST_SYSTEM.test(text));
  const asksIfSet = operandsOf(command).some(({ role, argument }) => role === 'truth' && argument.text === name);
  return DETECTED.test(name) && !asksIfSet;
}

function expectsLaterValue(read: Read, write: Write, snapshot: Snapshot): boolean {
  const { name, scope, cause, value, step } = write;
  const { command } = read.step;
  if (!scope || (cause !== 'command' && cause !== 'parent-scope')) return false;
  if (isReadByCMake(name) || isFilled(value) === false || !isAlwaysEmpty(read, snapshot)) return false;
  // A variable that starts empty and is extended, or is saved and then changed, is read early on purpose.
  if (eventsNamed(snapshot, 'read', name).some((other) => other.step === step)) return false;
  if (command.name === 'set' && /old|save|orig|prev|backup|tmp/i.test(command.args[0].text)) return false;
  if (isInputOf(read, ownCommandOf(step!, snapshot)!, snapshot)) return false;
  if (!hasCondition(command) && read.place !== undefined) return true;
  return (
    !(typeof value === 'string' && isOff(value)) && !leavesEarly(command, snapshot) && !mayRunAgain(read, snapshot)
  );
}

/** Whether the variable is an optional input: of the package that later sets it, or of a helper with several callers. */
function isInputOf({ name, step }: Read, provider: Command, snapshot: Snapshot): boolean {
  const prefixOf = (text: string): string => text.split('_')[0].toUpperCase();
  const { command, frame } = step;
  if (provider.name === 'find_package')
    return command.name === 'set' && prefixOf(command.args[0].text) === prefixOf(name);
  const definition = enclosingCall(frame)?.definition;
  if (!definition || bodyOf(provider, snapshot.file(provider.source.path)!)?.definition === definition) return false;
  return snapshot.analysis.all('entry').filter((entry) => entry.frame.definition === definition).length > 1;
}

/** Whether the if() holds a return(), as an include guard does. */
function leavesEarly(condition: Command, snapshot: Snapshot): boolean {
  const file = snapshot.file(condition.source.path)!;
  const [, first] = commandsIn(file, { start: condition.start + 1, end: Infinity });
  const block = first && bodyOf(first, file)?.block;
  return block !== undefined && commandsIn(file, statementSpan(block)).some(({ name }) => name === 'return');
}

/** A condition in a loop, a function or a macro may be asking what an earlier pass has done. */
function mayRunAgain({ step: { command } }: Read, snapshot: Snapshot): boolean {
  if (!hasCondition(command)) return false;
  let body = bodyOf(command, snapshot.file(command.source.path)!);
  while (body?.block.kind === 'if') body = body.parent;
  return body !== undefined || command.name === 'while';
}

const PACKAGE_RESULT = /^(.+?)_(?:FOUND|LIBRARIES|LIBS|INCLUDE_DIRS|DEFINITIONS|VERSION)$/;

function* beforePackage(find: Step, early: EarlyReads, snapshot: Snapshot): Generator<Report> {
  const [wanted] = find.values;
  if (typeof wanted !== 'string') return;
  for (const [name, reads] of early) {
    const owner = PACKAGE_RESULT.exec(name)?.[1];
    if (owner !== wanted && owner !== wanted.toUpperCase()) continue;
    early.delete(name);
    for (const read of find.inactive ? [] : reads) {
      const { command, frame } = read.step;
      if (command === find.command || hasCondition(command) || isOptionalInput(read, snapshot)) continue;
      if (isWithin(frame, find.frame.scope) && !excludes(read.step, find, snapshot)) {
        yield tooEarly(read, find.command, snapshot);
      }
    }
  }
}

function tooEarly(read: Read, provider: Command, snapshot: Snapshot): Report {
  const { name, place, step } = read;
  const state = place === undefined ? `The template reads ${name}, which is not set yet` : `${name} is not set yet`;
  return {
    place: placeOfRead(read),
    message: `${state}: ${provider.name}() at ${lineOf(provider, step.command, snapshot)} sets it later.`,
    related: [{ ...placeOf(provider), message: `${name} is set here` }],
  };
}

function* installDirsBefore({ command }: Step, { step }: Write, snapshot: Snapshot): Generator<Report> {
  const provider = ownCommandOf(step!, snapshot);
  if (!provider) return;
  yield {
    place: placeOf(command, command.args[0]),
    message:
      'GNUInstallDirs needs the platform to choose the library directory, and that is not known before ' +
      `${provider.name}() at ${lineOf(provider, command, snapshot)}.`,
    related: [{ ...placeOf(provider), message: 'The platform is detected here' }],
  };
}

/** The command that provides a variable of one of CMake's modules. */
function moduleOf(name: string): string | undefined {
  if (/^CMAKE_INSTALL_(?:FULL_)?[A-Z]+DIR$/.test(name) && isCMakeVariable(name)) return 'include(GNUInstallDirs)';
  return PACKAGES.get(name);
}

const PACKAGES = new Map([
  ['CMAKE_THREAD_LIBS_INIT', 'find_package(Threads)'],
  ['GIT_EXECUTABLE', 'find_package(Git)'],
  ['PKG_CONFIG_EXECUTABLE', 'find_package(PkgConfig)'],
]);

function* withoutModule(reads: readonly Read[], snapshot: Snapshot): Generator<Report> {
  const { name } = reads[0];
  const provider = moduleOf(name);
  if (!provider || writesByName(snapshot).has(name) || !snapshot.configuration.installation) return;
  for (const read of reads) {
    const { command } = read.step;
    if (hasCondition(command) || isOptionalInput(read, snapshot)) continue;
    yield {
      place: placeOfRead(read),
      message: `${name} is not set: it comes from ${provider}, which has not run.`,
      fixes: [{ title: `Add ${provider}`, edits: [linesAbove(command, [provider])] }],
    };
  }
}
