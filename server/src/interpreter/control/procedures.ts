/** function() and macro(): defining and calling them. */
import type { Block, Command } from '../../syntax/tree.ts';
import { plainWord, wordsOf } from '../../values/lists.ts';
import { unknown } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import { ArgumentList } from '../machine/arguments/argument-list.ts';
import { type Flow, region } from '../machine/branching.ts';
import { MAX_CALL_DEPTH } from '../machine/budget.ts';
import type { Handler } from '../machine/call.ts';
import { dispatch } from '../machine/dispatch.ts';
import { RunFrame } from '../machine/frames.ts';
import { type Machine, type RunStep, isLogged } from '../machine/machine.ts';
import { Substitution } from '../machine/arguments/substitution.ts';
import type { Procedure } from '../state/command-table.ts';
import { afterCall, recorded } from '../state/policies.ts';
import { PLAUSIBLE_NAME } from '../state/shadows.ts';
import { followBriefly, followLibrary } from '../unseen/libraries.ts';
import { mayRunOtherFiles } from '../unseen/spelled-outputs.ts';
import {
  UNSEEN_KEY,
  cutOff,
  doubtArguments,
  doubtOutputs,
  mayHaveAddedTargets,
  ranUnseenCode,
} from '../unseen/unseen.ts';
import { bindParameters, logParameter } from '../variables/parameters.ts';
import { castShadow } from '../variables/writes.ts';
import { begin, runBody } from './execute.ts';
import { finishReturn } from './scopes.ts';
import { standIn } from './stand-ins.ts';
import { runEnclosed } from './stray-exits.ts';

/** Recursion that unknown conditions steer may never end, and each level forks. */
const MAX_UNCERTAIN_RECURSION = 1;

/** A function makes a variable of each. */
const MAX_ARGUMENTS = 100_000;
/** A procedure whose end is not typed yet takes in its own calls, and must not cost a thousand levels at each key. */
const MAX_INACTIVE_RECURSION = 4;

export function define(m: Machine, block: Block): Flow {
  const { step, args } = begin(m, m.prepare(block.command));
  const approximate = (call: RunningCall): void => call.unseen(`a ${block.kind} whose name is not known`, [], 'data');
  const run = (call: RunningCall): void => register(call, block);
  const handler: Handler<RunningCall> = { arity: [1], run, approximate };
  return dispatch(m, step, block.kind, args ?? ArgumentList.expand(block.command.args, step.values, m.facts), handler);
}

export function callProcedure(m: Machine, step: RunStep, procedure: Procedure, args: ArgumentList): Flow {
  const { name, kind, block } = procedure;
  const obstacle = obstacleTo(m, step, procedure, args);
  if (obstacle !== undefined) {
    const flow = obstacle === FAULTY ? 'next' : standIn(m, step, procedure, obstacle);
    const giveUp = obstacle === notFollowed(name) ? cutOff : doubtOutputs;
    giveUp(m, step, { body: block.body, isLocal: kind === 'function' }, args.texts, obstacle);
    return flow;
  }
  return m.language.summarise(m, step, procedure, args, followCall) ?? followCall(m, step, procedure, args);
}

function followCall(m: Machine, step: RunStep, procedure: Procedure, args: ArgumentList): Flow {
  const frame = m.frame.enter(m.run, procedure.kind, step.command, procedure.name, procedure.block, args);
  if (isLogged(step)) m.emit(step, { kind: 'entry', step, frame });
  if (m.inactive && procedure.own && !m.isUnvisited(procedure.block.body))
    return callAgain(m, step, procedure, frame, args);
  return mayBeGivenUp(m, step, procedure)
    ? callLibrary(m, step, procedure, frame, args)
    : run(m, step, procedure, frame, args);
}

/**
 * Calls a function of the project from inactive code, when its body has values already. The arguments there are often
 * unknown, and a large framework would spend most of its run on such calls, so only a short one is followed.
 */
