import type { Frame } from '../../analysis/events.ts';
import type { Block, Command, Statement } from '../../syntax/tree.ts';
import type { Segment } from '../reuse/reuse.ts';
import type { Policies } from '../state/policies.ts';
import type { ArgumentList } from './arguments/argument-list.ts';
import type { Directory } from './call.ts';
import type { RunStep } from './machine.ts';

/**
 * A frame, with what reuse keeps on it. Reused events point to the frames of an earlier run, so a frame that leads
 * to a list file is taken up again by the next run that gets there the same way.
 */
export class RunFrame implements Frame {
  scope: RunFrame;
  readonly depth: number;
  /** Whether its code is the project's, or in an open file. */
  own = false;
  args: ArgumentList | undefined = undefined;
  /** The number of named parameters of its function or macro. */
  parameterCount = 0;
  /** The execution that called its function or macro. */
  call: RunStep | undefined = undefined;
  /** The number of unknown conditions that it was entered under. */
  conditions = 0;
  /** The policies around it, if it has a scope for them. */
  outerPolicies: Policies | undefined = undefined;
  /** What only a frame that outlives its run has. */
  kept: Kept | undefined = undefined;

  constructor(
    readonly kind: Frame['kind'],
    readonly parent: RunFrame | undefined,
    readonly site: Command | undefined,
    readonly name: string,
    readonly definition: Block | undefined,
  ) {
    this.scope = parent && kind !== 'directory' && kind !== 'function' ? parent.scope : this;
    this.depth = parent ? parent.depth + Number(kind !== 'block') : 0;
  }

  /** The frame for what `site` enters: the one from an earlier run, if there is one that `run` has not used. */
  enter(
    run: number,
    kind: Frame['kind'],
    site: Command,
    name: string,
    definition?: Block,
    args?: ArgumentList,
  ): RunFrame {
    const earlier = this.kept?.children.get(site)?.get(keyOf(name, args));
    const fits = earlier && earlier.kept!.run !== run && earlier.kind === kind && earlier.definition === definition;
    const frame = fits ? earlier : new RunFrame(kind, this, site, name, definition);
    if (frame.kept) frame.kept.run = run;
    frame.args = args;
    return frame;
  }

  /** Makes the frame outlive the run, unless its site has already led to a frame like it. */
  keep(run: number): Kept | undefined {
    const { parent, site } = this;
    if (this.kept) return this.kept;
    if (parent) {
      const siblings = site && parent.keep(run)?.children;
      if (!siblings) return undefined;
      const byKey = siblings.get(site) ?? new Map<string, RunFrame>();
      const key = keyOf(this.name, this.args);
      if (byKey.get(key)?.kept!.run === run) return undefined;
      siblings.set(site, byKey.set(key, this));
    }
    return (this.kept = { run, children: new WeakMap(), segments: new WeakMap(), byStatement: false });
  }
}

export interface Kept {
  /** The last run that entered it. */
  run: number;
  readonly children: WeakMap<Command, Map<string, RunFrame>>;
  /** By statement; the whole file's is under the frame itself. */
  readonly segments: WeakMap<Statement | RunFrame, Segment>;
  /** Whether a file in it or below it has changed before, so that its statements are worth reusing one by one. */
  byStatement: boolean;
  directory?: Directory;
}

function keyOf(name: string, args: ArgumentList | undefined): string {
  return args ? [name, ...args.texts.filter((text) => typeof text === 'string')].join('\0') : name;
}
