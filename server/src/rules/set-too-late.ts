import { callStack } from '../analysis/analysis.ts';
import type { Event, Frame, Read, Step, TargetDeclaration, Write } from '../analysis/events.ts';
import { hidesCode } from '../analysis/unseen.ts';
import { initialisesProperty } from '../interpreter/commands/targets/initial.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { memoized } from '../queries/building.ts';
import { commandsIn, statementSpan } from '../queries/structure.ts';
import { isCMakeCommand, moduleOfCommand } from '../reference/commands.ts';
import { isCMakeVariable } from '../reference/variables.ts';
import type { Block, Command, ListFile } from '../syntax/tree.ts';
import { isOff } from '../values/truth.ts';
import { sameValue } from '../values/value.ts';
import { assignmentOf } from './common/assignment.ts';
import { excludes, isWithin } from './common/flow.ts';
import { acrossProject } from './common/indexes.ts';
import { isInProject, lineOf, ownCommandOf, placeOf } from './common/sites.ts';
import type { Report, Rule } from './rule.ts';

export const setTooLate: Rule = {
  code: 'set-too-late',
  severity: 'warning',
  summary: 'A setting that comes after everything that would have read it.',
  check: acrossProject((snapshot) => {
    if (snapshot.configuration.mode !== 'project') return [];
    const tracker = new Tracker(snapshot);
    for (const event of snapshot.analysis.events()) tracker.see(event);
    return tracker.reports();
  }),
};

/** What reads a setting: a new target that is compiled, the enabling of a language, or the CPack module. */
type Reader = 'target' | 'language' | 'cpack';

interface Setting {
  readonly step: Step;
  /** The variable. Undefined for a command such as add_compile_options(). */
  readonly name: string | undefined;
  /** Where the setting is visible. Undefined for a cache entry. */
  readonly scope: Frame | undefined;
  /** Undefined if nothing that comes later can make up for it. */
  readonly reader: Reader | undefined;
  /** The last reader before it. */
  readonly missed: Step;
  readonly explain: (missed: string) => string;
}

const FOR_LATER_TARGETS = new Set(['add_compile_options', 'add_link_options', 'link_directories', 'link_libraries']);
/** These apply to all targets of their directory, but not to those of a subdirectory that was added before. */
const FOR_DIRECTORY = new Set(['add_definitions', 'add_compile_definitions', 'include_directories']);
const FLAGS = /^CMAKE_(?:C|CXX|\w+_LINKER)_FLAGS(?:_[A-Z]+)?$/;
const FOR_ANY_TARGET = /FOLDER|IMPORTED|EXPORT_FIND|HEADER_SETS|LINK_LIBRARIES|_POSTFIX|DOTNET|^CMAKE_VS_/;
const MAKES_TARGET = /^add_(?:executable|library)$/;
const NOT_COMPILED = ['IMPORTED', 'ALIAS', 'INTERFACE'];
const COMPILES_ELSEWHERE = /^(?:add_subdirectory|subdirs|try_\w+|check_\w+|cmake_language|fetchcontent_\w+)$/;
const READS_DIRECTORY = /^get_(?:directory_)?property$/;
const FOR_FIRST_PROJECT = /^CMAKE_(?:TOOLCHAIN_FILE|SYSTEM_NAME|PROJECT_TOP_LEVEL_INCLUDES)$/;
const FOR_ANY_LANGUAGE = /^CMAKE_(?:USER_MAKE_RULES_OVERRIDE|\w+_LINKER_FLAGS\w*_INIT)$/;
const FOR_ONE_LANGUAGE = /^CMAKE_([^_]+)_(?:COMPILER|FLAGS\w*_INIT)$/;
const DECLARED_ON_MACOS = /^CMAKE_OSX_(?:DEPLOYMENT_TARGET|ARCHITECTURES|SYSROOT)$/;

class Tracker {
  /** The settings that no reader has followed so far. */
  private pending: Setting[] = [];
  /** The commands that were in time in at least one of their executions. */
  private readonly inTime = new Set<Command>();
  private readonly languages = new Map<string, Step>();
  /** The directories that have, or may have, a compiled target of their own. */
  private readonly compiling = new Set<Frame | undefined>();
  private firstProject: Step | undefined;
  private cpack: Step | undefined;
  private lastTarget: Step | undefined;
  private lastUntypedLibrary: Step | undefined;

  constructor(private readonly snapshot: Snapshot) {}

