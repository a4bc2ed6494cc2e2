import type { Binding, Read } from '../../analysis/events.ts';
import type { Namespace } from '../../syntax/tree.ts';
import { directoryOf } from '../../text/paths.ts';
import { keySource } from '../../values/fresh-keys.ts';
import { byCases, narrow, narrowLightly } from '../../values/narrow.ts';
import { type Text, type Value, choice, firstUnknown, keyOf, maybeUnset, unknown } from '../../values/value.ts';
import type { RunFrame } from '../machine/frames.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { chargeRead } from '../machine/memory.ts';
import { describeMissingVariable } from '../state/needed.ts';
import type { Found, VariableSlot } from '../state/variables.ts';
import { withUnseenWrites } from './unset-names.ts';
import { notifyWatchers } from './watchers.ts';

/**
 * Who names what is read. Unseen code is taken not to set a `setting` that a built-in command consults, nor a variable
 * named like a `word` that a condition compares with.
 */
export type Naming = 'code' | 'setting' | 'word';

/** Reads a variable, a cache entry or an environment variable, and records that. The name may be abstract. */
export function read(
  m: Machine,
  step: RunStep,
  name: Text,
  namespace: Namespace,
  place: Read['place'],
  purpose: Read['purpose'],
  naming: Naming = 'code',
): Value {
  if (typeof name !== 'string') {
    if (name.kind === 'unknown' && name.variable) return read(m, step, name.variable, namespace, place, purpose);
    return readComputed(m, step, name, namespace, place, purpose);
  }
  const { variables, facts } = m;
  if (namespace === 'variable') return readVariable(m, step, variables.get(name), place, purpose, naming);
  const found =
    namespace === 'cache' ? variables.cached(variables.get(name), facts) : variables.inEnvironment(name, facts);
  const isOpen = namespace === 'cache' && found.binding?.kind !== 'write';
  const value = isOpen ? withUnseenWrites(m, step, variables.get(name), found.value, place) : found.value;
  logRead(m, step, name, namespace, place, purpose, value, found.binding);
  if (namespace === 'environment' && !found.binding && variables.isNeededInEnvironment(name))
    reportMissing(m, step, name);
  return value;
}

function reportMissing(m: Machine, step: RunStep, name: string): void {
  const argument = step.command.args.findIndex(({ text }) => text.includes(`ENV{${name}}`));
  m.problem(step, 'missing-dependency', describeMissingVariable(name), argument < 0 ? undefined : argument);
}

function readVariable(
  m: Machine,
  step: RunStep,
  variable: VariableSlot,
  place: Read['place'],
  purpose: Read['purpose'],
  naming: Naming,
): Value {
  if (variable.watchers) notifyWatchers(m, step, variable, purpose === 'defined' ? 'defined' : 'read');
  let binding = m.store.read(variable);
  let value = binding ? binding.value : null;
  if (purpose === 'value') chargeRead(m, step, value);
  const name = variable.key;
  if (binding ? typeof value !== 'string' : !m.variables.isUntouched(variable) || isLocation(name)) {
    ({ value, binding } = findVariable(m, step, variable, binding, purpose));
  }
  if (typeof value !== 'string' && binding?.kind !== 'write' && naming === 'code' && purpose !== 'update')
    value = withUnseenWrites(m, step, variable, value, place);
  logRead(m, step, name, 'variable', place, purpose, value, binding);
  return value;
}

/** What `${name}` holds, without a record of the read. */
export function peek(m: Machine, name: string): Value {
  return peekVariable(m, m.variables.get(name));
}

export function peekVariable(m: Machine, variable: VariableSlot): Value {
  const binding = m.store.read(variable);
  if (typeof binding?.value === 'string') return binding.value;
  return !binding && m.variables.isUntouched(variable) ? null : m.variables.resolve(variable, binding, m.facts).value;
}

/** The normal variable alone, without a record of the read. */
export function peekNormal(m: Machine, name: string): Value {
  const binding = m.store.read(m.variables.get(name));
  return binding ? narrow(binding.value, m.facts) : null;
}

