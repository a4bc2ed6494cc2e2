import type { Write } from '../../../analysis/events.ts';
import type { Condition } from '../../../values/condition.ts';
import { type Value, choice, mapKnown } from '../../../values/value.ts';
import { parameterWrite } from '../../state/bindings.ts';
import type { ArgumentList } from './argument-list.ts';
import type { RunFrame } from '../frames.ts';
import type { RunStep } from '../machine.ts';

/** A macro's arguments. CMake pastes them into the body's text; they are no variables. Nor are a written file's gaps. */
export class Substitution {
  private writes: Write[] | undefined = undefined;

  constructor(
    private readonly parameters: readonly string[],
    private readonly args: ArgumentList,
    private readonly step: RunStep | undefined,
    private readonly frame: RunFrame,
    /** Pasted in earlier, when a macro defined this one. */
    private readonly outer: Substitution | undefined,
    /** Under CMP0219, backslashes are doubled, so that they survive the evaluation after pasting. */
    private readonly keepsBackslashes: Condition = false,
  ) {}

  /** What stands in for `${name}`. Its value is not set where there are too few arguments for ARGV<n>. */
  find(name: string): Write | undefined {
    const outer = this.outer?.find(name);
    if (outer) return outer;
    const writes = (this.writes ??= []);
    for (let index = 0; index < writes.length; index++) if (writes[index].name === name) return writes[index];
    const given = this.own(name);
    if (given === null) return undefined;
    const value = this.keepsBackslashes === false ? given : choice(this.keepsBackslashes, escaped(given), given);
    return writes[writes.push(parameterWrite(name, value, this.step, this.frame)) - 1];
  }

  private own(name: string): Value {
    const position = this.parameters.indexOf(name);
    return position >= 0 ? (this.args.at(position) ?? '') : this.special(name);
  }

  private special(name: string): Value {
    if (!name.startsWith('ARG') || this.frame.kind !== 'macro') return null;
    if (name === 'ARGN') return this.args.from(this.parameters.length);
    if (name === 'ARGV') return this.args.from(0);
    if (name === 'ARGC') return this.args.count();
    return /^ARGV(?:0|[1-9]\d*)$/.test(name) ? this.args.at(Number(name.slice(4))) : null;
  }
}

function escaped(value: Value): Value {
  return mapKnown(value, (text) => text.replaceAll('\\', '\\\\'));
}
