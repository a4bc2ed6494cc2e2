import { isUnfamiliar } from '../../analysis/configuration.ts';
import type { Condition } from '../../values/condition.ts';
import { unknown } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import type { ArgumentList } from './arguments/argument-list.ts';
import { type Flow, fork, stop } from './branching.ts';
import { outputIndices } from './built-ins.ts';
import type { Handler } from './call.ts';
import { type Fault, Interruption } from './interruption.ts';
import type { Checkpoint, Machine, RunStep } from './machine.ts';

/** Runs a handler. Where it needs to know a choice, it is undone and run once for each side. */
export function dispatch(
  m: Machine,
  step: RunStep,
  name: string,
  args: ArgumentList,
  choice: Choice = builtInFor,
  splits?: Splits,
): Flow {
  const call = m.language.newCall(m, step, name, args);
  if (splits) call.maySplit = splits.left > 0;
  const start = m.checkpoint();
  let handler: Handler<RunningCall> | undefined;
  try {
    handler = typeof choice === 'function' ? choice(call) : choice;
    checkUse(call, handler);
    if (handler.run) handler.run(call);
    else makeOutputsUnknown(call, handler);
    return call.flow;
  } catch (thrown) {
    if (!(thrown instanceof Interruption)) throw thrown;
    const { reason } = thrown;
    withdraw(m, start, reason);
    call.restart(step);
    if (reason.kind === 'split') return split(call, reason.condition, choice, splits ?? { left: MAX_SPLITS });
    return reason.kind === 'undecidable' ? approximate(call, handler) : reject(call, handler, reason, splits);
  }
}

/** A handler, or the way to find one from the arguments. */
type Choice = Handler<RunningCall> | ((call: RunningCall) => Handler<RunningCall>);

function builtInFor(call: RunningCall): Handler<RunningCall> {
  return call.m.language.builtIns.handlerFor(call);
}

interface Splits {
  left: number;
}

/** One command's cases multiply over its inputs. Past this many splits, the rest is approximated. */
const MAX_SPLITS = 40;
/** Each side of a split goes through all the arguments again, so this many parts of them count as another split. */
const PARTS_PER_SPLIT = 50;

/** What a failing command has read tells why it fails, so that stays in the log. */
function withdraw(m: Machine, start: Checkpoint, reason: Interruption['reason']): void {
  const tellsWhy = reason.kind !== 'split' && m.notes.length === start.notes;
  const reads = tellsWhy ? m.log.items.slice(start.events).filter(({ kind }) => kind === 'read') : [];
  m.retract(start);
  for (const read of reads) m.log.items.push(read);
}

function split({ m, step, name, args }: RunningCall, condition: Condition, choice: Choice, splits: Splits): Flow {
  const parts = args.texts.reduce((sum, text) => sum + (typeof text === 'string' ? 0 : text.size), 0);
  splits.left -= 1 + Math.floor(parts / PARTS_PER_SPLIT);
  const side = (): Flow => dispatch(m, m.resumed(step), name, args.narrowed(m.facts), choice, splits);
  return fork(m, condition, side, side);
}

function reject(call: RunningCall, handler: Handler<RunningCall> | undefined, fault: Fault, splits?: Splits): Flow {
  const { m, step } = call;
  if (fault.code === 'invalid-arguments' && isUnfamiliar(m.configuration)) return tolerate(call, handler);
  const problem = m.problem(step, fault.code, fault.message, fault.argument);
  makeOutputsUnknown(call, handler);
  if (!splits || fault.code === 'analysis-limit') return 'next';
  m.lastStop = problem;
  return stop(m);
}

/** A newer CMake may accept what we would reject, and any word that is new to us may name an output. */
function tolerate(call: RunningCall, handler: Handler<RunningCall> | undefined): Flow {
  call.cause = `${call.name}() in a newer CMake`;
  if (handler && !CONDITION.test(call.name)) call.doubtArguments(1);
  return approximate(call, handler);
}

const CONDITION = /^(?:if|elseif|while)$/;

function checkUse(call: RunningCall, { arity, since }: Handler<RunningCall>): void {
  if (since !== undefined && !call.atLeast(since)) call.fail(`This form of ${call.name}() needs CMake ${since}.`);
  if (!arity || !call.args.isCertain) return;
  const least = arity[0];
  const most = arity[1] ?? Infinity;
  const { length } = call.texts;
  if (length < least || length > most) rejectCount(call, least, most);
}

function rejectCount(call: RunningCall, least: number, most: number): never {
  const { length } = call.texts;
  const wanted = least === most ? `${least}` : length < least ? `at least ${least}` : `at most ${most}`;
  const plural = wanted.endsWith(' 1') || wanted === '1' ? '' : 's';
  call.fail(
    `${call.name}() ${length < least ? 'needs' : 'takes'} ${wanted} argument${plural} here, but got ${length === 0 ? 'none' : length}.`,
  );
}

function approximate(call: RunningCall, handler: Handler<RunningCall> | undefined): Flow {
  const { m, step, name, args, cause } = call;
  if (!handler?.approximate) {
    makeOutputsUnknown(call, handler);
    return 'next';
  }
  const { approximate: run, outputs, shape } = handler;
  const choose = (retry: RunningCall): Handler<RunningCall> => {
    retry.cause = cause;
    retry.maySplit = false;
    return { run, outputs, shape };
  };
  return dispatch(m, step, name, args, choose);
}

/** Without a handler the subcommand is not known, so any argument may be an output. */
function makeOutputsUnknown(call: RunningCall, handler: Handler<RunningCall> | undefined): void {
  if (!handler) return call.doubtArguments(1);
  for (const index of possibleOutputs(call, handler)) {
    call.set(index, unknown(call.cause ?? call.describe(index), handler.shape));
  }
}

/** Behind an argument that may be none or several, a position is counted from the end, if the count is fixed. */
function possibleOutputs({ args, texts }: RunningCall, handler: Handler<RunningCall>): number[] {
  const { outputs, arity } = handler;
  if (args.isCertain || typeof outputs !== 'object' || !arity || arity[0] !== arity[1])
    return outputIndices(outputs, texts);
  return outputIndices(
    outputs.map((index) => (index < args.certain ? index : index - arity[0])),
    texts,
  );
}
