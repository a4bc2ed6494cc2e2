import type { Command, Statement } from '../../syntax/tree.ts';
import type { Text } from '../../values/value.ts';
import { runBlock } from '../blocks/block.ts';
import { runForeach } from '../blocks/foreach.ts';
import { runIf } from '../blocks/if.ts';
import { runWhile } from '../blocks/while.ts';
import { deferredFrom } from '../commands/language/defer.ts';
import { ArgumentList } from './argument-list.ts';
import { MAX_NESTING } from './budget.ts';
import { invoke, invokeBroken } from './dispatch.ts';
import { expandArguments } from './expand.ts';
import { runAside } from './inactive.ts';
import type { Machine, RunStep } from './machine.ts';
import type { Flow } from './paths.ts';
import { define } from './procedures.ts';
import { reusing } from './reuse.ts';
import { doubtOutputs } from './unseen.ts';

/** Runs the statements of a file, a branch, a loop or a call. */
export function runBody(m: Machine, body: readonly Statement[]): Flow {
  if (m.nesting >= MAX_NESTING && body.length > 0) return skipBody(m, body);
  m.nesting++;
  const flow = runFrom(m, body, 0, m.frame.own && (m.runsOnce || m.firstVisit(body)));
  m.nesting--;
  return flow;
}

/** Begins an execution of a command and evaluates its arguments. They are undefined if it has an error. */
export function begin(
  m: Machine,
  command: Command,
): { readonly step: RunStep; readonly args: ArgumentList | undefined } {
  const step = m.step(command, new Array<Text>(command.args.length));
  const valid = expandArguments(m, step) && !command.broken;
  return { step, args: valid ? ArgumentList.expand(command.args, step.values, m.facts) : undefined };
}

/** On the first visit, what follows a return() or the like is run on the side, as it may never run otherwise. */
function runFrom(m: Machine, body: readonly Statement[], start: number, isFirstVisit: boolean): Flow {
  for (let index = start; index < body.length; index++) {
    if (m.budget.abandoned) return 'ended';
    const statement = body[index];
    const flow = m.byStatement ? runReusing(m, statement) : runStatement(m, statement);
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
  return reusing(m, m.frame.kept, statement, () => {
    // A loop runs its statements many times, so only a branch's are reused one by one.
    m.byStatement = statement.kind === 'if';
    const flow = runStatement(m, statement);
    m.byStatement = true;
    return flow;
  });
}

function runStatement(m: Machine, statement: Statement): Flow {
  switch (statement.kind) {
    case 'command':
      return runCommand(m, statement);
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

function runCommand(m: Machine, command: Command): Flow {
  const step = m.step(command, new Array<Text>(command.args.length));
  const deferred = command.name === 'cmake_language' ? deferredFrom(command) : undefined;
  const valid = expandArguments(m, step, 0, deferred) && !command.broken;
  const args = ArgumentList.expand(command.args, deferred ? step.values.slice(0, deferred) : step.values, m.facts);
  return valid ? invoke(m, step, command.name, args) : invokeBroken(m, step, command.name, args);
}

function skipBody(m: Machine, body: readonly Statement[]): Flow {
  const step = m.step(openerOf(body[0]), []);
  m.limit(step, `Blocks and calls nest more than ${MAX_NESTING} deep here.`);
  doubtOutputs(m, step, { body, isLocal: false }, [], 'code that is nested too deeply');
  return 'next';
}

function openerOf(statement: Statement): Command {
  if (statement.kind === 'command') return statement;
  return statement.kind === 'if' ? statement.clauses[0].command : statement.command;
}
