import type { Argument, Reference, Template } from '../../syntax/tree.ts';
import { hasSemicolon } from '../../values/split.ts';
import { isPastedAsItIs, mayBeEntangled } from '../run/expand.ts';
import { LONG_TEXT } from '../run/long-texts.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { logRead, readVariable } from '../run/reads.ts';
import { arrayIndex } from '../state/arrays.ts';
import type { Variable } from '../state/variables.ts';
import { appendKnown, isTidyKnown } from '../text/known-lists.ts';
import { type Look, knownValue, lookAt } from './known.ts';

/** A written argument, or the name in a reference, with its variables looked up. */
export class Pattern {
  /** Set if it is always this one argument. */
  readonly literal: string | undefined;
  /** What it expands to, before an unquoted one is split. */
  readonly expand: Look;
  /** The same, if that makes exactly one argument. */
  readonly word: Look;

  private constructor(
    private readonly m: Machine,
    /** The text before the first reference, which is all of it if there is none. */
    readonly start: string,
    readonly holes: readonly Hole[],
    readonly isSplit: boolean,
  ) {
    this.expand = expanding(start, holes);
    const word = isSplit ? unsplit(this.expand) : this.expand;
    this.literal = holes.length === 0 ? word() : undefined;
    this.word = this.literal === undefined ? word : this.expand;
  }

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
        holes.push(holeOf(m, part, name));
      } else if (holes.length > 0) holes[holes.length - 1].after += part;
      else start = part;
    }
    return new Pattern(m, start, holes, isSplit);
  }

  /** The variable of that name, if it is a literal. */
  named(): Variable | undefined {
    return this.literal === undefined ? undefined : this.m.variables.get(this.literal);
  }

  /** The variable of that name. `plain` declines ENV{x} and the like, which some commands take for no normal variable. */
  variable(names: 'any' | 'plain' = 'any'): Look<Variable> {
    const { word, start, holes } = this;
    const { variables } = this.m;
    const byName = (): Variable | undefined => {
      const name = word();
      return name === undefined || (names === 'plain' && name.endsWith('}')) ? undefined : variables.get(name);
    };
    if (holes.length === 0) {
      const named = byName();
      return () => named;
    }
    const [{ text, after }] = holes;
    if (holes.length > 1 || /[;}]/.test(start + after) || start.length + after.length > MAX_LENGTH) return byName;
    const { arrays } = variables;
    const array = arrays.between(start, after);
    const { members } = array;
    return () => {
      const digits = text();
      if (digits === undefined) return undefined;
      const index = arrayIndex(digits);
      return index === undefined ? byName() : (members[index] ?? arrays.add(array, index, digits));
    };
  }

  /** What that variable holds. */
  value<Unset extends string | null>(unset: Unset, longest = Infinity): Look<string | Unset> {
    const { m } = this;
    const named = this.named();
    if (named) return lookAt(m, named, unset, longest);
    const variable = this.variable();
    return () => {
      const found = variable();
      const value = found && knownValue(m, found);
      return value === null ? unset : value !== undefined && value.length <= longest ? value : undefined;
    };
  }
}

/** A reference, and the text that follows it. */
export interface Hole {
  readonly text: Look;
  /** The reads of a look that has succeeded. */
  readonly record: Recorder;
  after: string;
}

export type Recorder = (step: RunStep) => void;

/** The arguments that these make, with semicolons between them. Null if there are none. */
export function joining(
  args: readonly Pattern[],
  isUnfit?: (words: string, isSplit: boolean) => boolean,
): Look<string | null> {
  const only = args.length === 1 ? args[0].literal : undefined;
  if (only !== undefined && !isUnfit?.(only, args[0].isSplit)) return args[0].expand;
  return () => {
    let list: string | null = null;
    for (let index = 0; index < args.length; index++) {
      const { expand, isSplit } = args[index];
      const words = expand();
      if (words === undefined) return undefined;
      if (isSplit && words === '') continue;
      if (isSplit && hasSemicolon(words) && !isTidyKnown(words)) return undefined;
      if (isUnfit?.(words, isSplit)) return undefined;
      list = list === null ? words : appendKnown(list, words);
    }
    return list;
  };
}

function expanding(start: string, holes: readonly Hole[]): Look {
  if (holes.length === 0) {
    const text = start.length <= MAX_LENGTH ? start : undefined;
    return () => text;
  }
  if (start === '' && holes.length === 1 && holes[0].after === '') return holes[0].text;
  const { length } = holes;
  if (length === 1) return around(start, holes[0]);
  return () => {
    let text = start;
    for (let index = 0; index < length; index++) {
      const hole = holes[index];
      const value = hole.text();
      if (value === undefined) return undefined;
      text += value;
      if (hole.after !== '') text += hole.after;
    }
    return text.length <= MAX_LENGTH ? text : undefined;
  };
}

/** Each new text of joined parts must be copied together before it can be searched or compared. */
function around(start: string, { text: look, after }: Hole): Look {
  let given: string | undefined;
  let text: string | undefined;
  return () => {
    const value = look();
    if (value === given) return text;
    given = value;
    text = value === undefined ? value : start + value + after;
    if (text !== undefined && text.length > MAX_LENGTH) text = undefined;
    return text;
  };
}

function unsplit(expand: Look): Look {
  return () => {
    const text = expand();
    return text === undefined || text === '' || hasSemicolon(text) ? undefined : text;
  };
}

/** Whether a command has a substitution depends only on where it is written. */
function holeOf(m: Machine, reference: Reference, name: Pattern): Hole {
  const text = name.value('', MAX_LENGTH);
  const record = recording(m, reference, name);
  const { literal } = name;
  if (!m.substitution || literal === undefined) return { text, record, after: '' };
  return {
    text() {
      const given = m.substitution!.peek(literal);
      if (given === null) return text();
      return isPastedAsItIs(given) && given.length <= MAX_LENGTH ? given : undefined;
    },
    record(step) {
      const parameter = m.substitution!.find(literal);
      if (parameter) logRead(m, step, literal, 'variable', reference, 'value', parameter.value, parameter);
      else record(step);
    },
    after: '',
  };
}

function recording(m: Machine, reference: Reference, name: Pattern): Recorder {
  const named = name.named();
  if (named) return (step) => void readVariable(m, step, named, reference, 'value');
  const variable = name.variable();
  return (step) => {
    for (const { record } of name.holes) record(step);
    readVariable(m, step, variable()!, reference, 'value');
  };
}

/** So many of the longest values still make a string that JavaScript can hold. */
const MAX_PARTS = 24;
const MAX_DEPTH = 4;
/** Only the usual way pays for a longer text, and reports the limits that it may hit. */
const MAX_LENGTH = LONG_TEXT;
