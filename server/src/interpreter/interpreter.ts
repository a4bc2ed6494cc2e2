import type { Analysis, VisibleVariable } from '../analysis/analysis.ts';
import type { Configuration } from '../analysis/configuration.ts';
import type { Binding, Declaration, Step } from '../analysis/events.ts';
import type { Goal } from '../analysis/goal.ts';
import type { Host } from '../analysis/host.ts';
import type { Command } from '../syntax/tree.ts';
import { directoryOf, fileNameOf } from '../text/paths.ts';
import { runTopDirectory } from './files/directories.ts';
import { FinalBuild } from './final-build.ts';
import { CMAKE_LANGUAGE } from './language.ts';
import type { Directory } from './machine/call.ts';
import { EarlyStop } from './machine/early-stop.ts';
import { RunFrame } from './machine/frames.ts';
import { Log } from './machine/log.ts';
import { Machine } from './machine/machine.ts';
import { RecordedAnalysis } from './machine/recorded-analysis.ts';
import { Needs } from './needs.ts';
import { declarationsAhead } from './reuse/declarations.ts';
import { type SegmentUse, dropUnused } from './reuse/eviction.ts';
import { startUp } from './startup.ts';
import { State } from './state/state.ts';
import { visibleVariables } from './variables/names.ts';

/** Predicts one configuration's run of CMake, again and again, reusing all that an edit has not touched. */
export class Interpreter {
  private readonly state: State;
  private readonly needs: Needs;
  private readonly frame: RunFrame;
  private readonly directory: Directory;
  private readonly given = new Log();
  private readonly start: number;
  /** What the last complete run has used, and each that was interrupted since. */
  private readonly earlier: (readonly SegmentUse[])[] = [];
  /** The log of the last complete run. Once the next has begun, only its declarations are kept. */
  private lastComplete: Log | readonly Declaration[] = [];
  private runs = 0;
  /** Stands at the end of the last complete run, for as long as no other run has changed the store. */
  private finished: Machine | undefined;

  constructor(host: Host, configuration: Configuration) {
    this.state = new State(host, configuration);
    this.needs = new Needs(this.state);
    this.frame = new RunFrame('directory', undefined, undefined, configuration.entry, undefined);
    const { mode, entry, sourceDirectory, binaryDirectory } = configuration;
    const hasOwnDirectory = mode === 'alone' && fileNameOf(entry) === 'CMakeLists.txt';
    this.directory = {
      source: hasOwnDirectory ? directoryOf(entry) : sourceDirectory,
      binary: binaryDirectory,
      parent: undefined,
    };
    for (const write of startUp(this.state)) this.given.items.push(write);
    this.start = this.state.store.mark();
  }

  /**
   * `poll` is called every few milliseconds, and may throw to interrupt. With a `goal`, a long run stops once it has
   * passed that. Either way, what was completed is reused by the next run.
   */
  analyse(poll?: () => void, goal?: Goal): Analysis {
    this.state.probes.refresh();
    this.needs.refresh();
    for (;;) {
      const m = this.newMachine(poll);
      const analysis = this.run(m, goal);
      if (m.configuration.machine !== 'this') return analysis;
      const stops = m.notes.filter((note) => note.kind === 'problem');
      if (analysis.isComplete) {
        if (!this.needs.revise(stops, analysis)) return analysis;
      } else if (goal?.wants === 'names' || this.needs.hasJudged(stops)) return analysis;
      goal = undefined;
    }
  }

  private run(m: Machine, goal: Goal | undefined): Analysis {
    const { probes } = this.state;
    if (this.lastComplete instanceof Log) this.lastComplete = this.lastComplete.declarations();
    m.earlyStop = goal && new EarlyStop(goal, () => visibleVariables(m));
    this.earlier.push(m.segmentUses);
    try {
      runTopDirectory(m);
      if (m.earlyStop?.omissions) return this.analysisOf(m, m.log);
    } catch (thrown) {
      if (!(thrown instanceof EarlyStop)) throw thrown;
      if (goal?.wants !== 'names') return this.analysisOf(m, m.log);
      const log = new Log();
      log.items = [...declarationsAhead(this.lastComplete, m.log.declarations(), probes), m.log];
      return this.analysisOf(m, log);
    }
    for (const usages of this.earlier.splice(0, this.earlier.length - 1)) dropUnused(usages, m.run);
    probes.edited.clear();
    this.lastComplete = m.log;
    this.finished = new Machine(CMAKE_LANGUAGE, this.state, m.run, this.frame, this.directory, undefined);
    this.finished.facts = m.facts;
    return this.analysisOf(m, m.log);
  }

  private analysisOf({ notes, earlyStop }: Machine, log: Log): Analysis {
    const cache: [string, Binding][] = [];
    const { listed } = this.state.variables;
    for (let index = 0; index < listed.length; index++) {
      const entry = listed[index].madeCache?.top.content;
      if (entry && entry.value !== null) cache.push([listed[index].key, entry]);
    }
    const build = new FinalBuild(() => this.atEnd());
    const scope = earlyStop?.scope;
    const variablesAt = (step: Step, execution: number): readonly VisibleVariable[] =>
      step === scope?.step ? scope.variables : this.replay(step.command, execution);
    return new RecordedAnalysis(log, notes, cache, variablesAt, build, log === this.lastComplete);
  }

  private atEnd(): Machine {
    if (!this.finished) this.analyse();
    return this.finished!;
  }

  /** Runs up to an execution of a command. Nearly all of that is reused. */
  private replay(command: Command, execution: number): readonly VisibleVariable[] {
    const m = this.newMachine(undefined);
    const reached = Symbol('reached');
    let variables: readonly VisibleVariable[] = [];
    const hit = (): never => {
      variables = visibleVariables(m);
      throw reached;
    };
    m.breakpoint = { command, remaining: execution, hit };
    try {
      runTopDirectory(m);
    } catch (thrown) {
      if (thrown !== reached) throw thrown;
    }
    return variables;
  }

  private newMachine(poll: (() => void) | undefined): Machine {
    this.finished = undefined;
    this.state.store.restart(this.start);
    const m = new Machine(CMAKE_LANGUAGE, this.state, ++this.runs, this.frame, this.directory, poll);
    this.frame.keep(m.run);
    m.log.items.push(this.given);
    return m;
  }
}