  see(event: Event): void {
    if (event.kind === 'step') this.step(event);
    else if (event.kind === 'write') this.write(event);
    else if (event.kind === 'target') this.target(event);
    else if (event.kind === 'problem' && hidesCode(event)) this.mayCompile(event.step);
    else if (event.kind === 'entry' && this.mayMakeTarget(event.frame)) this.mayCompile(event.step);
    else if (event.kind === 'read' && this.pending.length > 0) this.read(event);
  }

  *reports(): Generator<Report> {
    for (const { step, name, missed, explain } of this.pending) {
      const { command } = step;
      const reader = ownCommandOf(missed, this.snapshot);
      if (!reader || this.inTime.has(command) || excludes(missed, step, this.snapshot)) continue;
      const argument = command.args.find(({ text }) => text === name);
      yield {
        place: placeOf(command, argument),
        message: explain(lineOf(reader, command, this.snapshot)),
        related: [{ ...placeOf(reader), message: 'It would have to be set before this' }],
      };
    }
  }

  private step(step: Step): void {
    const { command, values, frame, inactive } = step;
    const isCompiled = MAKES_TARGET.test(command.name) && !NOT_COMPILED.some((word) => values.includes(word));
    if (command.broken || isCompiled) this.mayCompile(step);
    else if (COMPILES_ELSEWHERE.test(command.name)) this.reach('target', step);
    if (READS_DIRECTORY.test(command.name)) this.settle(({ name }) => name === undefined);
    if (command.name === 'project' || command.name === 'enable_language') {
      this.reach('language', step);
      if (!inactive) this.firstProject ??= step;
    } else if (command.name === 'include' && typeof values[0] === 'string' && values[0].startsWith('CPack')) {
      this.reach('cpack', step);
      if (values[0] === 'CPack' && !inactive) this.cpack = step;
    } else if (command.name.startsWith('cpack_')) this.reach('cpack', step);
    else if (FOR_LATER_TARGETS.has(command.name) && isInProject(command, this.snapshot)) {
      this.afterTarget(step, undefined, directoryOf(frame), this.lastTarget);
    } else if (FOR_DIRECTORY.has(command.name) && isInProject(command, this.snapshot)) this.afterSubdirectories(step);
  }

  /** A project may set a variable for its own use. Reading the system or the compiler does not make CMake see them. */
  private read({ name }: Read): void {
    if (!/^CMAKE_SYSTEM_NAME$|_COMPILER$/.test(name)) this.settle((setting) => setting.name === name);
  }

  private target({ step, type }: TargetDeclaration): void {
    const isBuilt = /^(?:EXECUTABLE|(?:STATIC|SHARED|MODULE|OBJECT)_LIBRARY)$/.test(type);
    this.settle(({ name }) => FOR_ANY_TARGET.test(name ?? ''));
    if (!isBuilt || step.values.includes('IMPORTED')) return;
    this.mayCompile(step);
    if (step.inactive) return;
    this.lastTarget = step;
    const isTyped = step.command.args.some(({ text }, index) => index === 1 && /^[A-Z]+$|\$/.test(text));
    if (step.command.name === 'add_library' && !isTyped) this.lastUntypedLibrary = step;
  }

  private write(write: Write): void {
    const { name, step, scope, cause, namespace } = write;
    if (!step || namespace === 'environment') return;
    if (name.endsWith('_COMPILER_LOADED') && !step.inactive) this.languages.set(name.split('_')[1], step);
    if ((cause !== 'command' && cause !== 'kept') || !isSetting(write) || !isInProject(step.command, this.snapshot)) {
      return;
    }
    const late = (reader: Reader | undefined, missed: Step | undefined, explain: Setting['explain']): void => {
      if (!missed || isDuringProject(step)) this.inTime.add(step.command);
      else this.pending.push({ step, name, scope, reader, missed, explain });
    };
    const detected = (line: string): string =>
      `${name} is set too late: CMake reads it to set up the toolchain, which it has done at ${line}.`;
    const language = FOR_ONE_LANGUAGE.exec(name)?.[1];
    if (DECLARED_ON_MACOS.test(name) && assignmentOf(step.command)?.target === 'cache') {
      const explain = (line: string): string =>
        `${name} is set too late: on macOS, project() at ${line} has made this cache entry, and it keeps its value.`;
      late(undefined, this.languages.size > 0 ? this.firstProject : undefined, explain);
    } else if (cause === 'kept' || sameValue(write.value, write.replaced?.value ?? null)) return;
    else if (FOR_FIRST_PROJECT.test(name)) late(undefined, this.firstProject, detected);
    else if (FOR_ANY_LANGUAGE.test(name)) late('language', [...this.languages.values()].at(-1), detected);
    else if (language) late(undefined, this.languages.get(language), detected);
    else if (name === 'BUILD_SHARED_LIBS') this.afterTarget(step, name, scope, this.lastUntypedLibrary);
    else if (FLAGS.test(name) && scope?.kind === 'directory') this.afterSubdirectories(step, name);
    else if (initialisesProperty(name)) this.afterTarget(step, name, scope, this.lastTarget);
    else if (name.startsWith('CPACK_') && isCMakeVariable(name)) {
      late('cpack', this.cpack, (line) => `${name} is set too late: include(CPack) at ${line} has already read it.`);
    }
  }

