/** How two executions stand to each other. The order of the run alone does not tell: it visits every branch. */
import { callStack } from '../../analysis/analysis.ts';
import type { Frame, Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { bodyOf } from '../../queries/bodies.ts';
import { memoized } from '../../queries/building.ts';
import type { Command, IfBlock } from '../../syntax/tree.ts';

/**
 * For two steps in the order of the run. `always`: whatever reaches the later one has passed the branches around the
 * earlier one. `never`: they exclude each other.
 */
export function follows(earlier: Step, later: Step, snapshot: Snapshot): 'always' | 'maybe' | 'never' {
  if (earlier.inactive && !later.inactive) return 'never';
  const relation = relate(earlier, later, snapshot);
  const certain = earlier.facts.trail.every((condition) => later.facts.simplify(condition) === true);
  if (relation === 'always' && certain) return 'always';
  const apart = relation !== 'always' && (earlier.inactive || later.inactive?.cause === 'unreachable');
  return apart || excludes(earlier, later, snapshot) ? 'never' : 'maybe';
}

/** Whether no configuration runs both. */
export function excludes(earlier: Step, later: Step, snapshot: Snapshot): boolean {
  const contradicted = earlier.facts.trail.some((condition) => later.facts.simplify(condition) === false);
  return contradicted || relate(earlier, later, snapshot) === 'never';
}

/**
 * Makes a test for whether a step depends on an if() or elseif() that has a key, in its own file or in those of its
 * callers. A chain of elseif() is read once, however many steps it holds.
 */
export function guardTest<Key>(
  keysOf: (condition: Command) => readonly Key[],
): (key: Key, step: Step, snapshot: Snapshot) => boolean {
  const firstConditions = memoized(({ clauses }: IfBlock) => {
    const first = new Map<Key, Command>();
    for (const { command } of clauses.toReversed()) for (const key of keysOf(command)) first.set(key, command);
    return first;
  });
  return (key, step, snapshot) =>
    [step.command, ...callStack(step.frame).flatMap(({ site }) => site ?? [])].some((command) => {
      const file = snapshot.file(command.source.path);
      for (let body = file && bodyOf(command, file); body; body = body.parent) {
        const condition = body.block.kind === 'if' ? firstConditions(body.block).get(key) : undefined;
        if (condition && condition.start <= body.clause.command.start) return true;
      }
      return false;
    });
}

/** Whether the step depends on this very if() or elseif(). */
export const isGuardOf = guardTest((condition) => [condition]);

/** Whether the variables of `scope` are visible in `frame`. */
export function isWithin(frame: Frame | undefined, scope: Frame): boolean {
  for (let current = frame; current; current = current.parent) if (current === scope) return true;
  return false;
}

function relate(earlier: Step, later: Step, snapshot: Snapshot): 'always' | 'maybe' | 'never' {
  const [first, second] = commandsInCommonFrame(earlier, later);
  const file = first?.source === second?.source && first && snapshot.file(first.source.path);
  if (!file || !second) return 'maybe';
  let [outer, inner] = [bodyOf(first, file), bodyOf(second, file)];
  let relation: 'always' | 'maybe' = 'always';
  while (outer !== inner) {
    if (outer?.block === inner?.block) return 'never';
    if ((inner?.depth ?? 0) > (outer?.depth ?? 0)) {
      inner = inner?.parent;
    } else {
      if (outer?.block.kind !== 'block') relation = 'maybe';
      outer = outer?.parent;
    }
  }
  return relation;
}

/** What the innermost frame that both steps run under was doing for each. */
function commandsInCommonFrame(a: Step, b: Step): readonly (Command | undefined)[] {
  if (a.frame === b.frame) return [a.command, b.command];
  const running = new Map<Frame, Command | undefined>();
  let command: Command | undefined = a.command;
  for (const frame of callStack(a.frame)) {
    running.set(frame, command);
    if (frame.kind !== 'block') command = frame.site;
  }
  command = b.command;
  for (const frame of callStack(b.frame)) {
    if (running.has(frame)) return [running.get(frame), command];
    if (frame.kind !== 'block') command = frame.site;
  }
  return [];
}
