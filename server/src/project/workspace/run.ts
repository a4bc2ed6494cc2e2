import { isDeepStrictEqual } from 'node:util';
import type { Configuration } from '../../analysis/configuration.ts';
import type { Goal } from '../../analysis/goal.ts';
import type { Host } from '../../analysis/host.ts';
import { Interpreter } from '../../interpreter/interpreter.ts';
import type { Setup } from '../configuration/setup.ts';
import type { Context } from '../files/context.ts';
import { type PlacedGoal, type Question, answers, goalOf } from './goals.ts';
import { filesDefining } from './definition-index.ts';
import { ownership } from './ownership.ts';
import type { Snapshot } from './snapshot.ts';

/** Is called regularly during an analysis, and may throw to interrupt it. */
export type Poll = () => void;

const STILL_RUNNING = 'Still analysing: if this line runs again, it may have more values';

/** One predicted run of CMake across edits. It keeps its interpreter, and so the earlier work, while it can. */
export class Run {
  readonly host: Host;
  /** Whether an analysis has ever come to its end. */
  hasFinished = false;
  #setup: Setup | undefined;
  #engine: { readonly configuration: Configuration; readonly interpreter: Interpreter } | undefined;
  /** The setup and the version of the view that the interpreter last read files from. */
  #seen: { readonly setup: Setup | undefined; readonly view: number } | undefined;
  #isOwn: (path: string) => boolean = () => true;
  #latest: { readonly revision: number; readonly goal: Goal | undefined; readonly snapshot: Snapshot } | undefined;

  /** The run of a single file is given that of the project `around` it, whose SDK may define the file's commands. */
  constructor(
    private readonly context: Context,
    private readonly around?: Run,
  ) {
    const { view } = context;
    this.host = {
      listFile: (path) => view.listFile(path),
      parse: (path, text) => view.parse(path, text),
      bytes: (path) => view.bytes(path),
      kind: (path) => view.kind(path),
      entries: (directory) => view.entries(directory),
      unsortedEntries: (directory) => view.unsortedEntries(directory),
      realPath: (path) => view.realPath(path),
      linkTarget: (path) => view.linkTarget(path),
      isOpen: (path) => view.isOpen(path),
      isLibrary: (path) => !this.#isOwn(path),
      changedPaths: () => this.#changedPaths(),
    };
  }

  /**
   * Analyses the project. It returns the previous snapshot if neither the setup nor the buffers' revision has changed.
   * With a `question`, a long run stops as soon as that can be answered.
   */
  snapshot(setup: Setup, revision: number, poll?: Poll, question?: Question): Snapshot {
    if (setup !== this.#setup) {
      this.#setup = setup;
      this.#latest = undefined;
      this.#isOwn = ownership(this.context, setup.configuration);
      if (!isDeepStrictEqual(setup.configuration, this.#engine?.configuration)) this.#engine = undefined;
    }
    const latest = this.#latest?.revision === revision ? this.#latest : undefined;
    if (latest?.snapshot.analysis.isComplete) return latest.snapshot;
    const goal = question && goalOf(question, this.hasFinished ? 'later' : 'first');
    if (goal && latest?.goal?.command === goal.command && latest.goal.wants === goal.wants) return latest.snapshot;
    return this.#analyse(setup, revision, poll, goal);
  }

  /** The list files that the latest analysis has entered. */
  get files(): string[] {
    return [...(this.#latest?.snapshot.analysis.files().keys() ?? [])];
  }

  #analyse(setup: Setup, revision: number, poll: Poll | undefined, goal: PlacedGoal | undefined): Snapshot {
    this.#latest = undefined;
    const { configuration, interpreter } = (this.#engine ??= {
      configuration: setup.configuration,
      interpreter: new Interpreter(this.host, setup.configuration),
    });
    this.context.system.willAnalyse?.(configuration.entry);
    const analysis = interpreter.analyse(poll, goal);
    if (goal && !analysis.isComplete && !answers(analysis, goal))
      return this.#analyse(setup, revision, poll, undefined);
    const isFinal = analysis.isComplete || (goal?.runsOnce && goal.command.source.path === configuration.entry);
    const snapshot: Snapshot = {
      root: configuration.sourceDirectory,
      analysis,
      configuration,
      description: isFinal ? setup.description : `${setup.description}. ${STILL_RUNNING}`,
      settings: setup.settings,
      host: this.host,
      file: (path) => this.context.view.readable(path),
      filesDefining: (isWanted) => filesDefining(this.context, isWanted, this.around?.files),
      isOwn: this.#isOwn,
    };
    this.hasFinished ||= analysis.isComplete;
    this.#latest = { revision, goal, snapshot };
    return snapshot;
  }

  /** Any change of the disk or the settings makes a new setup, so with the same setup only open buffers can differ. */
  #changedPaths(): string[] | undefined {
    const { view } = this.context;
    const settled = this.#seen?.setup === this.#setup && this.#seen?.view === view.version;
    this.#seen = { setup: this.#setup, view: view.version };
    return settled ? [...view.buffers.keys()].flatMap((path) => view.namesOf(path)) : undefined;
  }
}
