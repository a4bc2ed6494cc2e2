import { narrow } from '../../values/narrow.ts';
import { type Flow, type Propagation, region } from '../machine/branching.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { logRead } from '../variables/reads.ts';
import { parentScope, withEachName } from '../variables/writes.ts';

export interface Scoping {
  readonly variables: boolean;
  readonly policies: boolean;
  readonly propagated: Propagation['names'];
}

/** Runs `body` as block() does. */
export function runScoped(m: Machine, step: RunStep, scoping: Scoping, body: () => Flow): Flow {
  const { frame: outer, store } = m;
  const frame = outer.enter(m.run, 'block', step.command, 'block');
  const policies = (frame.outerPolicies = scoping.policies ? m.policies : undefined);
  frame.own = outer.own;
  frame.scope = scoping.variables ? frame : outer.scope;
  const run = (): Flow => {
    if (scoping.variables) store.depth++;
    return body();
  };
  const leave = (flow: Flow, mark: number): Flow => {
    if (policies) m.policies = policies;
    if (!scoping.variables) return flow;
    if (flow !== 'ended') propagate(m, { step, names: scoping.propagated });
    if (flow === 'return') propagate(m, m.propagation);
    store.leaveScope(mark);
    return flow;
  };
  return m.within({ frame }, () => region(m, { body: run, exit: leave }));
}

/** Ends a return(), which has reached its function or file. */
export function finishReturn(m: Machine, flow: Flow): Flow {
  if (flow === 'ended') return flow;
  if (flow === 'return') propagate(m, m.propagation);
  m.propagation = undefined;
  return 'next';
}

/** The parent scope gets the bindings themselves, so a definition leads to the write that gave the value. */
function propagate(m: Machine, propagation: Propagation | undefined): void {
  if (!propagation || !parentScope(m)) return;
  for (const { name, argument } of propagation.names) {
    withEachName(m, propagation.step, name, 'parent', (known, step) => {
      const variable = m.variables.get(known);
      const binding = m.store.read(variable);
      logRead(m, step, known, 'variable', argument, 'value', binding ? narrow(binding.value, m.facts) : null, binding);
      m.store.writeInParent(variable, binding);
    });
  }
}
