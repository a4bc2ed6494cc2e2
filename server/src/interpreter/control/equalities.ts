/** Where `if(NAME STREQUAL "text")` holds, the variable has that text, however little was known of it before. */
import type { Condition } from '../../values/condition.ts';
import type { Facts, Pin } from '../../values/facts.ts';
import { type Text, asText, sameValue } from '../../values/value.ts';
import type { Operand } from '../commands/conditions/operands.ts';
import type { RunningCall } from '../commands/running-call.ts';
import type { Flow } from '../machine/branching.ts';
import type { Machine } from '../machine/machine.ts';
import { peekVariable } from '../variables/reads.ts';

/** On a path that begins with these facts, `condition` implies `pin`. */
export interface Equality {
  readonly facts: Facts;
  readonly condition: Condition;
  readonly pin: Pin;
}

/** Notes that `condition` compares `text` with an operand whose value is `compared`. */
export function noteEquality(
  call: RunningCall,
  operand: Operand,
  compared: Text,
  text: string,
  condition: Condition,
): void {
  const { m } = call;
  const name = operand.quoted ? referredName(call, operand) : operand.text;
  // A variable that is not set compares as its name, or in quotes as the empty text.
  if (typeof name !== 'string' || text === (operand.quoted ? '' : name)) return;
  const variable = m.variables.get(name);
  // The reference may be to a macro's parameter, or to a match that the condition has replaced since.
  if (operand.quoted && !sameValue(asText(peekVariable(m, variable)), compared)) return;
  m.equalities.push({ facts: m.facts, condition, pin: m.variables.pin(variable, text) });
}

/** The branch, run with the texts that its facts imply. */
export function pinning(m: Machine, equalities: readonly Equality[], branch: () => Flow): () => Flow {
  return () => {
    for (const { condition, pin } of equalities) if (m.facts.simplify(condition) === true) m.facts = m.facts.with(pin);
    return branch();
  };
}

function referredName({ step }: RunningCall, { argument }: Operand): string | undefined {
  const template = argument === undefined ? '' : step.command.args[argument].template;
  const only = typeof template !== 'string' && template.length === 1 ? template[0] : '';
  return typeof only !== 'string' && typeof only.name === 'string' ? only.name : undefined;
}