function callAgain(m: Machine, step: RunStep, procedure: Procedure, frame: RunFrame, args: ArgumentList): Flow {
  const { name, kind, block } = procedure;
  const flow = followBriefly(m, 'repeated call', block.command, () => run(m, step, procedure, frame, args));
  if (!flow) cutOff(m, step, { body: block.body, isLocal: kind === 'function' }, args.texts, notFollowed(name));
  return flow ?? 'next';
}

/** Active code is followed in full, an SDK's and a package's too, except where it calls into CMake's own modules. */
function mayBeGivenUp(m: Machine, step: RunStep, procedure: Procedure): boolean {
  if (procedure.own) return false;
  if (m.inactive) return m.frame.own;
  return isCMakes(m, procedure.block.command) && (m.frame.own || !isCMakes(m, step.command));
}

function isCMakes(m: Machine, { source }: Command): boolean {
  return m.state.originOf(source.path) === 'cmake';
}

function callLibrary(m: Machine, step: RunStep, procedure: Procedure, frame: RunFrame, args: ArgumentList): Flow {
  const { name, kind, block } = procedure;
  const flow = followLibrary(m, m.inactive ? block.body : block.command, () => run(m, step, procedure, frame, args));
  if (flow) return flow;
  const code = { body: block.body, isLocal: kind === 'function' };
  if (!m.inactive) doubtOutputs(m, step, code, [], `${name}()`);
  doubtArguments(m, step, args.texts, `${name}()`);
  const reachesFar = !isCMakes(m, block.command) || mayRunOtherFiles(m, code);
  ranUnseenCode(m, step, `${name}()`, [], reachesFar ? 'directory' : 'data');
  return 'next';
}

/** Runs a procedure that nothing calls. Its arguments, and all that its caller might have set, are unknown. */
export function callUncalled(m: Machine, procedure: Procedure): void {
  const { name } = procedure;
  castShadow(m, 'local', { pattern: 'caller', names: PLAUSIBLE_NAME, origin: ' of the caller', followsName: true });
  m.state.properties.set(UNSEEN_KEY, unknown(`the caller of ${name}()`, 'word'));
  mayHaveAddedTargets(m, [unknown(`the caller of ${name}()`)]);
  callOnUnknowns(m, undefined, procedure);
}

/** `prepare` runs in the call's scope, before the parameters are set. */
export function callOnUnknowns(
  m: Machine,
  step: RunStep | undefined,
  procedure: Procedure,
  origin?: string,
  prepare?: () => void,
): Flow {
  const { name, kind, block, parameters } = procedure;
  const named = parameters.map((parameter) => plainWord(unknown(origin ?? `parameter ${parameter}`)));
  const frame = new RunFrame(kind, m.frame, step?.command, name, block);
  frame.args = ArgumentList.ofWords([...named, ...wordsOf(unknown(origin ?? 'ARGN'))]);
  return run(m, step, procedure, frame, frame.args, prepare);
}

function register(call: RunningCall, block: Block): void {
  const { m, step } = call;
  const [name, ...parameters] = call.words();
  const key = name.toLowerCase();
  if (FLOW_CONTROL.test(key)) call.fail(`The built-in ${key}() cannot be redefined.`, 0);
  const { store } = m;
  const { substitution } = m.context;
  const { own } = m.frame;
  const kind = block.kind as Procedure['kind'];
  const policies = recorded(m.policies);
  const procedure: Procedure = { kind, name, parameters, block, policies, substitution, own };
  const slot = m.state.commands.get(key);
  const displaced =
    store.read(slot) ?? (m.language.builtIns.has(key) ? ({ kind: 'built-in', name: key } as const) : undefined);
  if (displaced) store.write(m.state.commands.get(`_${key}`), displaced);
  store.write(slot, procedure);
  m.state.commandNames.add(key);
  if (own) m.notes.push(procedure);
  m.emit(step, { kind: 'definition', step, name, parameters, block });
}

const FLOW_CONTROL = /^(?:(?:end)?(?:if|foreach|while|function|macro|block)|else|elseif|break|continue|return)$/;

const FAULTY = 'a command with an error';

/** The obstacle when a budget cuts a call off. */
function notFollowed(name: string): string {
  return `${name}(), which was not followed`;
}

