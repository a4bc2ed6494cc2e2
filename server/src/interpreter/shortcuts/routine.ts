import type { Clause, IfBlock, Statement } from '../../syntax/tree.ts';
import { runBoth, runIf, test } from '../blocks/if.ts';
import { MAX_NESTING } from '../run/budget.ts';
import { runInFull, runStatement, runStatements } from '../run/execute.ts';
import type { Machine } from '../run/machine.ts';
import type { Flow } from '../run/paths.ts';
import type { Visitable } from '../state/state.ts';
import type { Slot } from '../state/slots.ts';
import { shortcutNow } from './shortcut.ts';

/** Statements within a loop or a call. Once they have run often, all that can be is looked up in advance. */
export class Routine {
  private runs = 0;
  private linked: { readonly actions: readonly Action[]; readonly visits: readonly Slot[] } | undefined = undefined;

  constructor(
    private readonly m: Machine,
    private readonly body: readonly Statement[],
  ) {}

  run(): Flow {
    const { m, body } = this;
    if (!this.linked && !m.isWorthCompiling(++this.runs)) return runStatements(m, body);
    const { actions, visits } = (this.linked ??= link(m, body));
    if (m.byStatement || m.nesting >= MAX_NESTING || !isExplored(m, visits)) return runStatements(m, body);
    let flow: Flow = 'next';
    m.nesting++;
    for (let index = 0; index < actions.length && flow === 'next'; index++) {
      flow = m.budget.abandoned ? 'ended' : actions[index]();
    }
    m.nesting--;
    return flow;
  }
}

type Action = () => Flow;

function link(m: Machine, body: readonly Statement[]): NonNullable<Routine['linked']> {
  return { actions: body.map((statement) => actionOf(m, statement)), visits: visitsOf(m, body) };
}

function actionOf(m: Machine, statement: Statement): Action {
  if (statement.kind === 'if') return branching(m, statement);
  if (statement.kind !== 'command') return () => runStatement(m, statement);
  const prepared = m.prepare(statement);
  const shortcut = shortcutNow(m, prepared);
  return shortcut ? () => shortcut.run() ?? runInFull(m, prepared) : () => runInFull(m, prepared);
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
  return () => {
    if (!isExplored(m, visits)) return runIf(m, clauses, 0);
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
