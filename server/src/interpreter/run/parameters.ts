/** The variables that hold a function's arguments. */
import { type Value, asText, orElse } from '../../values/value.ts';
import type { Write } from '../events.ts';
import { parameterWrite } from '../state/bindings.ts';
import { ALL_NAMED } from '../state/call-variables.ts';
import type { Procedure } from '../state/command-table.ts';
import { Positions } from '../state/shadows.ts';
import type { Variable } from '../state/variables.ts';
import type { ArgumentList } from './argument-list.ts';
import type { Machine, RunStep } from './machine.ts';
import { logRead, peek, readVariable } from './reads.ts';
import { castShadow } from './writes.ts';

/** Behind an argument that may be none or several, later positions are seldom read, and are unknown anyway. */
const UNCERTAIN_POSITIONS = 12;

/** For the call whose frame is the current one. `which` is about CMake's own variables, such as ARGN. */
export function bindParameters(m: Machine, procedure: Procedure, args: ArgumentList, which: 'all' | 'named'): void {
  const { ofCalls } = m.variables;
  const { length } = procedure.variables;
  const positions = ofCalls.positions(args.certain);
  const wanted = which === 'all' || !args.isCertain ? ALL_NAMED : ofCalls.named;
  if (wanted.count) bind(m, ofCalls.count, args.count());
  const bound = Math.min(args.certain, wanted.positions);
  for (let position = 0; position < bound; position++) bind(m, positions[position], args.texts[position]);
  if (!args.isCertain) bindUncertain(m, args, Math.max(args.certain, length) + UNCERTAIN_POSITIONS);
  for (let position = 0; position < length; position++) {
    const write = bind(m, procedure.variables[position], asText(args.at(position)));
    if (procedure.own) logParameter(m, write);
  }
  const all = wanted.all ? args.from(0) : undefined;
  if (all !== undefined) bind(m, ofCalls.all, all);
  if (wanted.rest) bind(m, ofCalls.rest, length === 0 && all !== undefined ? all : args.from(length));
  if (wanted !== ALL_NAMED) ofCalls.areIncomplete = true;
}

export function logParameter(m: Machine, write: Write): void {
  const { call } = m.frame;
  if (call) m.emit(call, write);
  else m.log.items.push(write);
}

/** ARGC, without naming it if the call itself can tell. */
export function argumentCount(m: Machine): Value {
  const args = m.variables.ofCalls.named.count ? undefined : ownArguments(m);
  return args ? args.count() : peek(m, 'ARGC');
}

/** The same for ARGV<position>, with a record of the read. What nothing has named, nothing has changed. */
export function readArgument(m: Machine, step: RunStep, position: number): Value {
  const { variables, frame } = m;
  const { ofCalls } = variables;
  const isNamed = position < ofCalls.named.positions;
  const text = isNamed ? undefined : ownArguments(m)?.texts[position];
  if (typeof text === 'string' && step.logging === 'none') return text;
  if (text === undefined) return readVariable(m, step, variables.get(`ARGV${position}`), undefined, 'value');
  const variable = ofCalls.positions(position + 1)[position];
  const write = parameterWrite(variable.key, text, frame.call, frame);
  const value = typeof text === 'string' ? text : variables.resolve(variable, write, m.facts).value;
  logRead(m, step, variable.key, 'variable', undefined, 'value', value, write);
  return value;
}

/** Only for a command that stands in the function itself: work in a frame below may be reused, and must read the store. */
function ownArguments({ frame: { kind, args } }: Machine): ArgumentList | undefined {
  return kind === 'function' && args!.isCertain ? args : undefined;
}

/** Past the last argument, a caller's ARGV<n> shows through. From `end` on, a shadow stands for the names that are unset. */
function bindUncertain(m: Machine, args: ArgumentList, end: number): void {
  for (let position = args.certain; position < Math.max(end, args.texts.length); position++) {
    const variable = m.variables.get(`ARGV${position}`);
    const outer = m.store.read(variable);
    const value = position < end || outer ? args.at(position) : null;
    if (value !== null) bind(m, variable, orElse(value, outer?.value ?? null));
  }
  const names = new Positions(args.words().some(({ spread }) => spread) ? Infinity : args.texts.length);
  castShadow(m, 'local', { pattern: 'ARGV*', names, origin: '', followsName: true });
}

function bind({ store, variables, frame }: Machine, variable: Variable, value: Value): Write {
  const write = parameterWrite(variable.key, value, frame.call, frame);
  store.write(variable.listed ? variable : variables.list(variable), write);
  return write;
}
