import type { Condition } from '../../values/condition.ts';
import { unknown } from '../../values/value.ts';
import { builtInHandler, handlerFor, isBuiltIn, outputsOf } from '../commands/index.ts';
import { type Fault, Interruption, RunningCall } from '../commands/running-call.ts';
import { forgetNamedTargets } from '../commands/targets/lookup.ts';
import { callProcedure } from '../control/procedures.ts';
import { type EitherMeaning, type Meaning, isProcedure } from '../state/command-table.ts';
import { doubtArguments, doubtOutputs } from '../unseen/unseen.ts';
import type { ArgumentList } from './argument-list.ts';
import { type Flow, fork, stop } from './branching.ts';
import type { Handler } from './call.ts';
import type { Checkpoint, Machine, RunStep } from './machine.ts';
import type { Prepared } from './prepared.ts';

/** Runs the command that `name` stands for now. */
export function invoke(m: Machine, step: RunStep, name: string, args: ArgumentList): Flow {
  return invokeMeaning(m, step, name, args, m.store.read(m.state.commands.get(name)));
}

/** The same for the command as written. Its handler is looked up only once, unless an evaluated argument picks it. */
export function invokePrepared(m: Machine, step: RunStep, prepared: Prepared, args: ArgumentList): Flow {
  const { command, open } = prepared;
  const meaning = m.store.read(prepared.meaning);
  if (!meaning) prepared.handler ??= builtInHandler(command.name, open[0] === 0 ? undefined : args.texts[0]);
  if (meaning || !prepared.handler) return invokeMeaning(m, step, command.name, args, meaning);
  return dispatch(m, step, command.name, args, prepared.handler);
}

/** Runs a handler. Where it needs to know a choice, it is undone and run once for each side. */
export function dispatch(
  m: Machine,
  step: RunStep,
  name: string,
  args: ArgumentList,
  choice: Choice = handlerFor,
  splits?: Splits,
): Flow {
  const call = new RunningCall(m, step, name, args);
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

/** A command whose arguments CMake would refuse, or that is half typed, may have written any of its outputs. */
export function invokeBroken(m: Machine, step: RunStep, args: ArgumentList): Flow {
  const { name } = step.command;
  const call = new RunningCall(m, step, name, args);
  call.cause = 'a command with an error';
  const meaning = m.store.read(m.state.commands.get(name));
  const code = { body: isProcedure(meaning) ? meaning.block.body : [], isLocal: meaning?.kind === 'function' };
  if (meaning || !isBuiltIn(name)) doubtOutputs(m, step, code, args.texts, call.cause);
  else for (const index of outputsOf(name, args.texts)) call.set(index, call.unknown());
  return 'next';
}

/** A handler, or the way to find one from the arguments. */
type Choice = Handler<RunningCall> | ((call: RunningCall) => Handler<RunningCall>);

interface Splits {
  left: number;
}

/** One command's cases multiply over its inputs. Past this many splits, the rest is approximated. */
const MAX_SPLITS = 40;

/** What a failing command has read tells why it fails, so that stays in the log. */
function withdraw(m: Machine, start: Checkpoint, reason: Interruption['reason']): void {
  const tellsWhy = reason.kind !== 'split' && m.notes.length === start.notes;
  const reads = tellsWhy ? m.log.items.slice(start.events).filter(({ kind }) => kind === 'read') : [];
  m.retract(start);
  for (const read of reads) m.log.items.push(read);
}

function split({ m, step, name, args }: RunningCall, condition: Condition, choice: Choice, splits: Splits): Flow {
  splits.left--;
  const side = (): Flow => dispatch(m, m.resumed(step), name, args.narrowed(m.facts), choice, splits);
  return fork(m, condition, side, side);
}

function reject(call: RunningCall, handler: Handler<RunningCall> | undefined, fault: Fault, splits?: Splits): Flow {
  const { m, step } = call;
  const problem = m.problem(step, fault.code, fault.message, fault.argument);
  makeOutputsUnknown(call, handler);
  if (!splits || fault.code === 'analysis-limit') return 'next';
  m.lastStop = problem;
  return stop(m);
}

function invokeMeaning(
  m: Machine,
  step: RunStep,
  name: string,
  args: ArgumentList,
  meaning: Meaning | undefined,
): Flow {
  if (!meaning) return isBuiltIn(name) ? dispatch(m, step, name, args) : invokeUnknown(m, step, name, args);
  if (meaning.kind === 'built-in') return dispatch(m, step, meaning.name, args);
  if (meaning.kind !== 'either') return callProcedure(m, step, meaning, args);
  return invokeEither(m, step, name, args, meaning);
}

function invokeEither(m: Machine, step: RunStep, name: string, args: ArgumentList, meaning: EitherMeaning): Flow {
  const side = (which: Meaning | undefined) => (): Flow => invokeMeaning(m, m.resumed(step), name, args, which);
  const condition = m.facts.simplify(meaning.condition);
  // Where the command is not defined CMake stops, so only the other case counts.
  const onlyOne = typeof condition !== 'boolean' && !isBuiltIn(name) && !(meaning.then && meaning.otherwise);
  if (onlyOne) return side(meaning.then ?? meaning.otherwise)();
  return fork(m, condition, side(meaning.then), side(meaning.otherwise));
}

function invokeUnknown(m: Machine, step: RunStep, name: string, args: ArgumentList): Flow {
  const call = new RunningCall(m, step, name, args);
  call.maySplit = false;
  if (!call.afterUnseenCode) call.report('unknown-command', `There is no command "${name}" at this point.`);
  call.report('unseen-code', `The code behind ${name}() cannot be seen.`);
  doubtArguments(m, step, args.texts, `${name}()`);
  forgetNamedTargets(call);
  return 'next';
}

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
  call.fail(`${call.name}() takes ${wanted} argument${plural} here, and gets ${length === 0 ? 'none' : length}.`);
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
  if (!handler) return doubtArguments(call.m, call.step, call.texts.slice(1), call.cause ?? `${call.name}()`);
  for (const index of possibleOutputs(call, handler)) {
    call.set(index, unknown(call.cause ?? call.describe(index), handler.shape));
  }
}

/** Behind an argument that may be none or several, a position is counted from the end, if the count is fixed. */
function possibleOutputs({ args, texts }: RunningCall, handler: Handler<RunningCall>): number[] {
  const { outputs, arity } = handler;
  if (args.isCertain || typeof outputs !== 'object' || !arity || arity[0] !== arity[1])
    return outputsOf(handler, texts);
  return outputsOf({ outputs: outputs.map((index) => (index < args.certain ? index : index - arity[0])) }, texts);
}