/** Why the call is not followed, as the origin of its outputs. */
function obstacleTo(m: Machine, step: RunStep, procedure: Procedure, args: ArgumentList): string | undefined {
  const { name, parameters, block } = procedure;
  if (args.isCertain && args.texts.length < parameters.length) {
    const wanted = `${parameters.length} argument${parameters.length === 1 ? '' : 's'} (${parameters.join(', ')})`;
    const message = `${name}() needs ${wanted}, but got ${args.texts.length || 'none'}.`;
    m.problem(step, 'invalid-arguments', message);
    return FAULTY;
  }
  const { standingIn } = m.context;
  if (standingIn.includes(procedure)) return `recursion in ${name}()`;
  if (args.texts.length > MAX_ARGUMENTS) {
    m.limit(step, `${name}() gets more than ${MAX_ARGUMENTS} arguments, so it is not followed.`);
    return notFollowed(name);
  }
  m.budget.spend(args.texts.length >> 2);
  const tooDeep = m.frame.depth >= MAX_CALL_DEPTH;
  if (tooDeep || m.budget.isExhausted) {
    const cause = tooDeep ? `Calls nest ${MAX_CALL_DEPTH} deep here` : 'This takes too many steps';
    m.limit(step, `${cause}, so ${name}() is not followed any further.`);
    return notFollowed(name);
  }
  if (m.budget.isMostlyGuesswork && m.store.read(m.variables.unseenForLibraries)) {
    m.limit(step, `Too much here depends on code that cannot be seen, so ${name}() is not followed any further.`);
    return notFollowed(name);
  }
  if (m.inactive && activations(m.frame, block) >= MAX_INACTIVE_RECURSION) return `recursion in ${name}()`;
  let conditions = m.facts.trail.length;
  let uncertainLevels = 0;
  const stoodIn = standingIn.length > 0 && standingIn.at(-1)!.block;
  for (let frame: RunFrame | undefined = m.frame; frame && conditions > 0; frame = frame.parent) {
    if (frame.definition === stoodIn) break;
    if (frame.definition !== block || frame.conditions >= conditions) continue;
    conditions = frame.conditions;
    if (++uncertainLevels > MAX_UNCERTAIN_RECURSION) return `recursion in ${name}()`;
  }
  return undefined;
}

function activations(innermost: RunFrame, definition: Block): number {
  let count = 0;
  for (let frame: RunFrame | undefined = innermost; frame; frame = frame.parent)
    if (frame.definition === definition) count++;
  return count;
}

function run(
  m: Machine,
  step: RunStep | undefined,
  procedure: Procedure,
  frame: RunFrame,
  args: ArgumentList,
  prepare?: () => void,
): Flow {
  const { kind, parameters, block } = procedure;
  const outerPolicies = (frame.outerPolicies = m.policies);
  frame.call = step;
  frame.parameterCount = parameters.length;
  frame.own = procedure.own;
  frame.conditions = m.facts.trail.length;
  if (m.budget.isSharing && (frame.own || !isCMakes(m, block.command))) m.budget.waiveShare();
  const pasted =
    kind === 'macro'
      ? new Substitution(parameters, args, step, frame, procedure.substitution, m.isNew(219))
      : undefined;

  const body = (): Flow => {
    m.policies = procedure.policies;
    if (!pasted) m.store.depth++;
    prepare?.();
    if (!pasted) {
      bindParameters(m, procedure, args);
      return runBody(m, block.body);
    }
    if (procedure.own && step?.logging !== 'none') for (const name of parameters) logParameter(m, pasted.find(name)!);
    return runEnclosed(m, block.body, 'macro');
  };
  const exit = (flow: Flow, mark: number): Flow => {
    m.policies = afterCall(outerPolicies, procedure.policies, m.policies);
    if (pasted) return flow;
    const after = finishReturn(m, flow);
    m.store.leaveScope(mark);
    return after;
  };
  const substitution = pasted ?? procedure.substitution;
  const loops = pasted ? m.context.loops : 0;
  return m.within({ frame, substitution, loops, reusesStatements: false }, () =>
    m.budget.asActivity(() => region(m, { body, exit })),
  );
}
