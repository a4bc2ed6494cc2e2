import { type Condition, and, not } from '../../values/condition.ts';
import { type Value, asText, isDefined, sameValue, unknown } from '../../values/value.ts';
import { ArgumentList } from '../machine/arguments/argument-list.ts';
import { carryOn, fork } from '../machine/branching.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { onTrial } from '../machine/trials.ts';
import { Slot, type Table } from '../state/slots.ts';
import type { VariableSlot, Watcher } from '../state/variables.ts';
import { peek } from './reads.ts';
import { writeVariable } from './writes.ts';

const WATCHERS: Table<readonly Watcher[]> = {
  merge({ condition }, a = [], b = []) {
    const only = (own: readonly Watcher[], others: readonly Watcher[], where: Condition): Watcher[] =>
      own.filter((one) => !others.includes(one)).map(({ command, when }) => ({ command, when: and(where, when) }));
    return [...a.filter((one) => b.includes(one)), ...only(a, b, condition), ...only(b, a, not(condition))];
  },
};

/** A callback that registers itself again doubles them at each access, in CMake too. */
const MAX_WATCHERS = 1000;

/** variable_watch(), which also tells by a trial whether the callback guards the variable. */
export function watch(m: Machine, step: RunStep, name: string, command: string): void {
  const variable = m.variables.get(name);
  if (!variable.watchers) {
    variable.watchers = new Slot(WATCHERS, name);
    // Earlier work did not look for watchers of this name.
    m.state.generation++;
  }
  const others = m.store.read(variable.watchers) ?? [];
  if (others.length > MAX_WATCHERS && others.some((other) => other.command === command)) return;
  const watcher = { command, when: true };
  m.store.write(variable.watchers, [watcher]);
  const guards = onTrial(m, () => {
    const { complaints } = m;
    const intruder = unknown('another value', 'word');
    writeVariable(m, m.stepHere(step.command, step.values, 'none'), name, intruder, 'command');
    return m.complaints > complaints || !sameValue(peek(m, name), intruder);
  });
  m.store.write(variable.watchers, [...others, watcher]);
  if (guards) m.emit(step, { kind: 'guard', step, name });
}

/** Runs the callbacks that watch a variable. They do not run for their own accesses. */
export function notifyWatchers(
  m: Machine,
  step: RunStep,
  variable: VariableSlot,
  access: 'read' | 'defined' | 'modified' | 'removed',
  written?: Value,
): void {
  const name = variable.key;
  const watchers = m.store.read(variable.watchers!);
  if (!watchers || m.context.watching.includes(name)) return;
  const value = written === undefined ? peek(m, name) : written;
  const isUnset = isDefined(value) === false;
  if (access === 'defined' && !isUnset) return;
  const kind = `${isUnset && access !== 'modified' && access !== 'removed' ? 'UNKNOWN_' : ''}${access.toUpperCase()}_ACCESS`;
  const file = asText(peek(m, 'CMAKE_CURRENT_LIST_FILE'));
  const shown = access === 'removed' ? '' : asText(value);
  const args = ArgumentList.given([name, kind, shown, file, unknown('the stack of list files')]);
  m.within({ watching: [...m.context.watching, name] }, () => {
    if (watchers.length > MAX_WATCHERS) giveUp(m, step, name, watchers, args);
    else for (const { command, when } of watchers) callBack(m, step, command, when, args);
  });
}

function callBack(m: Machine, step: RunStep, command: string, when: Condition, args: ArgumentList): void {
  fork(m, when, () => m.language.invoke(m, m.resumed(step), command.toLowerCase(), args), carryOn);
}

/** Past a limit a call is not followed, so one for each command leaves unknown all that any number would write. */
function giveUp(m: Machine, step: RunStep, name: string, watchers: readonly Watcher[], args: ArgumentList): void {
  m.budget.spend(watchers.length >> 4);
  m.budget.asActivity(() => {
    m.limit(step, `${name} has more than ${MAX_WATCHERS} variable_watch() callbacks, so they are not followed.`);
    for (const command of new Set(watchers.map((watcher) => watcher.command))) callBack(m, step, command, true, args);
  });
}
