import type { Block } from '../../syntax/tree.ts';
import type { RunningCall } from '../commands/running-call.ts';
import type { Flow, Propagation } from '../machine/branching.ts';
import { dispatch } from '../machine/dispatch.ts';
import { Keywords } from '../machine/arguments/keywords.ts';
import type { Machine } from '../machine/machine.ts';
import { begin, runBody } from './execute.ts';
import { type Scoping, runScoped } from './scopes.ts';

export function runBlock(m: Machine, { command, body }: Block): Flow {
  const { step, args } = begin(m, m.prepare(command));
  let ran = false;
  const enter = (scoping: Scoping): Flow => {
    ran = true;
    return runScoped(m, m.resumed(step), scoping, () => runBody(m, body));
  };
  const run = (call: RunningCall): void => void (call.flow = enter(scopingOf(call)));
  const flow = args && dispatch(m, step, 'block', args, { since: '3.25', run });
  // With a faulty header it still has values, and all that it names may be handed out.
  return flow && ran
    ? flow
    : enter({ variables: true, policies: true, propagated: step.values.map((name, argument) => ({ name, argument })) });
}

/** The names in the arguments at these indices. Handing out one that is only there under a condition splits the call. */
export function propagated(call: RunningCall, indices: readonly number[]): Propagation['names'] {
  const words = call.rest(0);
  return indices
    .filter((index) => typeof words[index].text !== 'string' || call.decide(words[index].when))
    .map((index) => ({ name: words[index].text, argument: call.placeOf(index) }));
}

function scopingOf(call: RunningCall): Scoping {
  const keywords = new Keywords(call, 0, { SCOPE_FOR: 'many', PROPAGATE: 'many' });
  const [loose] = keywords.loose;
  if (loose !== undefined) call.fail(`block() does not take "${call.word(loose)}".`, loose);
  const scopes = keywords.has('SCOPE_FOR') ? keywords.words('SCOPE_FOR') : ['VARIABLES', 'POLICIES'];
  const allowed = ['VARIABLES', 'POLICIES', ...(call.atLeast('4.4') ? ['DIAGNOSTICS'] : [])];
  if (scopes.length === 0 || scopes.some((scope) => !allowed.includes(scope))) {
    call.fail(`SCOPE_FOR takes one or more of ${allowed.join(', ')}.`);
  }
  const variables = scopes.includes('VARIABLES');
  const names = propagated(call, keywords.indices('PROPAGATE'));
  if (!variables && names.length > 0) call.fail('PROPAGATE needs a scope for VARIABLES.');
  return { variables, policies: scopes.includes('POLICIES'), propagated: names };
}
