import type { Statement } from '../../syntax/tree.ts';
import { type Flow, region } from '../machine/branching.ts';
import type { Machine } from '../machine/machine.ts';
import { bodiesOf } from '../unseen/spelled-outputs.ts';
import { runBody } from './execute.ts';

/**
 * Runs the body of a macro or a file. CMake hands neither break() nor continue() from a file to the loop around it, and
 * before 4.4 no continue() from a macro: these end only the body's outermost statement, and the next one runs.
 */
export function runEnclosed(m: Machine, body: readonly Statement[], kind: 'macro' | 'file'): Flow {
  const statements = m.context.loops > 0 && (kind === 'file' || !m.state.atLeast('4.4')) && singledOut(body);
  if (!statements) return runBody(m, body);
  m.firstVisit(body);
  return runSingly(m, statements, kind);
}

function runSingly(m: Machine, statements: readonly Statement[][], kind: 'macro' | 'file'): Flow {
  const exit = (flow: Flow): Flow => (flow === 'continue' || (flow === 'break' && kind === 'file') ? 'next' : flow);
  for (const statement of statements) {
    const flow = region(m, { body: () => runBody(m, statement), exit });
    if (flow !== 'next') return flow;
  }
  return 'next';
}

const singled = new WeakMap<readonly Statement[], Statement[][] | false>();

/** Each statement as a body of its own, if one of them may leave a loop that it is not part of. */
function singledOut(body: readonly Statement[]): Statement[][] | false {
  let statements = singled.get(body);
  if (statements === undefined) singled.set(body, (statements = hasStrayExit(body) && body.map((one) => [one])));
  return statements;
}

function hasStrayExit(body: readonly Statement[]): boolean {
  const pending = [body];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const statement of next) {
      if (statement.kind === 'if' || statement.kind === 'block') pending.push(...bodiesOf(statement));
      else if (statement.kind === 'command' && /^(?:break|continue)$/.test(statement.name)) return true;
    }
  }
  return false;
}
