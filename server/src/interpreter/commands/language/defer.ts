/** cmake_language(DEFER). */
import type { Command } from '../../../syntax/tree.ts';
import { alternatives } from '../../../values/narrow.ts';
import { type Text, list } from '../../../values/value.ts';
import { ArgumentList } from '../../run/argument-list.ts';
import { invoke } from '../../run/dispatch.ts';
import { expandArguments } from '../../run/expand.ts';
import type { Invocation } from '../../run/invocation.ts';
import type { Machine } from '../../run/machine.ts';
import { type Flow, carryOn, fork, region } from '../../run/paths.ts';
import { finishReturn } from '../../run/scopes.ts';
import type { DeferredCall } from '../../state/deferred-calls.ts';
import type { Slot } from '../../state/store.ts';
import { namedDirectory } from '../properties/directory.ts';

/** A deferred call may schedule itself again. */
const MAX_DEFERRED_CALLS = 10_000;

/** The first written argument that is evaluated only when the deferred call runs. */
export function deferredFrom({ args }: Command): number | undefined {
  const keyword = args[0]?.template === 'DEFER' ? args.findIndex(({ template }) => template === 'CALL') : -1;
  return keyword < 0 ? undefined : Math.min(keyword + 2, args.length);
}

export function defer(call: Invocation): void {
  const options = new Map<string, number>();
  let index = 1;
  for (; /^(?:DIRECTORY|ID|ID_VAR)$/.test(call.word(index)); index += 2) {
    if (options.has(call.word(index))) call.fail(`${call.word(index)} is given twice.`, index);
    if (call.word(index + 1) === '') call.fail(`${call.word(index)} cannot be empty.`, index);
    options.set(call.word(index), index + 1);
  }
  const named = options.get('DIRECTORY');
  const directory = named === undefined ? call.directory : namedDirectory(call, call.word(named));
  const operation = call.word(index);
  if (!Object.hasOwn(OPERATIONS, operation)) call.fail(`cmake_language(DEFER) does not take "${operation}".`, index);
  OPERATIONS[operation](call, call.m.state.deferredCalls.get(directory.binary), index + 1, options);
}

export function runDeferredCalls(m: Machine): Flow {
  const slot = m.state.deferredCalls.get(m.directory.binary);
  for (let count = 0; count < MAX_DEFERRED_CALLS; count++) {
    const [first, ...rest] = m.store.read(slot) ?? [];
    if (!first) break;
    m.store.write(slot, rest);
    const flow = fork(m, first.when, () => runDeferred(m, first), carryOn);
    if (flow !== 'next') return flow;
  }
  return 'next';
}

type Operation = (
  call: Invocation,
  slot: Slot<readonly DeferredCall[]>,
  next: number,
  options: Map<string, number>,
) => void;

const OPERATIONS: Readonly<Record<string, Operation>> = {
  CALL: schedule,
  CANCEL_CALL(call, slot, next) {
    const ids = call.words(next);
    call.m.store.write(
      slot,
      call.m.store.read(slot)?.filter(({ id }) => !ids.includes(id)),
    );
  },
  GET_CALL_IDS(call, slot, next) {
    call.set(next, list((call.m.store.read(slot) ?? []).map(({ id, when }) => ({ text: id, when }))));
  },
  GET_CALL(call, slot, next) {
    const found = call.m.store.read(slot)?.find(({ id, when }) => id === call.word(next) && call.decide(when));
    const written = found ? [found.name, ...found.command.args.slice(found.from).map(({ text }) => text)] : [];
    call.set(next + 1, found?.substitution ? call.unknown() : written.join(';'));
  },
};

function schedule(
  call: Invocation,
  slot: Slot<readonly DeferredCall[]>,
  next: number,
  options: Map<string, number>,
): void {
  const { m, step } = call;
  const from = deferredFrom(step.command) ?? call.undecidable();
  const name = call.word(next);
  if (name.toLowerCase() === 'return') call.fail('return() cannot be deferred.', next);
  const id = options.has('ID') ? call.word(options.get('ID')!) : newId(call);
  if (/^[A-Z]/.test(id)) call.fail('The ID of a deferred call cannot begin with a capital letter.');
  if (options.has('ID_VAR')) call.set(options.get('ID_VAR')!, id);
  const added = { id, name, command: step.command, from, substitution: m.substitution, own: m.frame.own, when: true };
  m.store.write(slot, [...(m.store.read(slot) ?? []), added]);
}

/** CMake counts them. Where the count is not known, the number is still good for telling ours apart. */
function newId(call: Invocation): string {
  const counts = alternatives(call.state('deferred-calls')) ?? call.undecidable();
  const next = Math.max(...counts.map(Number));
  call.setState('deferred-calls', String(next + 1));
  return `__${next}`;
}

function runDeferred(m: Machine, { name, command, from, substitution, own }: DeferredCall): Flow {
  const outer = m.frame;
  m.frame = outer.enter(m.run, 'block', command, 'deferred call');
  m.frame.own = own;
  m.substitution = substitution;
  const run = (): Flow => {
    const step = m.step(command, new Array<Text>(command.args.length));
    expandArguments(m, step, from);
    const all = ArgumentList.expand(
      command.args,
      step.values.map((text, index) => (index < from ? 'x' : text)),
      m.facts,
    );
    return invoke(m, step, name.toLowerCase(), all.dropping(from));
  };
  const flow = region(m, run, (ending) => finishReturn(m, ending));
  m.frame = outer;
  m.substitution = undefined;
  return flow;
}
