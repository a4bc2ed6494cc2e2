/** Finds what a command's name stands for, and runs that. */
import type { ArgumentList } from '../machine/arguments/argument-list.ts';
import { type Flow, fork } from '../machine/branching.ts';
import { dispatch } from '../machine/dispatch.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import type { Prepared } from '../machine/prepared.ts';
import { type EitherMeaning, type Meaning, isProcedure } from '../state/command-table.ts';
import { doubtOutputs } from '../unseen/unseen.ts';
import { callProcedure } from './procedures.ts';

/** Runs the command that `name` stands for now. */
export function invoke(m: Machine, step: RunStep, name: string, args: ArgumentList): Flow {
  return invokeMeaning(m, step, name, args, m.store.read(m.state.commands.get(name)));
}

/** Runs a command as it is written. Its handler is looked up only once, unless an evaluated argument picks it. */
export function invokePrepared(m: Machine, step: RunStep, prepared: Prepared, args: ArgumentList): Flow {
  const { command, open } = prepared;
  const meaning = m.store.read(prepared.meaning);
  if (!meaning) prepared.handler ??= m.language.builtIns.find(command.name, open[0] === 0 ? undefined : args.texts[0]);
  if (meaning || !prepared.handler) return invokeMeaning(m, step, command.name, args, meaning);
  return dispatch(m, step, command.name, args, prepared.handler);
}

/** A command whose arguments CMake would refuse, or that is half typed, may have written any of its outputs. */
export function invokeBroken(m: Machine, step: RunStep, args: ArgumentList): Flow {
  const { name } = step.command;
  const call = m.language.newCall(m, step, name, args);
  call.cause = 'a command with an error';
  const meaning = m.store.read(m.state.commands.get(name));
  const code = { body: isProcedure(meaning) ? meaning.block.body : [], isLocal: meaning?.kind === 'function' };
  if (meaning || !m.language.builtIns.has(name)) doubtOutputs(m, step, code, args.texts, call.cause);
  else for (const index of m.language.builtIns.outputsOf(name, args.texts)) call.set(index, call.unknown());
  return 'next';
}

function invokeMeaning(
  m: Machine,
  step: RunStep,
  name: string,
  args: ArgumentList,
  meaning: Meaning | undefined,
): Flow {
  if (!meaning)
    return m.language.builtIns.has(name) ? dispatch(m, step, name, args) : invokeUnknown(m, step, name, args);
  if (meaning.kind === 'built-in') return dispatch(m, step, meaning.name, args);
  if (meaning.kind !== 'either') return callProcedure(m, step, meaning, args);
  return invokeEither(m, step, name, args, meaning);
}

function invokeEither(m: Machine, step: RunStep, name: string, args: ArgumentList, meaning: EitherMeaning): Flow {
  const side = (which: Meaning | undefined) => (): Flow => invokeMeaning(m, m.resumed(step), name, args, which);
  const condition = m.facts.simplify(meaning.condition);
  // Where the command is not defined CMake stops, so only the other case counts.
  const onlyOne =
    typeof condition !== 'boolean' && !m.language.builtIns.has(name) && !(meaning.then && meaning.otherwise);
  if (onlyOne) return side(meaning.then ?? meaning.otherwise)();
  return fork(m, condition, side(meaning.then), side(meaning.otherwise));
}

function invokeUnknown(m: Machine, step: RunStep, name: string, args: ArgumentList): Flow {
  const call = m.language.newCall(m, step, name, args);
  call.maySplit = false;
  m.language.runUnknownCommand(call);
  return 'next';
}
