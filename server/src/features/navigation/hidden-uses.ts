/** Finds code that may read or write a variable although the run has recorded no such access. */
import { callStack } from '../../analysis/analysis.ts';
import type { Event, Problem, Read, Step, Write } from '../../analysis/events.ts';
import { hidesCode } from '../../analysis/unseen.ts';
import { BUILT_INS } from '../../interpreter/commands/index.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Access, hasCondition } from '../../queries/accesses.ts';
import { memoized } from '../../queries/building.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import { commandLocation, projectLocation, reachingWrites, sitesOf, stepLocation } from '../../queries/locations.ts';
import { ownFiles } from '../../queries/own-files.ts';
import type { Command, Reference } from '../../syntax/tree.ts';
import { isDefined, knownPieces } from '../../values/value.ts';
import { OUTSIDE, type Scope } from './bindings.ts';
import { foreignCodeAt, foreignFiles, reachesOf, wordsIn } from './foreign-code.ts';
import { type NameUse, nameUsesIn, patternOf, referencesOf } from './name-uses.ts';
import type { Obstacle } from './occurrences.ts';

export class HiddenUses {
  constructor(
    private readonly snapshot: Snapshot,
    /** The scopes that the variable lives in. */
    private readonly scopes: ReadonlySet<Scope>,
  ) {}

  /** Code that may use a variable because it has this name. `it` is how the reason refers to the variable. */
  byName(name: string, it: string): Obstacle | undefined {
    return this.inForeignCode(name, it) ?? this.inComputedName(name, it) ?? this.inUnseenCall(name, it);
  }

  /** Code that cannot be seen, and may use the variable with these accesses whatever its name. */
  ofAnyName(accesses: readonly Access[]): Obstacle | undefined {
    const problems = this.problems();
    if (problems.length === 0) return undefined;
    const order = orderOf(this.snapshot, [...accesses, ...problems]);
    const writes = accesses.filter((access) => access.kind === 'write');
    const reads = accesses.filter((access) => access.kind === 'read');
    const firstWrite = writes.reduce((first, write) => Math.min(first, order(write)), Infinity);
    const lastOpenRead = reads.findLast(({ value }) => isDefined(value) !== true);
    const problem = problems.find((candidate) => {
      const isSetBefore = firstWrite < order(candidate);
      if (mayUseAnyName(this.snapshot, candidate))
        return isSetBefore || (lastOpenRead && order(lastOpenRead) > order(candidate));
      // A package or a command keeps to its own names. One that the project sets and never reads is likely among them.
      return isSetBefore && reads.length === 0 && isCall(candidate.step);
    });
    return problem && this.unseenAt(problem.step, 'it');
  }

  private inForeignCode(name: string, it: string): Obstacle | undefined {
    const { snapshot } = this;
    const reachOf = reachesOf(snapshot);
    for (const { step, code } of foreignCalls(snapshot).filter((call) => this.isVisibleAt(call.step))) {
      const reaches = code.map(reachOf);
      const rests = stemsOf(step, name).flatMap((stem) => remainderOf(name, stem));
      if (reaches.some((reach) => reach.useOf(name) ?? rests.some((rest) => reach.canCompose(rest)))) {
        return { reason: `${step.command.name}() may read or set ${it}`, location: stepLocation(snapshot, step) };
      }
    }
    const isGlobal = [...this.scopes].some((scope) => scope === OUTSIDE || scope.kind === 'directory');
    const command = (isGlobal ? foreignFiles(snapshot) : []).map((code) => reachOf(code).useOf(name)).find(Boolean);
    return command && { reason: `code outside the project may read or set ${it}`, location: commandLocation(command) };
  }

  /** `${FLAGS_${CMAKE_BUILD_TYPE}}` reads one variable in this configuration, and others in other ones. */
  private inComputedName(name: string, it: string): Obstacle | undefined {
    const { analysis } = this.snapshot;
    const found = computedNames(this.snapshot).find(({ pattern, references, command }) => {
      if (!pattern.test(name)) return false;
      const events = analysis.at(command);
      const reads = events.filter(
        (event): event is Read => event.kind === 'read' && references.includes(event.place as Reference),
      );
      if (reads.length === 0) return events.length === 0;
      return reads.some((read) => this.isVisibleAt(read.step) && !isConstant(this.snapshot, read, MAX_DEPTH));
    });
    return found && { reason: `a computed name may refer to ${it}`, location: commandLocation(found.command) };
  }

  /** A package or a command that cannot be seen may use any name that begins with one of its arguments. */
  private inUnseenCall(name: string, it: string): Obstacle | undefined {
    const problem = this.problems().find(
      ({ step }) => isCall(step) && stemsOf(step, name).some((stem) => indexOfStem(name, stem) === 0),
    );
    return problem && this.unseenAt(problem.step, it);
  }

  /** The places in sight of the variable where code has run of which not even the text is known. */
  private problems(): Problem[] {
    const { snapshot } = this;
    const hasText = (step: Step): boolean => foreignCodeAt(snapshot, step).length > 0;
    return snapshot.analysis
      .all('problem')
      .filter((problem) => hidesCode(problem) && this.isVisibleAt(problem.step) && !hasText(problem.step));
  }

  private unseenAt(step: Step, it: string): Obstacle {
    const command =
      [step.command, ...sitesOf(step.frame)].find(({ source }) => this.snapshot.isOwn(source.path)) ?? step.command;
    const isComputed = command === step.command && !isCall(step) && !RUNS_ANY_CODE.test(command.name);
    const reason = isComputed
      ? `a computed name may refer to ${it}`
      : `${command.name}() runs code that cannot be seen, which may read or set ${it}`;
    return { reason, location: projectLocation(this.snapshot, step) };
  }

