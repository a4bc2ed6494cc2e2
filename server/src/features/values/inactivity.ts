import { preferActive } from '../../analysis/analysis.ts';
import type { Inactivity } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { stepsOf } from '../../queries/accesses.ts';
import { clausesOf, commandText, openerOf, statementSpan } from '../../queries/structure.ts';
import { isTemplate } from '../../queries/templates.ts';
import type { ListFile, Span, Statement } from '../../syntax/tree.ts';
import { shorten } from '../../values/render.ts';

/**
 * The code that a branch, a loop or a return() of this file keeps from running. A function that is never called, and
 * a file that is included only by inactive code, are left out: it would not help to dim them whole.
 */
export function inactiveRegions(snapshot: Snapshot, file: ListFile): Span[] {
  if (isTemplate(snapshot, file)) return [];
  const regions: Span[] = [];
  const isSkipped = (statement: Statement): boolean => {
    const steps = stepsOf(snapshot, openerOf(statement));
    return steps.length > 0 && steps.every(({ inactive }) => inactive?.cause !== 'uncalled' && isHere(inactive));
  };
  const isHere = (inactive: Inactivity | undefined): boolean => inactive?.command.source === file.source;
  const bodies = [file.body];
  for (let body = bodies.pop(); body; body = bodies.pop()) {
    let run: { start: number; end: number } | undefined;
    for (const statement of body) {
      if (isSkipped(statement) && !isCalledFromSkippedCode(snapshot, statement)) {
        if (run) run.end = statementSpan(statement).end;
        else regions.push((run = { ...statementSpan(statement) }));
        continue;
      }
      run = undefined;
      if (statement.kind !== 'command') for (const clause of clausesOf(statement)) bodies.push(clause.body);
    }
  }
  return regions.sort((a, b) => a.start - b.start);
}

const MAX_COMMAND_WIDTH = 100;

/**
 * Why code is inactive, as words before the responsible command, its text, and words after: `because`, `if(WIN32)`, `is
 * false`.
 */
export function describeInactivity(
  { analysis }: Snapshot,
  { cause, command }: Inactivity,
): readonly [string, string, string] {
  const code = shorten(commandText(command), MAX_COMMAND_WIDTH);
  if (cause === 'uncalled') return ['because', `${command.args.at(0)?.text ?? command.name}()`, 'is never called'];
  if (cause === 'loop') return ['because', code, 'has no iterations'];
  if (cause === 'unreachable')
    return [/^(?:return|break|continue|message)$/.test(command.name) ? 'after' : 'after an exit in', code, ''];
  const decisions = preferActive(analysis.at(command).filter((event) => event.kind === 'decision'));
  const [outcome, other] = new Set(decisions.map((decision) => decision.outcome));
  return typeof outcome === 'boolean' && other === undefined
    ? ['because', code, `is ${outcome}`]
    : ['because of', code, ''];
}

function isCalledFromSkippedCode(snapshot: Snapshot, statement: Statement): boolean {
  return stepsOf(snapshot, openerOf(statement)).some(({ frame, inactive }) => {
    if (!frame.definition || !inactive) return false;
    const { start, end } = statementSpan(frame.definition);
    return inactive.command.start < start || inactive.command.start > end;
  });
}
