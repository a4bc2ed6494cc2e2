import type { Binding, Write, WriteCause } from '../../analysis/events.ts';
import type { Namespace } from '../../syntax/tree.ts';
import { atomDependingOn, not } from '../../values/condition.ts';
import { countCases, narrow, openCondition } from '../../values/narrow.ts';
import {
  type Text,
  type Value,
  choice,
  concat,
  isDefined,
  isKnown,
  isUnknown,
  knownEnd,
  knownStart,
  maybeUnset,
  originOf,
  unknown,
} from '../../values/value.ts';
import { type Flow, carryOn, fork } from '../machine/branching.ts';
import { describeCall, describeProjectCall } from '../machine/call-names.ts';
import type { RunFrame } from '../machine/frames.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { chargeWrite } from '../machine/memory.ts';
import { givenVariable, merged, variableWrite } from '../state/bindings.ts';
import { Affixes, type Cover, shadow, withShadow } from '../state/shadows.ts';
import type { Slot } from '../state/slots.ts';
import type { VariableSlot } from '../state/variables.ts';
import { notifyWatchers } from './watchers.ts';

/** Writes a normal variable in the current scope, and records that. */
export function writeVariable(
  m: Machine,
  step: RunStep,
  named: string | VariableSlot,
  given: Value,
  cause: WriteCause,
  argument?: number,
): void {
  const variable = typeof named === 'string' ? m.variables.get(named) : named;
  const value = m.frame.own ? given : asLibraryKeeps(variable.key, given);
  chargeWrite(m, step, value);
  const { scope } = m.frame;
  const isOwn = step.logging !== 'library';
  const logged = isLoggedIn(step, scope);
  // Reuse depends on all that is read, so history is kept only where someone may ask for it.
  const replaced = logged && cause !== 'loop' ? m.store.read(variable) : undefined;
  const write = newWrite(step, variable.key, 'variable', value, cause, argument, scope, replaced, undefined);
  m.store.write(m.variables.list(variable), write);
  if (isOwn || (logged && cause !== 'loop')) m.emit(step, write);
  if (variable.watchers) notifyWatchers(m, step, variable, value === null ? 'removed' : 'modified');
}

/** FindBoost, for one, collects thousands of possible file names, and every command that it passes them to is slow. */
const MAX_PARTS_IN_LIBRARY = 300;

/** A library's private variable, whose name begins with an underscore, becomes unknown once it is mostly guesswork. */
function asLibraryKeeps(name: string, value: Value): Value {
  if (isKnown(value) || value.size <= MAX_PARTS_IN_LIBRARY || !name.startsWith('_')) return value;
  return choice(isDefined(value), unknown(originOf(value)), null);
}

/** Writes a CMAKE_MATCH_* variable. That is not recorded, since each search writes several of them. */
export function writeMatch(m: Machine, step: RunStep, variable: VariableSlot, value: Value): void {
  const write = variableWrite(variable.key, value, 'implicit', step, m.frame.scope, undefined, undefined);
  m.store.write(m.variables.list(variable), write);
  if (variable.watchers) notifyWatchers(m, step, variable, value === null ? 'removed' : 'modified');
}

/** The scope that PARENT_SCOPE writes to, if there is one. */
export function parentScope(m: Machine): RunFrame | undefined {
  return m.store.depth > 0 ? m.frame.scope.parent?.scope : undefined;
}

export function writeInParent(
  m: Machine,
  step: RunStep,
  variable: VariableSlot,
  value: Value,
  argument?: number,
): void {
  const name = m.variables.list(variable).key;
  const scope = parentScope(m)!;
  const logged = isLoggedIn(step, scope);
  const replaced = logged ? m.store.readAt(variable, m.store.depth - 1) : undefined;
  chargeWrite(m, step, value);
  const write = newWrite(step, name, 'variable', value, 'parent-scope', argument, scope, replaced, undefined);
  m.store.writeInParent(variable, write);
  if (logged) m.emit(step, write);
  if (variable.watchers) notifyWatchers(m, step, variable, 'modified', value);
}

