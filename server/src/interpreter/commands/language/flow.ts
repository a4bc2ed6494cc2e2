import { propagated } from '../../control/block.ts';
import type { CommandTable, Handler } from '../../machine/call.ts';
import type { RunningCall } from '../running-call.ts';

/** The commands that blocks are made of never come here, unless they stand alone or cmake_language() calls them. */
const BLOCK_PARTS = ['if', 'foreach', 'while', 'function', 'macro', 'block'].flatMap((name) => [name, `end${name}`]);

export function flowCommands(): CommandTable<RunningCall> {
  const misplaced: Handler<RunningCall> = { run: rejectCall };
  return {
    ...Object.fromEntries([...BLOCK_PARTS, 'else', 'elseif'].map((name) => [name, misplaced])),
    break: { run: (call) => leaveIteration(call, 'break') },
    continue: { run: (call) => leaveIteration(call, 'continue') },
    return: { run: leaveScope, approximate: (call) => void (call.flow = 'return') },
  };
}

/** One that stands alone is a syntax error, which is reported as that. */
function rejectCall(call: RunningCall): void {
  if (call.step.command.name !== call.name) call.fail(`${call.name}() cannot be called through another command.`);
}

function leaveIteration(call: RunningCall, flow: 'break' | 'continue'): void {
  if (call.m.context.loops === 0 && !call.m.inactive) call.fail(`${flow}() is not inside a loop.`);
  if (call.has(0)) call.fail(`${flow}() takes no arguments.`, 0);
  call.flow = flow;
}

/** Before CMP0140, a return() with arguments does nothing at all. */
function leaveScope(call: RunningCall): void {
  const { texts, m, step } = call;
  m.propagation = undefined;
  if (call.has(0)) {
    if (!call.policy(140)) return;
    if (call.word(0) !== 'PROPAGATE') call.fail(`return() takes PROPAGATE, not "${call.word(0)}".`, 0);
    m.propagation = { step, names: propagated(call, [...texts.keys()].slice(1)) };
  }
  call.flow = 'return';
}
