/** Arguments and variables, for as long as they are known. Looking at them records and changes nothing. */
import type { Argument, Reference, Template } from '../../syntax/tree.ts';
import { hasSemicolon } from '../../values/split.ts';
import { isPastedAsItIs, mayBeEntangled } from '../run/expand.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { isLocation, logRead, readVariable } from '../run/reads.ts';
import type { Variable } from '../state/variables.ts';
import { appendKnown, isTidyKnown } from '../text/known-lists.ts';

/** Null if it is not set. Undefined if it takes more than a look to tell. */
export function knownValue(m: Machine, variable: Variable): string | null | undefined {
  if (variable.watchers !== undefined) return undefined;
  const value = m.store.read(variable)?.value ?? null;
  return typeof value === 'string' ? value : value === null ? knownFallback(m, variable) : undefined;
}

/** For a name without a normal variable. */
function knownFallback(m: Machine, variable: Variable): string | null | undefined {
  if (m.variables.isUntouched(variable)) return isLocation(variable.key) ? undefined : null;
  const cached = m.store.read(variable.cache)?.value;
  return typeof cached === 'string' && !isLocation(variable.key) ? cached : undefined;
}

/** A written argument, or the name in a reference, with its variables looked up. */
export class Pattern {
  private constructor(
    private readonly m: Machine,
    /** The text before the first reference, which is all of it if there is none. */
    readonly start: string,
    readonly holes: readonly Hole[],
    readonly isSplit: boolean,
  ) {
    this.literal = holes.length === 0 ? this.word() : undefined;
  }

  /** Set if it is always this one argument. */
  readonly literal: string | undefined;
  /** The variable of that name, once it has been asked for. */
  named: Variable | undefined = undefined;

  static of(m: Machine, argument: Argument): Pattern | undefined {
    if (argument.error !== undefined || mayBeEntangled(argument)) return undefined;
    return Pattern.compile(m, argument.template, argument.delimiter === 'unquoted', 0);
  }

  private static compile(m: Machine, template: Template, isSplit: boolean, depth: number): Pattern | undefined {
    const parts = typeof template === 'string' ? [template] : template;
    if (parts.length > MAX_PARTS || depth > MAX_DEPTH) return undefined;
    let start = '';
    const holes: Hole[] = [];
    for (const part of parts) {
      if (typeof part !== 'string') {
        const name = part.namespace === 'variable' && Pattern.compile(m, part.name, false, depth + 1);
        if (!name) return undefined;
        holes.push(new Hole(m, part, name));
      } else if (holes.length > 0) holes[holes.length - 1].after += part;
      else start = part;
    }
    return new Pattern(m, start, holes, isSplit);
  }

  /** What it expands to, before an unquoted one is split. */
  expand(): string | undefined {
    const { holes } = this;
    let text = this.start;
    for (let index = 0; index < holes.length; index++) {
      const hole = holes[index];
      const value = hole.text();
      if (value === undefined) return undefined;
      text = text === '' ? value : text + value;
      if (hole.after !== '') text += hole.after;
    }
    return text.length <= MAX_LENGTH ? text : undefined;
  }

  /** The same, if that makes exactly one argument. */
  word(): string | undefined {
    if (this.literal !== undefined) return this.literal;
    const text = this.expand();
    return this.isSplit && text !== undefined && (text === '' || hasSemicolon(text)) ? undefined : text;
  }

  /** The arguments that it makes, with semicolons between them. Null if there are none. */
  words(): string | null | undefined {
    const text = this.expand();
    if (!this.isSplit || text === undefined) return text;
    return text === '' ? null : !hasSemicolon(text) || isTidyKnown(text) ? text : undefined;
  }

  /** The variable of that name. `word` saves expanding it again. */
  variable(word?: string): Variable | undefined {
    if (this.named) return this.named;
    const name = word ?? this.word();
    const variable = name === undefined ? undefined : this.m.variables.get(name);
    if (this.holes.length === 0) this.named = variable;
    return variable;
  }

  /** Records the reads of an expansion that has succeeded. */
  record(step: RunStep): void {
    const { holes } = this;
    for (let index = 0; index < holes.length; index++) holes[index].record(step);
  }
}

/** As `Pattern.words`, for the arguments from an index on. */
export function joined(
  args: readonly Pattern[],
  from: number,
  isUnfit?: (words: string, argument: Pattern) => boolean,
): string | null | undefined {
  let list: string | null = null;
  for (let index = from; index < args.length; index++) {
    const words = args[index].literal ?? args[index].words();
    if (words === null) continue;
    if (words === undefined || isUnfit?.(words, args[index])) return undefined;
    list = list === null ? words : appendKnown(list, words);
  }
  return list;
}

/** A reference, and the text that follows it. */
export class Hole {
  after = '';

  constructor(
    private readonly m: Machine,
    private readonly reference: Reference,
    private readonly name: Pattern,
  ) {}

  text(): string | undefined {
    const { m, name } = this;
    const given = m.substitution && name.holes.length === 0 ? m.substitution.peek(name.start) : null;
    if (given !== null) return isPastedAsItIs(given) ? given : undefined;
    const variable = name.named ?? name.variable();
    const value = variable && knownValue(m, variable);
    return value === null ? '' : value;
  }

  record(step: RunStep): void {
    const { m, name, reference } = this;
    const parameter = m.substitution && name.holes.length === 0 ? m.substitution.find(name.start) : undefined;
    if (parameter) return logRead(m, step, name.start, 'variable', reference, 'value', parameter.value, parameter);
    name.record(step);
    readVariable(m, step, name.variable()!, reference, 'value');
  }
}

/** So many of the longest values still make a string that JavaScript can hold. */
const MAX_PARTS = 24;
const MAX_DEPTH = 4;
/** A longer text may hit a limit, which only the usual way reports. */
const MAX_LENGTH = 1_000_000;
