/** cmake_language(DEFER). */
import { alternatives } from '../../../values/narrow.ts';
import { type Text, list, unknown } from '../../../values/value.ts';
import { invoke } from '../../control/invoke.ts';
import { finishReturn } from '../../control/scopes.ts';
import { ArgumentList } from '../../machine/arguments/argument-list.ts';
import { type Flow, carryOn, fork, region } from '../../machine/branching.ts';
import type { Directory } from '../../machine/call.ts';
import type { Machine } from '../../machine/machine.ts';
import { deferredFrom } from '../../machine/prepared.ts';
import type { DeferredCall } from '../../state/deferred-calls.ts';
import type { Slot } from '../../state/slots.ts';
import { ranUnseenCode } from '../../unseen/unseen.ts';
import { expandSome } from '../../variables/expand.ts';
import { namedDirectory } from '../properties/directory.ts';
import type { RunningCall } from '../running-call.ts';

/** The most calls in one directory. A deferred call may schedule itself again, and each change copies the queue. */
const MAX_DEFERRED_CALLS = 2000;
const TOO_MANY = `More than ${MAX_DEFERRED_CALLS} calls are deferred in this directory, and the rest are not followed.`;

export function defer(call: RunningCall): void {
  const options = new Map<string, number>();
  let index = 1;
  for (; /^(?:DIRECTORY|ID|ID_VAR)$/.test(call.word(index)); index += 2) {
    if (options.has(call.word(index))) call.fail(`${call.word(index)} is given twice.`, index);
    if (call.word(index + 1) === '') call.fail(`${call.word(index)} cannot be empty.`, index);
    options.set(call.word(index), index + 1);
  }
  const name = call.word(index);
  const operation = OPERATIONS.get(name) ?? call.fail(`cmake_language(DEFER) does not take "${name}".`, index);
  const queue = call.m.state.deferredCalls.get(runningDirectory(call, options.get('DIRECTORY')).binary);
  operation(call, { queue, calls: call.m.store.read(queue) ?? [], first: index + 1, options });
}

export function runDeferredCalls(m: Machine): Flow {
  const queue = m.state.deferredCalls.get(m.directory.binary);
  for (let count = 0; ; count++) {
    const [next, ...rest] = m.store.read(queue) ?? [];
    if (!next) return 'next';
    if (count === MAX_DEFERRED_CALLS) return giveUp(m, next);
    m.store.write(queue, rest);
    const flow = fork(m, next.when, () => runDeferred(m, next), carryOn);
    if (flow !== 'next') return flow;
  }
}

interface Request {
  readonly queue: Slot<readonly DeferredCall[]>;
  /** What the queue holds. */
  readonly calls: readonly DeferredCall[];
  /** The index of the operation's first argument. */
  readonly first: number;
  /** The index of each option's value. */
  readonly options: ReadonlyMap<string, number>;
}

const OPERATIONS = new Map<string, (call: RunningCall, request: Request) => void>([
  ['CALL', schedule],
  ['CANCEL_CALL', cancel],
  ['GET_CALL_IDS', listIds],
  ['GET_CALL', describeCall],
]);

function runningDirectory(call: RunningCall, argument: number | undefined): Directory {
  if (call.configuration.mode === 'script') call.fail('cmake_language(DEFER) does not work in a script.');
  if (argument === undefined) return call.directory;
  const { binary } = namedDirectory(call, call.word(argument));
  let running: Directory | undefined = call.directory;
  while (running && running.binary !== binary) running = running.parent;
  return running ?? call.fail(`The directory "${call.word(argument)}" has already been processed.`, argument);
}

function schedule(call: RunningCall, { queue, calls, first, options }: Request): void {
  const { m, step } = call;
  const from = deferredFrom(step.command) ?? call.undecidable();
  const name = call.word(first);
  if (/^(?:return|add_subdirectory|subdirs)$/i.test(name)) call.fail(`${name}() cannot be deferred.`, first);
  if (calls.length >= MAX_DEFERRED_CALLS) call.limit(TOO_MANY);
  const [given, output] = [options.get('ID'), options.get('ID_VAR')];
  const id = given === undefined ? newId(call) : call.word(given);
  if (/^[A-Z]/.test(id)) call.fail('The ID of a deferred call cannot begin with a capital letter.');
  if (output !== undefined) call.set(output, id);
  const added = {
    id,
    name,
    command: step.command,
    from,
    substitution: m.context.substitution,
    own: m.frame.own,
    when: true,
  };
  m.store.write(queue, [...calls, added]);
}

function cancel(call: RunningCall, { queue, calls, first }: Request): void {
  const ids = call.words(first);
  const rest = calls.filter(({ id }) => !ids.includes(id));
  call.m.store.write(queue, rest);
}

function listIds(call: RunningCall, { calls, first }: Request): void {
  if (call.count !== first + 1) call.fail('GET_CALL_IDS takes the name of one variable.');
  call.set(first, list(calls.map(({ id, when }) => ({ text: id, when }))));
}

function describeCall(call: RunningCall, { calls, first }: Request): void {
  if (call.count !== first + 2) call.fail('GET_CALL takes an ID and the name of a variable.');
  const found = calls.find(({ id, when }) => id === call.word(first) && call.decide(when));
  const written = found ? [found.name, ...found.command.args.slice(found.from).map(({ text }) => text)] : [];
  call.set(first + 1, found?.substitution ? call.unknown() : written.join(';'));
}

function giveUp(m: Machine, { command }: DeferredCall): Flow {
  const values = command.args.map(() => unknown('too many deferred calls'));
  const step = m.step(m.prepare(command), values);
  m.problem(step, 'analysis-limit', TOO_MANY);
  ranUnseenCode(m, step, 'the remaining deferred calls', [], 'command');
  return 'next';
}

/** CMake numbers the deferred calls. Where the count is not known, the number is still good for telling ours apart. */
function newId(call: RunningCall): string {
  const counts = alternatives(call.state('deferred-calls')) ?? call.undecidable();
  const next = Math.max(...counts.map(Number));
  call.setState('deferred-calls', String(next + 1));
  return `__${next}`;
}

function runDeferred(m: Machine, { name, command, from, substitution, own }: DeferredCall): Flow {
  const frame = m.frame.enter(m.run, 'block', command, 'deferred call');
  frame.own = own;
  const run = (): Flow => {
    const step = m.step(m.prepare(command), new Array<Text>(command.args.length));
    expandSome(m, step, from, command.args.length);
    const all = ArgumentList.expand(
      command.args,
      step.values.map((text, index) => (index < from ? 'x' : text)),
      m.facts,
    );
    return invoke(m, step, name.toLowerCase(), all.dropping(from));
  };
  return m.within({ frame, substitution }, () => region(m, { body: run, exit: (ending) => finishReturn(m, ending) }));
}
