/** The variables that hold a function's arguments. */
import type { Write } from '../../analysis/events.ts';
import { type Value, asText, orElse } from '../../values/value.ts';
import type { ArgumentList } from '../machine/arguments/argument-list.ts';
import type { Machine } from '../machine/machine.ts';
import { chargeText } from '../machine/memory.ts';
import { parameterWrite } from '../state/bindings.ts';
import type { Procedure } from '../state/command-table.ts';
import { Positions } from '../state/shadows.ts';
import { castShadow } from './writes.ts';

/** Behind an argument that may be none or several, later positions are seldom read, and are unknown anyway. */
const UNCERTAIN_POSITIONS = 12;

/** Sets the parameters, ARGC, ARGV, ARGN, ARGNC and ARGV<n> of the call whose frame is the current one. */
export function bindParameters(m: Machine, { parameters, own }: Procedure, args: ArgumentList): void {
  bind(m, 'ARGC', args.count());
  for (let position = 0; position < args.certain; position++) bind(m, `ARGV${position}`, args.texts[position]);
  if (!args.isCertain) bindUncertain(m, args, Math.max(args.certain, parameters.length) + UNCERTAIN_POSITIONS);
  parameters.forEach((name, position) => {
    const write = bind(m, name, asText(args.at(position)));
    if (own) logParameter(m, write);
  });
  const all = args.from(0);
  if (args.texts.length > 1) chargeText(m, all);
  bind(m, 'ARGV', all);
  bind(m, 'ARGN', parameters.length === 0 ? all : args.from(parameters.length));
  if (m.state.atLeast('4.5')) bind(m, 'ARGNC', args.count(parameters.length));
}

export function logParameter(m: Machine, write: Write): void {
  const { call } = m.frame;
  if (call) m.emit(call, write);
  else m.log.items.push(write);
}

/** Past the last argument, a caller's ARGV<n> shows through. From `end` on, a shadow stands for the names that are unset. */
function bindUncertain(m: Machine, args: ArgumentList, end: number): void {
  for (let position = args.certain; position < Math.max(end, args.texts.length); position++) {
    const name = `ARGV${position}`;
    const outer = m.store.read(m.variables.get(name));
    const value = position < end || outer ? args.at(position) : null;
    if (value !== null) bind(m, name, orElse(value, outer?.value ?? null));
  }
  const names = new Positions(args.words().some(({ spread }) => spread) ? Infinity : args.texts.length);
  castShadow(m, 'local', { pattern: 'ARGV*', names, origin: '', followsName: true });
}

function bind({ store, variables, frame }: Machine, name: string, value: Value): Write {
  const write = parameterWrite(name, value, frame.call, frame);
  store.write(variables.list(variables.get(name)), write);
  return write;
}