  private afterTarget(step: Step, name: string | undefined, scope: Frame | undefined, missed: Step | undefined): void {
    if (!missed || (scope && !isWithin(missed.frame, scope)) || step.inactive?.cause === 'uncalled') {
      this.inTime.add(step.command);
      return;
    }
    const effect = scope ? 'has no effect' : 'has no effect on the first configure';
    const explain = (line: string): string =>
      `${name ?? `${step.command.name}()`} ${effect}: it applies only to targets that are created afterwards, ` +
      `and the last one is at ${line}.`;
    this.pending.push({ step, name, scope, reader: 'target', missed, explain });
  }

  private afterSubdirectories(step: Step, name?: string): void {
    const scope = directoryOf(step.frame);
    const missed = this.lastTarget;
    if (
      !missed ||
      this.compiling.has(scope) ||
      !isWithin(missed.frame, scope!) ||
      step.inactive?.cause === 'uncalled'
    ) {
      this.inTime.add(step.command);
      return;
    }
    const explain = (line: string): string =>
      `${name ?? `${step.command.name}()`} has no effect: this directory compiles nothing, and its subdirectories ` +
      `have been added already. The last target is at ${line}.`;
    this.pending.push({ step, name, scope, reader: 'target', missed, explain });
  }

  private mayCompile(step: Step): void {
    this.compiling.add(directoryOf(step.frame));
    this.reach('target', step);
  }

  private reach(reader: Reader, { frame }: Step): void {
    this.settle((setting) => setting.reader === reader && (!setting.scope || isWithin(frame, setting.scope)));
  }

  private settle(isRead: (setting: Setting) => boolean): void {
    if (!this.pending.some(isRead)) return;
    for (const { step } of this.pending.filter(isRead)) this.inTime.add(step.command);
    this.pending = this.pending.filter((setting) => !isRead(setting));
  }

  /** The branches that a call does not take are analysed only in the first call, so its text has to tell. */
  private mayMakeTarget({ definition }: Frame): boolean {
    const file = definition && this.snapshot.file(definition.command.source.path);
    return file !== undefined && this.snapshot.isOwn(file.source.path) && mayLeadToTarget(file)(definition!);
  }
}

const mayLeadToTarget = memoized((file: ListFile) =>
  memoized((definition: Block) =>
    commandsIn(file, statementSpan(definition)).some(
      ({ name }) =>
        MAKES_TARGET.test(name) || COMPILES_ELSEWHERE.test(name) || (!isCMakeCommand(name) && !moduleOfCommand(name)),
    ),
  ),
);

/** Whether the write chooses a value. One that switches an earlier setting off or restores it is tidying up. */
function isSetting({ name, value, replaced, step }: Write): boolean {
  if (!/^(?:CMAKE|CPACK|BUILD)_/.test(name) || value === null) return false;
  if (!['set', 'list', 'string', 'option'].includes(step!.command.name)) return false;
  const given = assignmentOf(step!.command)?.values ?? [];
  if (given.length === 1 && /^\$\{\w*(?:old|save|orig|prev|backup|tmp)\w*\}$/i.test(given[0].text)) return false;
  return !replaced || typeof value !== 'string' || !isOff(value);
}

function directoryOf(frame: Frame): Frame | undefined {
  return callStack(frame).find(({ kind }) => kind === 'directory');
}

/** A toolchain file runs inside project(). */
function isDuringProject({ frame }: Step): boolean {
  return callStack(frame).some(({ site }) => site?.name === 'project' || site?.name === 'enable_language');
}
