import { type Condition, either } from '../../values/condition.ts';
import { unknown } from '../../values/value.ts';
import type { Handler } from '../call.ts';
import { handlerFor, isBuiltIn, outputsOf } from '../commands/index.ts';
import { forgetNamedTargets } from '../commands/targets/lookup.ts';
import { type EitherMeaning, type Meaning, isProcedure } from '../state/command-table.ts';
import type { ArgumentList } from './argument-list.ts';
import { Interruption, Invocation } from './invocation.ts';
import type { Machine, RunStep } from './machine.ts';
import { type Flow, fork, stop } from './paths.ts';
import { callProcedure } from './procedures.ts';
import { doubtArguments, doubtOutputs } from './unseen.ts';

/** Runs the command that `name` stands for now. */
export function invoke(m: Machine, step: RunStep, name: string, args: ArgumentList): Flow {
  return invokeMeaning(m, step, name, args, m.store.read(m.state.commands.get(name)));
}

/** Whether there is a command of this name, apart from any that unseen code has defined. */
export function commandExists(m: Machine, name: string): Condition {
  const exists = (meaning: Meaning | undefined): Condition =>
    meaning?.kind === 'either' ? either(meaning.condition, exists(meaning.then), exists(meaning.otherwise)) : !!meaning;
  return isBuiltIn(name) || exists(m.store.read(m.state.commands.get(name)));
}

/** Runs a handler. Where it needs to know a choice, it is undone and run once for each side. */
export function dispatch(
  m: Machine,
  step: RunStep,
  name: string,
  args: ArgumentList,
  choose: Choose = handlerFor,
  splits?: Splits,
): Flow {
  const call = new Invocation(m, step, name, args);
  if (splits) call.maySplit = splits.left > 0;
  const { store, facts, frame, log } = m;
  const mark = store.mark();
  const lasting = store.lasting.length;
  const depth = store.depth;
  const events = log.items.length;
  const holds = m.holds.length;
  const notes = m.notes.length;
  const regionMark = m.regionMark;
  const nesting = m.nesting;
  let handler: Handler<Invocation> | undefined;
  let reason: Interruption['reason'];
  try {
    handler = choose(call);
    checkUse(call, handler);
    if (handler.run) handler.run(call);
    else makeOutputsUnknown(call, handler);
    return call.flow;
  } catch (thrown) {
    if (!(thrown instanceof Interruption)) throw thrown;
    reason = thrown.reason;
  }
  store.undo(mark);
  store.lasting.undo(lasting);
  store.depth = depth;
  // What a failing command has read tells why it fails.
  const reads = reason.kind === 'split' || m.notes.length > notes ? [] : log.items.slice(events).filter(isRead);
  log.items.length = events;
  for (const read of reads) log.items.push(read);
  m.holds.length = holds;
  m.notes.length = notes;
  Object.assign(m, { facts, frame, regionMark, nesting });
  Object.assign(call, { step, flow: 'next', maySplit: false });

  if (reason.kind === 'split') return split(call, reason.condition, choose, splits ?? { left: MAX_SPLITS });
  if (reason.kind === 'undecidable') return approximate(call, handler);
  const problem = m.problem(step, reason.code, reason.message, reason.argument);
  makeOutputsUnknown(call, handler);
  if (!splits || reason.code === 'analysis-limit') return 'next';
  m.lastStop = problem;
  return stop(m);
}

function isRead({ kind }: { readonly kind: string }): boolean {
  return kind === 'read';
}

function split({ m, step, name, args }: Invocation, condition: Condition, choose: Choose, splits: Splits): Flow {
  splits.left--;
  const side = (): Flow => dispatch(m, m.resumed(step), name, args.narrowed(m.facts), choose, splits);
  return fork(m, condition, side, side);
}

/** A command whose arguments CMake would refuse, or that is half typed, may have written any of its outputs. */
export function invokeBroken(m: Machine, step: RunStep, name: string, args: ArgumentList): Flow {
  const call = new Invocation(m, step, name, args);
  call.cause = 'a command with an error';
  const meaning = m.store.read(m.state.commands.get(name));
  const code = { body: isProcedure(meaning) ? meaning.block.body : [], isLocal: meaning?.kind === 'function' };
  if (meaning || !isBuiltIn(name)) doubtOutputs(m, step, code, args.texts, call.cause);
  else for (const index of outputsOf(name, args.texts)) call.set(index, call.unknown());
  return 'next';
}

type Choose = (call: Invocation) => Handler<Invocation>;

interface Splits {
  left: number;
}

/** One command's cases multiply over its inputs. Past this many splits, the rest is approximated. */
const MAX_SPLITS = 40;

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
  const call = new Invocation(m, step, name, args);
  call.maySplit = false;
  if (!call.afterUnseenCode) call.report('unknown-command', `There is no command "${name}" at this point.`);
  call.report('unseen-code', `The code behind ${name}() cannot be seen.`);
  doubtArguments(m, step, args.texts, `${name}()`);
  forgetNamedTargets(call);
  return 'next';
}

function checkUse(call: Invocation, { arity, since }: Handler<Invocation>): void {
  if (since !== undefined && !call.atLeast(since)) call.fail(`This form of ${call.name}() needs CMake ${since}.`);
  if (!arity || !call.args.isCertain) return;
  const least = arity[0];
  const most = arity[1] ?? Infinity;
  const { length } = call.texts;
  if (length >= least && length <= most) return;
  const wanted = least === most ? `${least}` : length < least ? `at least ${least}` : `at most ${most}`;
  const plural = wanted.endsWith(' 1') || wanted === '1' ? '' : 's';
  call.fail(`${call.name}() takes ${wanted} argument${plural} here, and gets ${length === 0 ? 'none' : length}.`);
}

function approximate(call: Invocation, handler: Handler<Invocation> | undefined): Flow {
  const { m, step, name, args, cause } = call;
  if (!handler?.approximate) {
    makeOutputsUnknown(call, handler);
    return 'next';
  }
  const { approximate: run, outputs, shape } = handler;
  const choose = (retry: Invocation): Handler<Invocation> => {
    retry.cause = cause;
    retry.maySplit = false;
    return { run, outputs, shape };
  };
  return dispatch(m, step, name, args, choose);
}

/** Without a handler the subcommand is not known, so any argument may be an output. */
function makeOutputsUnknown(call: Invocation, handler: Handler<Invocation> | undefined): void {
  if (!handler) return doubtArguments(call.m, call.step, call.texts.slice(1), call.cause ?? `${call.name}()`);
  for (const index of possibleOutputs(call, handler)) {
    call.set(index, unknown(call.cause ?? call.describe(index), handler.shape));
  }
}

/** Behind an argument that may be none or several, a position is counted from the end, if the count is fixed. */
function possibleOutputs({ args, texts }: Invocation, handler: Handler<Invocation>): number[] {
  const { outputs, arity } = handler;
  if (args.isCertain || typeof outputs !== 'object' || !arity || arity[0] !== arity[1])
    return outputsOf(handler, texts);
  return outputsOf({ outputs: outputs.map((index) => (index < args.certain ? index : index - arity[0])) }, texts);
}
