import type { Inactivity } from '../../analysis/events.ts';
import type { Clause, Command } from '../../syntax/tree.ts';
import { type Condition, and, freshAtom, labelled, or, sameCondition } from '../../values/condition.ts';
import type { Facts } from '../../values/facts.ts';
import type { RunningCall } from '../commands/running-call.ts';
import { type Flow, fork } from '../machine/branching.ts';
import type { Handler } from '../machine/call.ts';
import { dispatch } from '../machine/dispatch.ts';
import { type Machine, isLogged } from '../machine/machine.ts';
import type { Prepared } from '../machine/prepared.ts';
import { exploreBody, runAside } from '../unseen/inactive.ts';
import { pinning } from './equalities.ts';
import { begin, runBody } from './execute.ts';

export function runIf(m: Machine, clauses: readonly Clause[], first: number): Flow {
  for (let index = first; index < clauses.length; index++) {
    const { command, body } = clauses[index];
    if (command.name === 'else') return runBody(m, body);
    if (index > 0 && m.frame.own && !m.runsOnce) m.firstVisit(command);
    const outcome = test(m, m.prepare(command));
    if (outcome === 'ended') return outcome;
    if (outcome === false) {
      if (m.frame.own) exploreBranch(m, body, { cause: 'branch', command });
    } else if (outcome === true) {
      for (let later = index + 1; later < clauses.length && m.frame.own; later++) skip(m, clauses[later], command);
      return runBody(m, body);
    } else {
      return runBoth(m, outcome, clauses, index);
    }
  }
  return 'next';
}

/** Runs a clause whose condition is open, and the clauses after it, and joins the two paths. */
function runBoth(m: Machine, outcome: Condition, clauses: readonly Clause[], index: number): Flow {
  const taken = (): Flow => runBody(m, clauses[index].body);
  const others = (): Flow => runIf(m, clauses, index + 1);
  if (m.equalities.length === 0) return fork(m, outcome, taken, others);
  const equalities = m.equalities.splice(0).filter(({ facts }) => facts === m.facts);
  return fork(m, outcome, pinning(m, equalities, taken), pinning(m, equalities, others));
}

/** How an if(), elseif() or while() comes out. */
export function test(m: Machine, prepared: Prepared): Condition | 'ended' {
  const { command } = prepared;
  const { step, args } = begin(m, prepared);
  const { facts } = m;
  const cases: Case[] = [];
  const evaluation: Handler<RunningCall> = {
    run: (call) => void cases.push({ outcome: m.language.evaluateCondition(call), facts: m.facts }),
    approximate: () => void cases.push({ outcome: openOutcome(command), facts: m.facts }),
  };
  m.equalities.length = 0;
  const flow = args ? dispatch(m, step, command.name, args, evaluation) : 'next';
  if (flow === 'ended') return flow;
  const outcome = m.facts.simplify(combine(m, command, cases, facts));
  if (isLogged(step)) m.emit(step, { kind: 'decision', step, outcome });
  return outcome;
}

/** How a condition came out on one of the paths into which the dispatcher has split it. */
interface Case {
  readonly outcome: Condition;
  readonly facts: Facts;
}

/** The outcome of a condition over all its cases. */
function combine(m: Machine, command: Command, cases: readonly Case[], base: Facts): Condition {
  if (cases.length === 0) return openOutcome(command);
  if (cases.every(({ outcome }) => sameCondition(outcome, cases[0].outcome))) return cases[0].outcome;
  const outcome = cases.reduce<Condition>((any, one) => or(any, and(one.facts.since(base), one.outcome)), false);
  return m.frame.own && command.args.length <= 3 ? labelled(outcome, spelled(command)) : outcome;
}

/** Runs on the side a clause that comes after the one that was taken. */
function skip(m: Machine, { command, body }: Clause, taken: Command): void {
  const why = { cause: 'branch', command: taken } as const;
  if (command.name === 'elseif' && (m.runsOnce || m.firstVisit(command)))
    runAside(m, why, () => test(m, m.prepare(command)));
  exploreBranch(m, body, why);
}

function exploreBranch(m: Machine, body: Clause['body'], why: Inactivity): void {
  if (!m.runsOnce) exploreBody(m, body, why);
  else if (body.length > 0) runAside(m, why, () => runBody(m, body));
}

function openOutcome(command: Command): Condition {
  return freshAtom(spelled(command));
}

function spelled({ args }: Command): string {
  return args.map(({ text, delimiter }) => (delimiter === 'unquoted' ? text : `"${text}"`)).join(' ');
}
