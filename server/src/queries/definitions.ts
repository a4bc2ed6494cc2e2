/** The functions and macros of a name, from the run or else from the text of the workspace's files. */
import { preferActive } from '../analysis/analysis.ts';
import type { Definition } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { isCMakeCommand } from '../reference/commands.ts';
import { eventsNamed } from './by-name.ts';
import { blocksIn, isDefinition } from './structure.ts';

/** What a function or macro is, whether or not its header has run. */
export type Callable = Pick<Definition, 'name' | 'parameters' | 'block'>;

/** The definitions that the run has made, active ones first. If there are none, those that the workspace spells out. */
export function callablesNamed(snapshot: Snapshot, name: string): readonly Callable[] {
  const made = preferActive(eventsNamed(snapshot, 'definition', name));
  const lower = name.toLowerCase();
  if (made.length > 0 || isCMakeCommand(lower)) return made;
  return snapshot
    .filesDefining((defined) => defined === lower)
    .flatMap((file) => blocksIn(file.body).filter(isDefinition))
    .flatMap((block) => {
      const [spelled, ...parameters] = block.command.args.map(({ text }) => text);
      return spelled?.toLowerCase() === lower ? [{ name: spelled, parameters, block }] : [];
    });
}
