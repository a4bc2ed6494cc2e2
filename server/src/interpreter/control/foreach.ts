import type { Binding } from '../../analysis/events.ts';
import type { Block } from '../../syntax/tree.ts';
import { atomDependingOn, not, or, sameCondition } from '../../values/condition.ts';
import type { Word } from '../../values/lists.ts';
import { narrow } from '../../values/narrow.ts';
import { type Value, asText, choice, maybeUnset, originOf, unknown } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import { type Flow, carryOn, fork } from '../machine/branching.ts';
import { dispatch } from '../machine/dispatch.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import type { VariableSlot } from '../state/variables.ts';
import { exploreBody } from '../unseen/inactive.ts';
import { peek } from '../variables/reads.ts';
import { preserving, writeVariable } from '../variables/writes.ts';
import { begin } from './execute.ts';
import { type Plan, planOf, unknownPlan } from './foreach-plan.ts';
import { type Course, type Loop, generalise, iterate, runLoop } from './loop.ts';

/** Each unknown stretch of a list is widened on its own. After this many, all that follows counts as one. */
const MAX_SPREADS = 2;
/** The loop's budgets are checked between such groups. */
const MAX_COMPANIONS = 32;

export function runForeach(m: Machine, block: Block): Flow {
  const { command, body } = block;
  const { step, args } = begin(m, m.prepare(command));
  const run = (call: RunningCall): void => void (call.flow = follow(call, block, planOf(call)));
  const approximate = (call: RunningCall): void => void (call.flow = follow(call, block, unknownPlan(call)));
  const flow = args ? dispatch(m, step, 'foreach', args, { arity: [1], run, approximate }) : 'next';
  exploreBody(m, body, { cause: 'loop', command }, () => {
    const end = Math.max(1, step.values.indexOf('IN'));
    step.values.slice(0, end).forEach((name, index) => {
      const loopStep = m.stepHere(command, step.values, step.logging);
      if (typeof name === 'string')
        writeVariable(m, loopStep, name, unknown(`loop variable ${name}`, 'word'), 'loop', index);
    });
  });
  return flow;
}

function follow(call: RunningCall, block: Block, plan: Plan): Flow {
  return plan.count === 0 ? 'next' : runLoop(call.m, new Foreach(call, block, plan));
}

/** One execution of the loop. */
class Foreach implements Course {
  private readonly m: Machine;
  private readonly saved: readonly Saved[];
  private step: RunStep;

  constructor(
    private readonly call: RunningCall,
    private readonly block: Block,
    private readonly plan: Plan,
  ) {
    this.m = call.m;
    this.step = call.step;
    this.saved = save(call.m, plan);
  }

  repeat(loop: Loop): Flow {
    const { m, call, block, plan } = this;
    const { count, at } = plan;
    let spreads = 0;
    for (let index = 0; index < count; index++) {
      if (!loop.goesOn(call.step)) {
        return loop.givesUp(call.step, block) ? 'next' : this.iterateRest('the rest of a long loop');
      }
      const next = at(index);
      let flow: Flow;
      if (typeof next === 'string') flow = this.iterate([next]);
      else if (!('when' in next)) flow = this.iterate(next);
      else if (next.spread && index + 1 < count && ++spreads > (m.context.isTrial ? 0 : MAX_SPREADS)) {
        return this.iterateRest(originOf(next.text));
      } else if (next.when === true) flow = this.iterateWord(next);
      else {
        const words = companions(next, plan, index);
        index += words.length - 1;
        flow = this.iterateOptional(words);
      }
      if (flow !== 'next') return flow;
    }
    return 'next';
  }

  finish(): void {
    const { m, call, saved } = this;
    for (let index = 0; index < saved.length; index++) {
      const { variable, binding, left } = saved[index];
      m.store.write(variable, binding);
      if (left !== undefined) writeVariable(m, m.resumed(call.step), variable, left, 'implicit');
    }
  }

  private iterate(values: readonly Value[]): Flow {
    const { m, saved, plan } = this;
    const { command, values: header, logging } = this.step;
    if (logging !== 'none' && m.budget.limitsLogging) this.step = m.step(m.prepare(command), header);
    const step = m.context.isTrial ? m.stepHere(command, this.step.values, 'none') : m.resumed(this.step);
    for (let index = 0; index < saved.length; index++) {
      writeVariable(m, step, saved[index].variable, values[index], 'loop', plan.variables[index].argument);
    }
    return iterate(m, this.block.body);
  }

  private iterateUnknown(origin: string, shape: 'word' | 'scalar'): Flow {
    const { variables } = this.plan;
    const element = (): Value => (variables.length > 1 ? maybeUnset(unknown(origin)) : unknown(origin, shape));
    const once = (): Flow => this.iterate(variables.map(element));
    generalise(this.m, this.step, this.block, origin, once);
    return once();
  }

  private iterateWord(word: Word): Flow {
    if (!word.spread) return this.iterate([narrow(word.text, this.m.facts)]);
    return this.iterateUnknown(originOf(word.text), this.call.texts[1] === 'IN' ? 'scalar' : 'word');
  }

  /** Nothing reads the loop variables between iterations, so they are not joined with those of the path that skips one. */
  private iterateOptional(words: readonly Word[]): Flow {
    const { m } = this;
    const iterateAll = (): Flow => {
      for (const word of words) {
        const flow = this.iterateWord(word);
        if (flow !== 'next') return flow;
      }
      return 'next';
    };
    const names = this.plan.variables.map(({ name }) => name);
    return fork(m, words[0].when, () => preserving(m, names, iterateAll), carryOn);
  }

  private iterateRest(origin: string): Flow {
    return fork(this.m, atomDependingOn(origin), () => this.iterateUnknown(origin, 'scalar'), carryOn);
  }
}

/** The word at `index`, with those right after it that are there under the same condition. One fork serves them all. */
function companions(first: Word, { count, at }: Plan, index: number): Word[] {
  const words = [first];
  const end = first.spread ? index : Math.min(count, index + MAX_COMPANIONS);
  while (++index < end) {
    const next = at(index);
    if (typeof next === 'string' || !('when' in next) || next.spread || !sameCondition(next.when, first.when)) break;
    words.push(next);
  }
  return words;
}

/** A loop variable before the loop. `left` is what it holds afterwards, if that is something else. */
interface Saved {
  readonly variable: VariableSlot;
  readonly binding: Binding | undefined;
  readonly left: Value | undefined;
}

/** Before CMP0124, a loop that runs leaves its variable as a normal variable with the text that it had, even if it had none. */
function save(m: Machine, { variables, runs }: Plan): Saved[] {
  const isRestored = or(m.isNew(124), not(runs));
  const saved: Saved[] = [];
  for (const { name } of variables) {
    const variable = m.variables.get(name);
    const binding = m.store.read(variable);
    const normal = binding ? binding.value : null;
    const left =
      isRestored === true || typeof normal === 'string' ? normal : choice(isRestored, normal, asText(peek(m, name)));
    saved.push({ variable, binding, left: left === normal ? undefined : left });
  }
  return saved;
}