export function logRead(
  m: Machine,
  step: RunStep,
  name: string,
  namespace: Namespace,
  place: Read['place'],
  purpose: Read['purpose'],
  value: Value,
  binding: Binding | undefined,
): void {
  if (typeof place !== 'object') keySource()?.noteInput(value);
  if (step.logging === 'none') return;
  // A module may be configuring a template of the project's, where each placeholder shows its value.
  if (step.logging === 'library' && !concernsProject(binding) && step.command.name !== 'configure_file') return;
  m.emit(step, { kind: 'read', step, name, namespace, place, purpose, value, binding });
}

function findVariable(
  m: Machine,
  step: RunStep,
  variable: VariableSlot,
  binding: Binding | undefined,
  purpose: Read['purpose'],
): Found {
  const located = binding ? undefined : LOCATIONS.get(variable.key)?.(m, step);
  if (located !== undefined) return { value: located, binding };
  return m.variables.resolve(variable, binding, m.facts, purpose === 'value' ? narrow : narrowLightly);
}

/** Variables that say where the run is. They are worked out when read, which keeps calls cheap. */
const LOCATIONS = new Map<string, (m: Machine, step: RunStep) => string | undefined>([
  ['CMAKE_CURRENT_LIST_LINE', (m, { command }) => lineOf(m, command)],
  ['CMAKE_CURRENT_FUNCTION', (m) => currentFunction(m)?.name],
  ['CMAKE_CURRENT_FUNCTION_LIST_FILE', (m) => currentFunction(m)?.definition!.command.source.path],
  ['CMAKE_CURRENT_FUNCTION_LIST_DIR', (m) => inFunction(m, (command) => directoryOf(command.source.path))],
  ['CMAKE_CURRENT_FUNCTION_LIST_LINE', (m) => inFunction(m, (command) => lineOf(m, command))],
]);

const LOCATION_PREFIX = 'CMAKE_CURRENT_';

function isLocation(name: string): boolean {
  return name.length > LOCATION_PREFIX.length && name.startsWith(LOCATION_PREFIX) && LOCATIONS.has(name);
}

export function currentFunction(m: Machine): RunFrame | undefined {
  let frame: RunFrame | undefined = m.frame;
  while (frame && frame.kind !== 'function') frame = frame.parent;
  return frame;
}

function inFunction(m: Machine, locate: (command: RunStep['command']) => string): string | undefined {
  const frame = currentFunction(m);
  return frame && locate(frame.definition!.command);
}

/** An edit above a command moves it without changing it, so work that knows its line is never reused. */
export function lineOf(m: Machine, command: RunStep['command']): string {
  m.store.forgoReuse();
  return String(command.source.positionAt(command.start).line + 1);
}

function readComputed(
  m: Machine,
  step: RunStep,
  name: Text,
  namespace: Namespace,
  place: Read['place'],
  purpose: Read['purpose'],
): Value {
  const unnamed = (text: Value): Value => {
    const value = maybeUnset(unknown(firstUnknown(text)?.origin ?? 'a computed name'));
    logRead(m, step, '', namespace, place, purpose, value, undefined);
    if (step.logging === 'all') m.problem(step, 'unseen-code', 'This reads a variable whose name is not known.');
    return value;
  };
  // A choice may have the same name in many of its cases, and that is one variable even if the name is not known.
  const found = new Map<string | number, Value>();
  const named = (leaf: Value): Value => {
    const key = typeof leaf === 'string' ? leaf : keyOf(leaf);
    if (!found.has(key))
      found.set(key, typeof leaf === 'string' ? read(m, step, leaf, namespace, place, purpose) : unnamed(leaf));
    return found.get(key) as Value;
  };
  const value = byCases<Value>([name], ([leaf]) => named(leaf), choice);
  return value === undefined ? unnamed(name) : value;
}

function concernsProject(binding: Binding | undefined): boolean {
  // Merges nest as deep as a variable has conditional writes, and the latest tell.
  for (let depth = 0; binding?.kind === 'merge'; depth++) {
    if (depth > 4 || (binding.then?.kind === 'write' && concernsProject(binding.then))) return true;
    if (binding.then?.kind === 'merge' && binding.otherwise) return true;
    binding = binding.otherwise ?? binding.then;
  }
  if (!binding) return false;
  if (!binding.step) return binding.cause === 'define' || binding.cause === 'preset';
  return (binding.step as RunStep).frame.own && binding.cause !== 'implicit' && binding.cause !== 'parameter';
}