export function writeEnvironment(m: Machine, step: RunStep, name: string, value: Value, argument?: number): void {
  const slot = m.variables.environmentSlot(name);
  m.variables.writtenEnvironment.add(slot);
  const replaced = m.store.read(slot);
  chargeWrite(m, step, value);
  const write = newWrite(step, name, 'environment', value, 'command', argument, undefined, replaced, undefined);
  m.store.write(slot, write);
  m.emit(step, write);
}

/** Records a write to a cache entry. The caller decides whether it becomes the entry's binding. */
export function logCacheWrite(
  m: Machine,
  step: RunStep,
  variable: VariableSlot,
  value: Value,
  cause: WriteCause,
  argument: number | undefined,
  entry: Write['cache'],
): Write {
  const replaced = m.store.read(m.variables.list(variable).cache);
  chargeWrite(m, step, value);
  const write = newWrite(step, variable.key, 'cache', value, cause, argument, undefined, replaced, entry);
  m.emit(step, write);
  return write;
}

/** Sets a variable that CMake maintains. */
export function provide(m: Machine, name: string, value: Value): void {
  m.store.write(m.variables.list(m.variables.get(name)), givenVariable(name, value));
}

/** Runs `action`, and then gives these variables the bindings that they have now. */
export function preserving<Result>(m: Machine, names: readonly string[], action: () => Result): Result {
  const variables = names.map((name) => m.variables.get(name));
  const bindings = variables.map((variable) => m.store.read(variable));
  const result = action();
  variables.forEach((variable, index) => m.store.write(variable, bindings[index]));
  return result;
}

/** A computed name with more alternatives than this counts as unknown. */
const MAX_NAMES = 24;

/**
 * Calls `write` with each name that `name` may be, on the path where it is. If it is not known, each variable that it
 * may name becomes unknown instead, in the scope that `target` gives.
 */
export function withEachName(
  m: Machine,
  step: RunStep,
  name: Text,
  target: Destination,
  write: (name: string, step: RunStep) => void,
): void {
  const visit = (text: Text): Flow => {
    const narrowed = narrow(text, m.facts);
    const open = openCondition(narrowed);
    if (open && countCases(narrowed).all <= MAX_NAMES) {
      const next = (): Flow => visit(narrowed);
      return fork(m, open, next, next);
    }
    const likely = likelyText(narrowed, m.frame.own ? 'project' : 'library');
    const known = isUnknown(narrowed) ? narrowed.variable : narrowed;
    if (typeof known === 'string') write(known, m.resumed(step));
    else if (likely === narrowed) doubtMatching(m, m.resumed(step), narrowed, target);
    else fork(m, atomDependingOn(originOf(narrowed)), () => visit(likely), carryOn);
    return 'next';
  };
  visit(name);
}

export type Destination = 'local' | 'parent' | 'cache' | 'environment';

/** Code that we cannot see may have written the variable. */
export function doubt(
  m: Machine,
  step: RunStep,
  variable: VariableSlot,
  origin: string,
  target: Destination = 'local',
): void {
  const slot: Slot<Binding> = target === 'cache' ? variable.cache : variable;
  const old = target === 'parent' ? m.store.readAt(slot, m.store.depth - 1) : m.store.read(slot);
  const namespace = target === 'cache' ? 'cache' : 'variable';
  const scope = target === 'cache' ? undefined : target === 'parent' ? parentScope(m) : m.frame.scope;
  const text = unknown(origin);
  const write = newWrite(step, variable.key, namespace, text, 'possible', undefined, scope, old, undefined);
  const written = atomDependingOn(origin);
  const value = isDefined(old ? old.value : null) === true ? text : choice(not(written), old?.value ?? null, text);
  m.variables.list(variable);
  if (target === 'parent') m.store.writeInParent(slot, merged(value, written, write, old));
  else m.store.write(slot, merged(value, written, write, old));
  m.emit(step, write);
}

/** Unseen code may have set these names, where they are unset. */
export function castShadow(m: Machine, target: Destination, cover: Cover): void {
  const { store, variables } = m;
  const added = shadow(cover);
  if (target === 'parent') {
    store.writeInParent(
      variables.localShadows,
      withShadow(store.readAt(variables.localShadows, store.depth - 1), added),
    );
  } else {
    const slot = {
      cache: variables.globalShadows,
      local: variables.localShadows,
      environment: variables.environmentShadows,
    }[target];
    store.write(slot, withShadow(store.read(slot), added));
  }
}

