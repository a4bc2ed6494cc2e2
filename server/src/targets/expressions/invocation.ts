/** What the implementation of a generator expression is written against. */
import type { Directory, Target } from '../../analysis/build.ts';
import { type Condition, atom } from '../../values/condition.ts';
import type { Facts } from '../../values/facts.ts';
import { testByCases } from '../../values/narrow.ts';
import { type Text, type Value, asText, choice, firstUnknown, keyOf, unknown } from '../../values/value.ts';
import type { BuildSystem } from '../build-system.ts';
import { Case, GenerateError, ignoringErrors } from '../cases.ts';

/** Where an expression is evaluated. */
export interface Context {
  readonly system: BuildSystem;
  /** Variables, policies and the names of targets are looked up here. */
  readonly directory: Directory;
  /** The target that is being built. Undefined where that is not known. */
  readonly head: Target | undefined;
  /** The target whose property holds the expression. */
  readonly current: Target | undefined;
  /** The language that is being compiled. Undefined where that is not known. */
  readonly language: string | undefined;
  /** Set for a list of libraries: whether it is followed for linking, or for usage requirements. */
  readonly linkUse: LinkUse | undefined;
  /** What `$<_0>` and `$<_1>` stand for, within the body of an operation that binds them. */
  readonly operands?: readonly string[];
  readonly progress: Progress;
}

/** `compile-or-link` is a target's own list under the OLD behaviour of CMP0131, which does not drop LINK_ONLY. */
export type LinkUse = 'link' | 'compile' | 'compile-or-link';

/** What the expressions of one list share, so that cycles end and repeated work is bounded. */
export class Progress {
  /** The transitive properties that have been evaluated. One that is under way is empty. */
  readonly properties = new Map<string, Text>();
  depth = 0;
  steps = 0;
}

export interface Operator {
  /** The least and the most parameters. */
  readonly arity: readonly [number, number];
  /** Whether commas in the last parameter are plain text. */
  readonly keepsCommas?: boolean;
  /** The first version of CMake that has it, for those that came after 3.20. */
  readonly since?: string;
  readonly evaluate: (call: Invocation) => Text;
}

export type OperatorTable = Readonly<Record<string, Operator>>;

/** One evaluation of an expression, in one case. Parameters are evaluated when they are first asked for. */
export class Invocation extends Case {
  constructor(
    facts: Facts,
    readonly name: string,
    readonly context: Context,
    private readonly parameters: readonly ((operands?: readonly string[]) => Text)[],
  ) {
    super(facts);
  }

  get count(): number {
    return this.parameters.length;
  }

  text(index: number): Text {
    return this.parameters[index]();
  }

  texts(from = 0): Text[] {
    return this.parameters.slice(from).map((parameter) => parameter());
  }

  /** A parameter that CMake evaluates only if the condition holds. */
  textIf(condition: Condition, index: number): Text {
    if (typeof condition === 'boolean') return condition ? this.text(index) : '';
    return ignoringErrors(() => this.text(index));
  }

  /** Evaluates a parameter anew, with `$<_0>` and `$<_1>` bound to the operands. */
  body(index: number, ...operands: string[]): string {
    return this.known(this.parameters[index](operands));
  }

  word(index: number): string {
    return this.known(this.text(index));
  }

  words(from = 0): string[] {
    return this.texts(from).map((text) => this.known(text));
  }

  /** The parameter, which must be 0 or 1, as a condition. */
  condition(text: Text): Condition {
    if (typeof text === 'string' && text !== '0' && text !== '1') {
      this.fail(`$<${this.name}> needs 0 or 1 as a condition, but got "${text}". $<BOOL:...> converts other values.`);
    }
    return asCondition(text);
  }

  variable(name: string): Text {
    return asText(this.context.system.variable(this.context.directory, name));
  }

  /** The target that is being built. */
  get head(): Target {
    return this.context.head ?? this.undecidable('the target that uses it');
  }

  /** The target with this name, which has to exist. */
  target(name: string, directory = this.context.directory): Target {
    const { system } = this.context;
    const found = system.targetsNamed(name, directory).find(({ when }) => this.decide(when));
    if (found) return found.target;
    return system.build.mayHaveUnseenTarget(name) === false
      ? this.fail(`There is no target "${name}".`)
      : this.undecidable(`target ${name}`);
  }

  /** The operation that the first parameter names, as in `$<LIST:LENGTH,...>`, applied to the other parameters. */
  subcommand(table: OperatorTable): Text {
    const name = this.word(0);
    if (!Object.hasOwn(table, name)) {
      return this.context.system.isNewerCMake
        ? this.undecidable(`$<${this.name}:${name}>`)
        : this.fail(`$<${this.name}> has no operation "${name}".`);
    }
    return new Invocation(this.facts, `${this.name}:${name}`, this.context, this.parameters.slice(1)).run(table[name]);
  }

  run({ arity: [least, most], evaluate }: Operator): Text {
    if (this.count >= least && this.count <= most) return evaluate(this);
    const bound = this.count < least ? least : most;
    const wanted = least === most ? `${bound || 'no'}` : `at ${bound === least ? 'least' : 'most'} ${bound}`;
    const hint = this.count > most && most > 0 ? ' Write $<COMMA> for a comma within a parameter.' : '';
    const noun = bound === 1 ? 'parameter' : 'parameters';
    return this.fail(`$<${this.name}> takes ${wanted} ${noun}, but got ${this.count || 'none'}.${hint}`);
  }

  fail(message: string): never {
    throw new GenerateError(message);
  }
}

/** The 1 or 0 that stands for a condition. */
export function asDigit(condition: Condition): Text {
  return choice(condition, '1', '0');
}

/** When the text is 1. */
export function asCondition(text: Text): Condition {
  const open = (leaf: Value): Condition => atom(`${keyOf(leaf)} is 1`, `‹${firstUnknown(leaf)?.origin ?? 'a choice'}›`);
  if (typeof text === 'string') return text === '1';
  return testByCases([text], ([leaf]) => (typeof leaf === 'string' ? leaf === '1' : open(leaf))) ?? open(text);
}

/** An operator that needs all of its parameters to be known. */
export function onWords(
  arity: Operator['arity'],
  compute: (words: string[], call: Invocation) => string | number | boolean,
): Operator {
  return {
    arity,
    evaluate(call) {
      const result = compute(call.words(), call);
      return typeof result === 'boolean' ? asDigit(result) : String(result);
    },
  };
}

/** An operator whose result cannot be known before CMake generates the build. */
export function unknowable(arity: Operator['arity']): Operator {
  return { arity, evaluate: (call) => unknown(`$<${call.name}>`) };
}

export function integerOf(call: Invocation, text: string): number {
  return /^\s*[+-]?\d+$/.test(text) ? Number(text) : call.fail(`$<${call.name}> needs a number, but got "${text}".`);
}

export function oneOf<Word extends string>(call: Invocation, word: string, allowed: readonly Word[]): Word {
  if (allowed.includes(word as Word)) return word as Word;
  return call.fail(`$<${call.name}> needs ${allowed.join(' or ')}, but got "${word}".`);
}