  private isVisibleAt({ frame }: Step): boolean {
    const { scopes } = this;
    return scopes.has(OUTSIDE) || callStack(frame).some((outer) => scopes.has(outer) && outer.kind !== 'macro');
  }
}

const RUNS_ANY_CODE = /^(?:include|add_subdirectory|subdirs|project|cmake_language|configure_file|load_cache)$/;

function mayUseAnyName(snapshot: Snapshot, { code, step }: Problem): boolean {
  const { command, inactive, values } = step;
  // A function that nothing calls has unknown parameters, which its callers would have spelled out.
  if (inactive?.cause === 'uncalled') return false;
  // A module that loads an unknown file is taken to load a part of itself. FetchContent adds whole projects.
  if (!snapshot.isOwn(command.source.path)) return code === 'analysis-limit' || command.name === 'add_subdirectory';
  if (code === 'analysis-limit' || RUNS_ANY_CODE.test(command.name) || values[0] === 'CONFIGURE') return true;
  const isWhollyComputed = ({ name }: NameUse): boolean => typeof name !== 'string' && !patternOf(name);
  // if() looks up any unquoted text, but `if(${LIBRARY} STREQUAL m)` is not meant to name a variable.
  if (hasCondition(command) && !command.args.some(({ text }) => text === 'DEFINED' || /\$\{\$\{\w+\}\}/.test(text)))
    return false;
  return code === 'unseen-code' && nameUsesIn(command).some(isWhollyComputed);
}

/** Whether the step looks for a package, or calls a command that is not built in. */
function isCall({ command: { name } }: Step): boolean {
  return name === 'find_package' || name === 'cmake_pkg_config' || !BUILT_INS.has(name);
}

/**
 * The arguments from which the code behind a step may make names. There are none if the step is handed the value of
 * the variable called `name`, as in `find_package(Qt6 ${QT6_MIN_VERSION})`, since that is then the project's own.
 */
function stemsOf({ command, values }: Step, name: string): string[] {
  const isHanded = nameUsesIn(command).some((use) => use.name === name);
  if (isHanded || command.name === 'project' || command.name === 'enable_language') return [];
  const given = command.name === 'find_package' || command.name === 'include' ? values.slice(0, 1) : values;
  return given
    .flatMap(knownPieces)
    .flatMap((text) => text.split(';'))
    .filter((stem) => stem.length > 1 && stem !== name);
}

/** Where the stem stands in the name, between underscores and in any letter case, or -1. */
function indexOfStem(name: string, stem: string): number {
  return `_${name}_`.toLowerCase().indexOf(`_${stem.toLowerCase()}_`);
}

/** The words that the name has besides the stem, if it has the stem. */
function remainderOf(name: string, stem: string): string[][] {
  const at = indexOfStem(name, stem);
  return at < 0 ? [] : [wordsIn(name.slice(0, at) + name.slice(at + stem.length))];
}

/** How far a value is followed back through parameters and variables. */
const MAX_DEPTH = 6;
/** Of a command with more events than this, the values are not followed back. */
const MAX_EVENTS = 2000;
const COMPUTES_FROM_ARGUMENTS = /^(?:set|string|list|math|get_filename_component|cmake_path|cmake_parse_arguments)$/;

/** Whether the value comes from the project's text alone, and so is the same in every configuration. */
function isConstant(snapshot: Snapshot, read: Read, depth: number): boolean {
  if (read.name === 'PROJECT_NAME') return true;
  const writes = reachingWrites([read]);
  const hasConstantInputs = ({ step, cause, namespace, name, scope }: Write): boolean => {
    if (!step || namespace !== 'variable' || depth === 0) return false;
    if (cause !== 'parameter' && cause !== 'loop') {
      const isOverwritten = eventsNamed(snapshot, 'write', name).some(
        (other) => other.scope === scope && other.step?.inactive !== step.inactive,
      );
      if (isOverwritten || !COMPUTES_FROM_ARGUMENTS.test(step.command.name)) return false;
    }
    const events = snapshot.analysis.at(step.command);
    return (
      events.length <= MAX_EVENTS &&
      events.every((event) => event.kind !== 'read' || event.step !== step || isConstant(snapshot, event, depth - 1))
    );
  };
  return writes.length > 0 && writes.every(hasConstantInputs);
}

/** The place of each of these events in the run. What was there before the first command comes first. */
function orderOf({ analysis }: Snapshot, events: readonly Event[]): (event: Event) => number {
  const places = new Map(events.map((event) => [event, -1]));
  analysis.events().forEach((event, index) => places.has(event) && places.set(event, index));
  return (event) => places.get(event)!;
}

const foreignCalls = memoized((snapshot: Snapshot) =>
  snapshot.analysis.all('step').flatMap((step) => {
    const code = snapshot.isOwn(step.command.source.path) ? foreignCodeAt(snapshot, step) : [];
    return code.length > 0 ? [{ step, code }] : [];
  }),
);

interface ComputedName {
  readonly command: Command;
  readonly pattern: RegExp;
  readonly references: readonly Reference[];
}

const computedNames = memoized((snapshot: Snapshot): ComputedName[] =>
  ownFiles(snapshot)
    .flatMap(({ commands }) => commands)
    .flatMap((command) =>
      nameUsesIn(command).flatMap(({ name }) => {
        const pattern = patternOf(name);
        return pattern ? [{ command, pattern, references: referencesOf(name) }] : [];
      }),
    ),
);
