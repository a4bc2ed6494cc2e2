import type { Command, Statement } from '../syntax/tree.ts';

/** A place in the project that a request is about. A run that has passed it may stop early. */
export interface Goal {
  readonly command: Command;
  /** `names`: what is in scope before the command. `values`: what the command reads and writes. */
  readonly wants: 'names' | 'values';
  /** Once one of these has ended in active code, the command has run, actively or on the side. */
  readonly statements: ReadonlySet<Statement>;
  /** Whether a long run leaves out the inactive code on its way, which can be most of the work. */
  readonly omitsInactive: boolean;
  /** The run evaluates at least this many commands before it stops, so that a short run is always complete. */
  readonly minimumCommands: number;
}
