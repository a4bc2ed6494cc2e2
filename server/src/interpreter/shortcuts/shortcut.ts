import type { Text } from '../../values/value.ts';
import { ArgumentList, staysWhole } from '../run/argument-list.ts';
import { MAX_VALUE_LENGTH } from '../run/budget.ts';
import { invokePrepared } from '../run/dispatch.ts';
import { runInFull } from '../run/execute.ts';
import { LONG_TEXT, payForResult } from '../run/long-texts.ts';
import { type Machine, type RunStep, isLogged } from '../run/machine.ts';
import type { Flow } from '../run/paths.ts';
import type { Prepared } from '../run/prepared.ts';
import { readVariable } from '../run/reads.ts';
import { overwrite, writeInParent } from '../run/writes.ts';
import type { Variable } from '../state/variables.ts';
import { type KnownCondition, conditionOf } from './conditions.ts';
import type { Formula } from './formula.ts';
import { formulaOf } from './formulas.ts';
import type { Look } from './known.ts';
import { Pattern } from './pattern.ts';
import { Site } from './site.ts';

/**
 * The quick way to run a command on known texts. It leaves the same state and the same log as the usual way, which it
 * takes where it meets anything else, before it has recorded or changed anything.
 */
export type Shortcut = () => Flow;

/** The same for an if(), elseif() or while(), which leaves the usual way to its caller. */
export type Decider = Look<boolean>;

export function shortcutTo(m: Machine, prepared: Prepared): Shortcut {
  const site = siteOf(m, prepared);
  if (!site) return () => runInFull(m, prepared);
  const invoke = invoking(m, site);
  const formula = formulaOf(m, prepared.command, site.patterns);
  return formula ? applying(m, site, formula, invoke) : invoke;
}

export function deciderOf(m: Machine, prepared: Prepared): Decider {
  const site = siteOf(m, prepared);
  const condition = site && conditionOf(m, prepared.command, site.patterns);
  return condition ? deciding(m, site, condition) : () => undefined;
}

function siteOf(m: Machine, prepared: Prepared): Site | undefined {
  const { command, deferred } = prepared;
  if (command.broken || deferred !== undefined || command.args.length > MAX_ARGUMENTS) return undefined;
  const patterns = command.args.flatMap((argument) => Pattern.of(m, argument) ?? []);
  return patterns.length === command.args.length ? new Site(m, prepared, patterns) : undefined;
}

/** Each literal one becomes a variable. */
const MAX_ARGUMENTS = 24;

/** Expands the arguments, and hands them to the handler or the procedure. */
function invoking(m: Machine, site: Site): Shortcut {
  const { prepared } = site;
  const { command, open } = prepared;
  const named = site.patterns.map((pattern, index) => (open.includes(index) ? undefined : pattern.named()));
  const argumentsOf = (values: readonly Text[]): ArgumentList => {
    for (let nth = 0; nth < open.length; nth++) {
      if (!staysWhole(command.args[open[nth]], values[open[nth]]))
        return ArgumentList.expand(command.args, values, m.facts);
    }
    return new ArgumentList(values, undefined, undefined, named);
  };
  return () => {
    const values = site.expand();
    return values ? invokePrepared(m, site.begin(values), prepared, argumentsOf(values)) : runInFull(m, prepared);
  };
}

function applying(m: Machine, site: Site, formula: Formula, otherwise: Shortcut): Shortcut {
  const { store, budget } = m;
  const { patterns } = site;
  const { command, meaning } = site.prepared;
  const { reads, output, scope, compute, before } = formula;
  const computed = patterns[output].variable('plain');
  const named = patterns[output].literal === undefined ? undefined : computed();
  const source = reads && patterns[1].variable();
  const isSimple = scope === 'current' && !before;

  const finish = (step: RunStep, target: Variable, value: string | null): void => {
    if (source && step.logging !== 'none') readVariable(m, step, source()!, 1, reads);
    before?.(step);
    if (scope === 'parent') writeInParent(m, step, target, value, output);
    else overwrite(m, step, target, value, 'command', output);
  };
  return () => {
    const target = named ?? computed();
    const isAsBefore = site.unrecordedIn === store.turn;
    if (!target || target.watchers || (!isAsBefore && store.read(meaning))) return otherwise();
    const value = compute();
    if (value === undefined) return otherwise();
    if (value !== null && value.length > LONG_TEXT) {
      if (value.length > MAX_VALUE_LENGTH) return otherwise();
      payForResult(m, command, value);
    }
    if (isAsBefore && isSimple) {
      budget.steps++;
      overwrite(m, site.unrecorded, target, value, 'command', output);
    } else finish(site.beginKnown(), target, value);
    return 'next';
  };
}

function deciding(m: Machine, site: Site, { evaluate, reads, commit }: KnownCondition): Decider {
  const { store, budget } = m;
  const finish = (step: RunStep, outcome: boolean): void => {
    if (step.logging !== 'none') for (let index = 0; index < reads.length; index++) reads[index](step);
    commit?.(step);
    if (isLogged(step)) m.emit(step, { kind: 'decision', step, outcome });
  };
  return () => {
    const isAsBefore = site.unrecordedIn === store.turn;
    const outcome = isAsBefore || m.isNew(54) === true ? evaluate() : undefined;
    if (outcome === undefined) return undefined;
    if (isAsBefore && !commit) budget.steps++;
    else finish(site.beginKnown(), outcome);
    return outcome;
  };
}
