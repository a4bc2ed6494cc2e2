import type { Command } from '../syntax/tree.ts';
import type { Analysis, Variable } from './analysis.ts';
import type { Directory } from './call.ts';
import type { Configuration } from './configuration.ts';
import type { Binding } from './events.ts';
import type { Host } from './host.ts';
import { MAX_RECORDED_EXECUTIONS } from './run/budget.ts';
import { runTopDirectory } from './run/directories.ts';
import { RunFrame } from './run/frames.ts';
import { Log } from './run/log.ts';
import { Machine } from './run/machine.ts';
import { visibleVariables } from './run/names.ts';
import { RecordedAnalysis } from './run/recorded-analysis.ts';
import { startUp } from './run/startup.ts';
import { type Usage, dropUnused } from './run/usage.ts';
import { MissedVariable } from './state/call-variables.ts';
import { State, type Tuning } from './state/state.ts';
import { directoryOf, fileNameOf } from './text/paths.ts';

/** Predicts one configuration's run of CMake, again and again, reusing all that an edit has not touched. */
export class Interpreter {
  private readonly state: State;
  private readonly frame: RunFrame;
  private readonly directory: Directory;
  private readonly given = new Log();
  private readonly start: number;
  /** What the last complete run has used, and each that was interrupted since. */
  private readonly earlier: (readonly Usage[])[] = [];
  private runs = 0;

  constructor(host: Host, configuration: Configuration, tuning: Partial<Tuning> = {}) {
    const { shortcuts = 'when they pay', recordedExecutions = MAX_RECORDED_EXECUTIONS } = tuning;
    this.state = new State(host, configuration, { shortcuts, recordedExecutions });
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

  /** `poll` is called every few milliseconds, and may throw to interrupt. What was completed is still reused. */
  analyse(poll?: () => void): Analysis {
    this.state.probes.refresh();
    const m = this.run(poll);
    for (const usages of this.earlier.splice(0, this.earlier.length - 1)) dropUnused(usages, m.run);
    const cache: [string, Binding][] = [];
    const { listed } = this.state.variables;
    for (let index = 0; index < listed.length; index++) {
      const entry = listed[index].madeCache?.top.content;
      if (entry && entry.value !== null) cache.push([listed[index].key, entry]);
    }
    return new RecordedAnalysis(m.log, m.notes, cache, (command, execution) => this.replay(command, execution));
  }

  private run(poll: (() => void) | undefined): Machine {
    const m = this.newMachine(poll);
    this.earlier.push(m.usages);
    try {
      runTopDirectory(m);
    } catch (thrown) {
      if (thrown instanceof MissedVariable) return this.run(poll);
      throw thrown;
    }
    return m;
  }

  /** Runs up to an execution of a command. Nearly all of that is reused. */
  private replay(command: Command, execution: number): readonly Variable[] {
    const m = this.newMachine(undefined);
    const reached = Symbol('reached');
    let variables: readonly Variable[] = [];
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
    this.state.store.restart(this.start);
    this.state.variables.ofCalls.areIncomplete = false;
    const m = new Machine(this.state, ++this.runs, this.frame, this.directory, poll);
    this.frame.keep(m.run);
    m.log.items.push(this.given);
    return m;
  }
}
