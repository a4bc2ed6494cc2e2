/** Which scopes get the variables of a language that has been enabled. */
import type { RunFrame } from '../../machine/frames.ts';
import type { Machine } from '../../machine/machine.ts';
import { statusOf } from '../../state/policies.ts';
import type { RunningCall } from '../running-call.ts';

/** Runs `enable`, and copies what it sets to the enclosing scopes, up to the first where CMP0220 is not NEW. */
export function propagatingLanguages(call: RunningCall, enable: () => void): void {
  const { m } = call;
  const { store } = m;
  if (store.depth === 0 || !call.atLeast('4.5')) return enable();
  const mark = store.mark();
  enable();
  const changed = store.changesSince(mark).filter(({ slot }) => slot.isScoped);
  if (!changed.some(({ slot }) => slot.key.endsWith('_COMPILER_LOADED'))) return;
  // The policies of the enclosing scopes are in no slot, so this depends on more than reuse can check.
  store.forgoReuse();
  const level = outermostLevel(m);
  if (level < store.depth) for (const { slot, content } of changed) store.writeFrom(level, slot, content);
}

function outermostLevel(m: Machine): number {
  let level = m.store.depth;
  let { policies } = m;
  for (let frame: RunFrame = m.frame; frame.parent; frame = frame.parent) {
    policies = frame.outerPolicies ?? policies;
    if (frame.scope !== frame) continue;
    if (statusOf(policies, 220) !== 'NEW') break;
    level--;
  }
  return level;
}
