import { openerOf } from '../../syntax/blocks.ts';
import type { Statement } from '../../syntax/tree.ts';
import { ArgumentList, staysWhole } from '../machine/arguments/argument-list.ts';
import type { Flow } from '../machine/branching.ts';
import { MAX_NESTING } from '../machine/budget.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import type { Prepared } from '../machine/prepared.ts';
import { reusing } from '../reuse/reuse.ts';
import { runAside } from '../unseen/inactive.ts';
import { cutOff } from '../unseen/unseen.ts';
import { expandArgument, expandSome } from '../variables/expand.ts';
import { runBlock } from './block.ts';
import { runForeach } from './foreach.ts';
import { runIf } from './if.ts';
import { invokeBroken, invokePrepared } from './invoke.ts';
import { define } from './procedures.ts';
import { runWhile } from './while.ts';

/** Runs the statements of a file, a branch, a loop or a call. */
export function runBody(m: Machine, body: readonly Statement[]): Flow {
  if (body.length === 0) return 'next';
  const nesting = m.context.nesting + 1;
  if (nesting > MAX_NESTING) return skipBody(m, body);
  const isFirstVisit = m.frame.own && (m.runsOnce || m.firstVisit(body));
  return m.within({ nesting }, () => runFrom(m, body, 0, isFirstVisit));
}

/** Begins an execution of a block's header and evaluates its arguments. They are undefined if it has an error. */
export function begin(
  m: Machine,
  prepared: Prepared,
): { readonly step: RunStep; readonly args: ArgumentList | undefined } {
  const step = stepOf(m, prepared);
  return { step, args: argumentsOf(m, step, prepared) };
}

/** On the first visit, what follows a return() or the like is run on the side, as it may never run otherwise. */
function runFrom(m: Machine, body: readonly Statement[], start: number, isFirstVisit: boolean): Flow {
  for (let index = start; index < body.length; index++) {
    if (m.budget.isAbandoned) return 'ended';
    const statement = body[index];
    const flow = m.context.reusesStatements ? runReusing(m, statement) : runStatement(m, statement);
    m.earlyStop?.ends(statement, !m.inactive && !m.context.isTrial);
    if (flow === 'next') continue;
    if (isFirstVisit && index + 1 < body.length) exploreRest(m, body, index);
    return flow;
  }
  return 'next';
}

function exploreRest(m: Machine, body: readonly Statement[], exit: number): void {
  runAside(m, { cause: 'unreachable', command: openerOf(body[exit]) }, () => runFrom(m, body, exit + 1, true));
}

function runReusing(m: Machine, statement: Statement): Flow {
  // A loop runs its statements many times, so only a branch's are reused one by one.
  const reusesStatements = statement.kind === 'if';
  return reusing(m, m.frame.kept, statement, () => m.within({ reusesStatements }, () => runStatement(m, statement)));
}

function runStatement(m: Machine, statement: Statement): Flow {
  switch (statement.kind) {
    case 'command':
      return runCommand(m, m.prepare(statement));
    case 'if':
      return runIf(m, statement.clauses, 0);
    case 'foreach':
      return runForeach(m, statement);
    case 'while':
      return runWhile(m, statement);
    case 'block':
      return runBlock(m, statement);
    default:
      return define(m, statement);
  }
}

function runCommand(m: Machine, prepared: Prepared): Flow {
  const { command } = prepared;
  if (prepared.deferred !== undefined) return runDeferring(m, prepared, prepared.deferred);
  const step = stepOf(m, prepared);
  const args = argumentsOf(m, step, prepared);
  if (args) return invokePrepared(m, step, prepared, args);
  return invokeBroken(m, step, ArgumentList.expand(command.args, step.values, m.facts));
}

function runDeferring(m: Machine, prepared: Prepared, deferred: number): Flow {
  const { command } = prepared;
  const step = m.step(prepared, prepared.literals.slice());
  // CMake finds a malformed argument of the deferred call only when it runs that call.
  const failsLater = command.args.slice(deferred).some(({ error }) => error !== undefined);
  const valid = expandSome(m, step, 0, deferred) && (!command.broken || failsLater);
  const args = ArgumentList.expand(command.args, step.values.slice(0, deferred), m.facts);
  return valid ? invokePrepared(m, step, prepared, args) : invokeBroken(m, step, args);
}

function stepOf(m: Machine, prepared: Prepared): RunStep {
  return m.step(prepared, prepared.args ? prepared.literals : prepared.literals.slice());
}

function argumentsOf(m: Machine, step: RunStep, { command, open, args }: Prepared): ArgumentList | undefined {
  if (args) return command.broken ? undefined : args;
  let valid = !command.broken;
  let whole = true;
  for (let nth = 0; nth < open.length; nth++) {
    const index = open[nth];
    valid = expandArgument(m, step, index) && valid;
    whole &&= staysWhole(command.args[index], step.values[index]);
  }
  if (!valid) return undefined;
  return whole ? new ArgumentList(step.values) : ArgumentList.expand(command.args, step.values, m.facts);
}

function skipBody(m: Machine, body: readonly Statement[]): Flow {
  const step = m.step(m.prepare(openerOf(body[0])), []);
  m.limit(step, `Blocks and calls nest more than ${MAX_NESTING} deep here.`);
  cutOff(m, step, { body, isLocal: false }, [], 'code that is nested too deeply');
  return 'next';
}
