import type { Text } from '../../values/value.ts';
import { ArgumentList, staysWhole } from '../run/argument-list.ts';
import { MAX_VALUE_LENGTH } from '../run/budget.ts';
import { invokePrepared } from '../run/dispatch.ts';
import { type Machine, type RunStep, isLogged } from '../run/machine.ts';
import type { Flow } from '../run/paths.ts';
import type { Prepared } from '../run/prepared.ts';
import { readVariable } from '../run/reads.ts';
import { unrecordedValue } from '../run/summaries.ts';
import { writeInParent, writeVariable } from '../run/writes.ts';
import type { Variable } from '../state/variables.ts';
import { type KnownCondition, conditionOf } from './conditions.ts';
import type { Formula } from './formula.ts';
import { formulaOf } from './formulas.ts';
import { Pattern, knownValue } from './known.ts';

/** There is none until the command has run often. */
export function shortcutTo(m: Machine, prepared: Prepared): Prepared['shortcut'] {
  if (prepared.shortcut === undefined && m.isWorthCompiling(++prepared.runs)) prepared.shortcut = find(m, prepared);
  return prepared.shortcut;
}

/** For a command in a routine, which has run often itself. */
export function shortcutNow(m: Machine, prepared: Prepared): Shortcut | null {
  if (prepared.shortcut === undefined) prepared.shortcut = find(m, prepared);
  return prepared.shortcut;
}

/**
 * The quick way to run a command on known texts. It leaves the same state and the same log as the usual way. Where it
 * meets anything else it gives undefined, before it has recorded or changed anything.
 */
export class Shortcut {
  private readonly formula: Formula | undefined = undefined;
  private readonly condition: KnownCondition | undefined = undefined;
  private readonly named: readonly (Variable | undefined)[];
  /** Stands for the executions that are not recorded, while they are in the same place. */
  private unrecorded: RunStep;

  constructor(
    private readonly m: Machine,
    private readonly prepared: Prepared,
    private readonly patterns: readonly Pattern[],
  ) {
    const { command, literals, open } = prepared;
    if (CONDITIONAL.includes(command.name)) this.condition = conditionOf(m, command, patterns);
    else this.formula = formulaOf(m, command.name, patterns);
    this.named = patterns.map((pattern, index) => (open.includes(index) ? undefined : pattern.variable()));
    const blanks = literals.map((text, index) => (open.includes(index) ? unrecordedValue() : text));
    this.unrecorded = m.stepHere(command, blanks, 'none');
  }

  /** For a command that is no part of a block. */
  run(): Flow | undefined {
    const { m, prepared, formula } = this;
    if (formula && this.apply(formula)) return 'next';
    const values = this.expand();
    return values && invokePrepared(m, this.begin(values), prepared, this.argumentsOf(values));
  }

  /** For an if(), elseif() or while(). */
  decide(): boolean | undefined {
    const { m, condition } = this;
    const outcome = condition && m.isNew(54) === true ? condition.evaluate() : undefined;
    if (outcome === undefined) return undefined;
    const step = this.beginKnown();
    condition!.commit(step);
    if (isLogged(step)) m.emit(step, { kind: 'decision', step, outcome });
    return outcome;
  }

  private apply({ reads, output, scope, compute, byProduct }: Formula): boolean {
    const { m, patterns } = this;
    const target = this.named[output] ?? patterns[output].variable();
    if (!target || target.watchers || m.store.read(this.prepared.meaning)) return false;
    const other = byProduct && patterns[byProduct.output].variable();
    if (byProduct && (!other || other.watchers)) return false;
    const source = reads && (this.named[1] ?? patterns[1].variable());
    const input = reads ? source && knownValue(m, source) : null;
    const value = input === undefined ? input : compute(input, target);
    if (value === undefined || (value !== null && value.length > MAX_VALUE_LENGTH)) return false;
    const step = this.beginKnown();
    if (source && step.logging !== 'none') readVariable(m, step, source, 1, reads);
    if (other) writeVariable(m, step, other, byProduct.value, 'command', byProduct.output);
    if (scope === 'parent') writeInParent(m, step, target, value, output);
    else writeVariable(m, step, target, value, 'command', output);
    return true;
  }

  /** Once all arguments have turned out to be known, and their texts are needed only for the log. */
  private beginKnown(): RunStep {
    const { m, prepared, unrecorded } = this;
    if (prepared.unrecordedIn !== m.budget.activitySerial && !m.muted) return this.begin(this.expand()!);
    m.budget.spend(1);
    const { frame, facts, inactive } = unrecorded;
    if (frame === m.frame && facts === m.facts && inactive === m.inactive) return unrecorded;
    return (this.unrecorded = m.stepHere(prepared.command, unrecorded.values, 'none'));
  }

  private begin(values: readonly Text[]): RunStep {
    const { prepared, patterns } = this;
    const step = this.m.step(prepared, values);
    if (step.logging === 'none') return step;
    for (let nth = 0; nth < prepared.open.length; nth++) patterns[prepared.open[nth]].record(step);
    return step;
  }

  private expand(): readonly Text[] | undefined {
    const { literals, open } = this.prepared;
    if (open.length === 0) return literals;
    const values = literals.slice();
    for (let nth = 0; nth < open.length; nth++) {
      const text = this.patterns[open[nth]].expand();
      if (text === undefined) return undefined;
      values[open[nth]] = text;
    }
    return values;
  }

  private argumentsOf(values: readonly Text[]): ArgumentList {
    const { command, open } = this.prepared;
    for (let nth = 0; nth < open.length; nth++) {
      if (!staysWhole(command.args[open[nth]], values[open[nth]])) {
        return ArgumentList.expand(command.args, values, this.m.facts);
      }
    }
    return new ArgumentList(values, undefined, undefined, this.named);
  }
}

function find(m: Machine, prepared: Prepared): Shortcut | null {
  const { command, deferred } = prepared;
  if (command.broken || deferred !== undefined || command.args.length > MAX_ARGUMENTS) return null;
  const patterns = command.args.flatMap((argument) => Pattern.of(m, argument) ?? []);
  return patterns.length === command.args.length ? new Shortcut(m, prepared, patterns) : null;
}

/** Each literal one becomes a variable. */
const MAX_ARGUMENTS = 24;
const CONDITIONAL = ['if', 'elseif', 'while'];