/**
 * A write to a name of which only the ends are known. CMake's own variables are taken to be safe from a name that is
 * not known at all. So is everything else in inactive or library code and in a stand-in, where that name is an output parameter,
 * and once the joins have run out: each condition around such a write would join every variable.
 */
function doubtMatching(m: Machine, step: RunStep, name: Text, target: Destination): void {
  const [prefix, suffix] = [knownStart(name), knownEnd(name)];
  const origin = `may be set by ${describeProjectCall(m.frame) ?? describeCall(step.command.name, step.command.args.at(0)?.text)}`;
  m.problem(step, 'unseen-code', 'This writes a variable whose name is not known.');
  const isOutputParameter = m.inactive || !m.frame.own || m.context.standingIn.length > 0 || m.budget.isOutOfJoins;
  if (prefix + suffix === '' && isOutputParameter) return;
  if (target === 'environment') return doubtEnvironment(m, step, prefix, suffix, origin);
  const names = new Affixes(prefix, suffix, prefix === '' ? RESERVED : undefined);
  let matching = m.variables.matching(prefix, suffix).filter(({ key }) => names.test(key));
  if (m.budget.isExhausted && matching.length > MANY_NAMES && target === 'local')
    matching = matching.filter((variable) => !isUnknown(m.store.read(variable)?.value ?? null));
  for (const variable of matching.sort((a, b) => (a.key < b.key ? -1 : 1))) {
    const written = m.store.read(variable.cache) ?? (target === 'cache' ? undefined : m.store.read(variable));
    if (written) doubt(m, step, variable, origin, target);
  }
  castShadow(m, target, { pattern: `${prefix}*${suffix}`, names, origin });
}

function doubtEnvironment(m: Machine, step: RunStep, prefix: string, suffix: string, origin: string): void {
  const names = new Affixes(prefix, suffix);
  const written = m.variables.writtenEnvironment.list().filter((slot) => names.test(slot.key) && m.store.read(slot));
  for (const name of written.map(({ key }) => key).sort()) writeEnvironment(m, step, name, maybeUnset(unknown(origin)));
  castShadow(m, 'environment', { pattern: `${prefix}*${suffix}`, names, origin });
}

/** A loop that has run away leaves so many that each round of widening would take seconds. Those that are unknown stay as they are. */
const MANY_NAMES = 10_000;

const RESERVED =
  /^(?:CMAKE_|PROJECT_|ARG(?:[CVN]\d*|NC)$|(?:UNIX|WIN32|APPLE|LINUX|MSVC|MINGW|CYGWIN|ANDROID|IOS|BSD)$)/;

/**
 * The name as it is if the arguments are as many as written. Past the last of those, an unknown list may still supply
 * a name to the project's code, but is taken to supply none to a library's optional parameter.
 */
function likelyText(text: Text, code: 'project' | 'library'): Text {
  if (typeof text === 'string') return text;
  if (text.kind === 'unknown') return text.likely === '' && code === 'project' ? text : (text.likely ?? text);
  if (text.kind !== 'concat') return text;
  const parts = text.parts.map((part) => likelyText(part, code));
  return parts.every((part, index) => part === text.parts[index]) ? text : concat(parts);
}

/** A library function's own locals concern nobody. */
function isLoggedIn(step: RunStep, scope: RunFrame): boolean {
  return step.logging !== 'library' || scope.own || scope.kind === 'directory';
}

function newWrite(
  step: RunStep,
  name: string,
  namespace: Namespace,
  value: Value,
  cause: WriteCause,
  argument: number | undefined,
  scope: Write['scope'],
  previous: Binding | undefined,
  cache: Write['cache'],
): Write {
  const replaced = step.logging === 'none' ? recorded(previous) : previous;
  return { kind: 'write', name, namespace, value, cause, step, argument, scope, replaced, cache };
}

/** Passes over an unrecorded write, since a long loop's would keep each other alive. */
function recorded(binding: Binding | undefined): Binding | undefined {
  const isUnrecorded = binding?.kind === 'write' && (binding.step as RunStep | undefined)?.logging === 'none';
  return isUnrecorded ? binding.replaced : binding;
}
