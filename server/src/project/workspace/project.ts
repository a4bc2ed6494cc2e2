import type { Configuration } from '../../analysis/configuration.ts';
import { type Setup, type Wishes, setUp } from '../configuration/setup.ts';
import type { Context, Notice } from '../files/context.ts';
import type { Question } from './goals.ts';
import { type Poll, Run } from './run.ts';
import type { Preview, Snapshot } from './snapshot.ts';

/** The version of the workspace's state. Each number goes up with every change of its kind. */
export interface Clock {
  /** Counts the changes of the disk and of the settings. */
  readonly surroundings: number;
  /** Counts the changes of the open buffers. */
  readonly revision: number;
}

/** What is said of a file that no analysis has entered. Code that is not seen may still run it. */
export type Membership = 'Not part of this build' | 'Not known to be part of this build';

/** A source tree: its configuration, its run, and the runs of those of its files that are analysed by themselves. */
export class Project {
  #run: Run;
  readonly #separate = new Map<string, { readonly run: Run; base?: Setup; setup?: Setup }>();
  #current: { readonly surroundings: number; readonly setup: Setup } | undefined;
  #reported = new Set<string>();

  constructor(
    readonly root: string,
    private readonly context: Context,
    private readonly wishes: () => Wishes,
  ) {
    this.#run = new Run(context);
  }

  /**
   * Returns the configuration to analyse. A notice is reported when its cause appears, and not again while that lasts.
   */
  setup({ surroundings }: Clock): Setup {
    if (this.#current?.surroundings === surroundings) return this.#current.setup;
    const notices = new Map<string, Notice>();
    const report = (notice: Notice): void => void notices.set(`${notice.file} ${notice.message}`, notice);
    const setup = setUp({ ...this.context, report }, this.root, this.wishes());
    const given = this.#reported;
    this.#current = { surroundings, setup };
    this.#reported = new Set(notices.keys());
    for (const [key, notice] of notices) if (!given.has(key)) this.context.report(notice);
    return setup;
  }

  /** Returns what is known without an analysis, or undefined once the first one is done, since later ones are quick. */
  preview(clock: Clock): Preview | undefined {
    if (this.#run.hasFinished) return undefined;
    const { configuration, settings } = this.setup(clock);
    return { configuration, settings, host: this.#run.host };
  }

  snapshot(clock: Clock, poll?: Poll, question?: Question): Snapshot {
    return this.#run.snapshot(this.setup(clock), clock.revision, poll, question);
  }

  /** Analyses a file that is not part of the build. Work is kept for open files, and for the most recent closed one. */
  alone(path: string, membership: Membership, clock: Clock, poll?: Poll): Snapshot {
    const separate = this.#separate.get(path) ?? { run: new Run(this.context, this.#run) };
    if (!this.#separate.has(path)) this.forgetClosed();
    this.#separate.set(path, separate);
    const base = this.setup(clock);
    const description = `${membership}: variables that this file does not set are unknown`;
    if (separate.base !== base || separate.setup?.description !== description) {
      separate.base = base;
      separate.setup = { ...base, configuration: aloneConfiguration(base, path), description };
    }
    return separate.run.snapshot(separate.setup, clock.revision, poll);
  }

  /** Analyses the file as `cmake -P` would run it in that working directory. */
  script(path: string, workingDirectory: string, clock: Clock): Snapshot {
    const base = this.setup(clock);
    const configuration: Configuration = {
      ...aloneConfiguration(base, path),
      mode: 'script',
      machine: base.configuration.machine,
      environment: base.shellEnvironment,
      sourceDirectory: workingDirectory,
      binaryDirectory: workingDirectory,
      cache: new Map([...base.configuration.cache].filter(([, { origin }]) => origin === 'define')),
    };
    const description = `Script, ${configuration.platform}`;
    return new Run(this.context).snapshot({ ...base, configuration, description }, clock.revision);
  }

  /** Drops all earlier work, and what it holds on to. */
  startOver(): void {
    this.#run = new Run(this.context);
    this.#separate.clear();
  }

  forgetClosed(): void {
    for (const path of this.#separate.keys()) if (!this.context.view.isOpen(path)) this.#separate.delete(path);
  }
}

function aloneConfiguration(base: Setup, entry: string): Configuration {
  return {
    ...base.configuration,
    entry,
    mode: 'alone',
    machine: 'any',
    configured: false,
    cache: new Map(),
    environment: new Map(),
    generator: undefined,
  };
}
