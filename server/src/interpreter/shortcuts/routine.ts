import type { Clause, IfBlock, Statement } from '../../syntax/tree.ts';
import { runBoth, runIf, test } from '../blocks/if.ts';
import { MAX_NESTING } from '../run/budget.ts';
import { runStatement, runStatements } from '../run/execute.ts';
import type { Machine } from '../run/machine.ts';
import type { Flow } from '../run/paths.ts';
import type { Visitable } from '../state/state.ts';
import type { Slot } from '../state/slots.ts';
import { shortcutTo } from './shortcut.ts';

/** Statements within a loop or a call. Once they have run often, all that can be is looked up in advance. */
export class Routine {
  /** Replaces itself with the compiled form. */
  run: Action;
  /** Until then. */
  runs = 0;

  constructor(m: Machine, body: readonly Statement[]) {
    this.run = () => (m.isWorthCompiling(++this.runs) ? (this.run = sequence(m, body))() : runStatements(m, body));
  }
}

type Action = () => Flow;

function sequence(m: Machine, body: readonly Statement[]): Action {
  const { store, budget } = m;
  const actions = body.map((statement) => actionOf(m, statement));
  const { length } = actions;
  const visits = visitsOf(m, body);
  let exploredIn = 0;
  return () => {
    if (exploredIn !== store.turn && isExplored(m, visits)) exploredIn = store.turn;
    const { nesting } = m;
    if (exploredIn !== store.turn || m.byStatement || nesting >= MAX_NESTING) return runStatements(m, body);
    const { isSharing } = budget;
    let flow: Flow = 'next';
    m.nesting = nesting + 1;
    for (let index = 0; index < length && flow === 'next'; index++) {
      flow = isSharing && budget.abandoned ? 'ended' : actions[index]();
    }
    m.nesting = nesting;
    return flow;
  };
}

function actionOf(m: Machine, statement: Statement): Action {
  if (statement.kind === 'if') return branching(m, statement);
  if (statement.kind !== 'command') return () => runStatement(m, statement);
  const prepared = m.prepare(statement);
  return (prepared.shortcut ??= shortcutTo(m, prepared));
}

/** Once each branch has been run, for real or on the side, only the one that is taken matters. */
function branching(m: Machine, { clauses }: IfBlock): Action {
  const branches = clauses.map(({ command, body }) => ({
    condition: command.name === 'else' ? undefined : m.prepare(command),
    routine: m.routine(body),
  }));
  const visitsIn = ({ command, body }: Clause): Slot[] => [
    ...(command.name === 'elseif' ? visitsOf(m, command) : []),
    ...visitsOf(m, body),
  ];
  const visits = clauses.flatMap(visitsIn);
  const { store } = m;
  let exploredIn = 0;
  return () => {
    if (exploredIn !== store.turn && !isExplored(m, visits)) return runIf(m, clauses, 0);
    exploredIn = store.turn;
    for (let index = 0; index < branches.length; index++) {
      const { condition, routine } = branches[index];
      const outcome = !condition || test(m, condition);
      if (outcome === true) return routine.run();
      if (outcome !== false) return outcome === 'ended' ? outcome : runBoth(m, outcome, clauses, index);
    }
    return 'next';
  };
}

function visitsOf(m: Machine, code: Visitable): Slot[] {
  return 'kind' in code || code.length > 0 ? [m.state.visitSlot(code)] : [];
}

function isExplored(m: Machine, visits: readonly Slot[]): boolean {
  if (!m.frame.own || m.muted) return true;
  for (let index = 0; index < visits.length; index++) if (!m.store.read(visits[index])) return false;
  return true;
}
