import type { Clause, Command, IfBlock } from '../../syntax/tree.ts';
import { type Condition, and, freshAtom, labelled, or, sameCondition } from '../../values/condition.ts';
import { dispatch } from '../run/dispatch.ts';
import { begin, runBody } from '../run/execute.ts';
import { exploreBody, runAside } from '../run/inactive.ts';
import type { Invocation } from '../run/invocation.ts';
import type { Machine } from '../run/machine.ts';
import { type Flow, fork } from '../run/paths.ts';
import { evaluateCondition } from './condition.ts';

export function runIf(m: Machine, { clauses }: IfBlock, first = 0): Flow {
  for (let index = first; index < clauses.length; index++) {
    const { command, body } = clauses[index];
    if (command.name === 'else') return runBody(m, body);
    if (index > 0 && m.frame.own) m.firstVisit(command.args);
    const outcome = test(m, command);
    if (outcome === 'ended') return outcome;
    if (outcome === false) {
      if (m.frame.own) exploreBody(m, body, { cause: 'branch', command });
    } else if (outcome === true) {
      for (let later = index + 1; later < clauses.length && m.frame.own; later++) skip(m, clauses[later], command);
      return runBody(m, body);
    } else {
      const others = (): Flow => runIf(m, { kind: 'if', clauses, end: undefined }, index + 1);
      return fork(m, outcome, () => runBody(m, body), others);
    }
  }
  return 'next';
}

/** How an if(), elseif() or while() comes out. */
export function test(m: Machine, command: Command): Condition | 'ended' {
  const { step, args } = begin(m, command);
  const { facts } = m;
  const cases: { readonly path: Condition; readonly outcome: Condition }[] = [];
  const run = (call: Invocation): void => {
    const outcome = evaluateCondition(call);
    cases.push({ path: m.facts === facts || m.facts.since(facts), outcome });
  };
  const approximate = (): void => void cases.push({ path: m.facts.since(facts), outcome: openOutcome(command) });
  if (args && dispatch(m, step, command.name, args, () => ({ run, approximate })) === 'ended') return 'ended';

  let outcome = cases[0]?.outcome ?? openOutcome(command);
  if (cases.length > 1 && cases.some((other) => !sameCondition(other.outcome, outcome))) {
    outcome = cases.reduce<Condition>((any, one) => or(any, and(one.path, one.outcome)), false);
    if (m.frame.own && command.args.length <= 3) outcome = labelled(outcome, spelled(command));
  }
  outcome = m.facts.simplify(outcome);
  if (step.logging === 'all' || step.logging === 'summary') m.emit(step, { kind: 'decision', step, outcome });
  return outcome;
}

/** A clause after the one that was taken. */
function skip(m: Machine, { command, body }: Clause, taken: Command): void {
  const why = { cause: 'branch', command: taken } as const;
  if (command.name === 'elseif' && m.firstVisit(command.args)) runAside(m, why, () => test(m, command));
  exploreBody(m, body, why);
}

function openOutcome(command: Command): Condition {
  return freshAtom(spelled(command));
}

function spelled({ args }: Command): string {
  return args.map(({ text, delimiter }) => (delimiter === 'unquoted' ? text : `"${text}"`)).join(' ');
}
