import type { Block } from '../../syntax/tree.ts';
import { type Condition, freshAtom, not, or, sameCondition } from '../../values/condition.ts';
import { type Word, anyOf, elementsOf, plainWord } from '../../values/lists.ts';
import { narrow } from '../../values/narrow.ts';
import { splitList } from '../../values/split.ts';
import { type Text, type Value, asText, choice, firstUnknown, maybeUnset, unknown } from '../../values/value.ts';
import { dispatch } from '../run/dispatch.ts';
import { begin } from '../run/execute.ts';
import { exploreBody } from '../run/inactive.ts';
import type { Invocation } from '../run/invocation.ts';
import type { Machine } from '../run/machine.ts';
import { type Flow, carryOn, fork } from '../run/paths.ts';
import { peek } from '../run/reads.ts';
import { preserving, writeVariable } from '../run/writes.ts';
import { type Loop, iterationOf, runLoop } from './loop.ts';
import { widen } from './widening.ts';

/** Each unknown stretch of a list is widened on its own. After this many, all that follows counts as one. */
const MAX_SPREADS = 2;
/** The loop's budgets are checked between such groups. */
const MAX_COMPANIONS = 32;

export function runForeach(m: Machine, block: Block): Flow {
  const { command, body } = block;
  const { step, args } = begin(m, m.prepare(command));
  const run = (call: Invocation): void => void (call.flow = follow(call, block, planOf(call)));
  const approximate = (call: Invocation): void => void (call.flow = follow(call, block, unknownPlan(call)));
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

interface Plan {
  /** The loop variables, each with the argument that names it. */
  readonly variables: readonly { readonly name: string; readonly argument: number | undefined }[];
  readonly count: number;
  /** Whether there is an iteration at all. */
  readonly runs: Condition;
  /** The iteration at an index: a word for a loop with one variable, or a value for each. */
  readonly at: (index: number) => Word | readonly Value[];
}

function planOf(call: Invocation): Plan {
  const keyword = call.texts.indexOf('IN');
  if (keyword < 0 && call.texts[1] === 'RANGE') return rangePlan(call);
  if (keyword < 0) return wordsPlan(call, call.rest(1));
  if (call.texts[keyword + 1] === 'ZIP_LISTS') return zipPlan(call, keyword);
  if (keyword !== 1 && call.has(keyword + 1)) call.fail('foreach(IN) with LISTS or ITEMS takes one loop variable.');
  let mode: Text | undefined;
  const words = call.rest(keyword + 1).flatMap((word, offset): readonly Word[] => {
    const index = keyword + 1 + offset;
    if (word.text === 'LISTS' || word.text === 'ITEMS') mode = word.text;
    else if (word.text === 'ZIP_LISTS') call.fail('ZIP_LISTS cannot follow LISTS or ITEMS.', index);
    else if (mode === 'ITEMS') return [word];
    else if (mode === undefined)
      call.fail(`foreach(IN) expects LISTS, ITEMS or ZIP_LISTS, not "${call.word(index)}".`, index);
    else if (call.decide(word.when)) return listed(asText(call.get(index)));
    return [];
  });
  return wordsPlan(call, words);
}

function listed(text: Text): readonly Word[] {
  return typeof text === 'string' ? splitList(text).map(plainWord) : elementsOf(text);
}

function wordsPlan(call: Invocation, words: readonly Word[]): Plan {
  return { variables: variablesOf(call, 1), count: words.length, runs: anyOf(words), at: (index) => words[index] };
}

function rangePlan(call: Invocation): Plan {
  const numbers = call.words(2).map((word, offset) => {
    const number = parseInt(word, 10);
    return Math.abs(number) < 2 ** 31 ? number : call.fail(`RANGE takes integers, not "${word}".`, offset + 2);
  });
  const [start = 0, stop = 0, given = 0] = numbers.length > 3 ? [] : numbers.length === 1 ? [0, ...numbers] : numbers;
  const step = given || (start > stop ? -1 : 1);
  if ((stop - start) * step < 0) call.fail(`A RANGE from ${start} cannot reach ${stop} in steps of ${step}.`);
  const count = Math.floor((stop - start) / step) + 1;
  return { variables: variablesOf(call, 1), count, runs: true, at: (index) => [String(start + index * step)] };
}

function zipPlan(call: Invocation, keyword: number): Plan {
  const names = call.words(keyword + 2);
  if (names.some((name) => /^(?:LISTS|ITEMS|ZIP_LISTS)$/.test(name))) call.fail('ZIP_LISTS takes only names of lists.');
  if (keyword > 1 && keyword !== names.length)
    call.fail(`${keyword} loop variables need as many lists, not ${names.length}.`);
  const lists = names.map((_, offset) => listed(asText(call.get(keyword + 2 + offset))));
  const texts = lists.map((words) =>
    words.filter(({ when }) => call.decide(when)).map(({ text, spread }) => (spread ? call.known(text) : text)),
  );
  const count = Math.max(0, ...texts.map((list) => list.length));
  return {
    variables: zipVariables(call, keyword),
    count,
    runs: count > 0,
    at: (index) => texts.map((list) => list[index] ?? null),
  };
}

function zipVariables(call: Invocation, keyword: number): Plan['variables'] {
  if (keyword !== 1) return variablesOf(call, keyword);
  return call.texts.slice(keyword + 2).map((_, index) => ({ name: `${call.word(0)}_${index}`, argument: undefined }));
}

function unknownPlan(call: Invocation): Plan {
  const keyword = call.texts.indexOf('IN');
  const named = call.attempt(() =>
    call.texts[keyword + 1] === 'ZIP_LISTS' ? zipVariables(call, keyword) : variablesOf(call, 1),
  );
  const word = { text: call.unknown(), when: call.texts[1] === 'RANGE' || freshAtom('the loop runs'), spread: true };
  return { variables: named ?? [], count: 1, runs: word.when, at: () => word };
}

function variablesOf(call: Invocation, count: number): Plan['variables'] {
  return call.words(0, count).map((name, index) => ({ name, argument: call.placeOf(index) }));
}

function follow(call: Invocation, block: Block, plan: Plan): Flow {
  const { m } = call;
  const { variables, count, runs, at } = plan;
  if (count === 0) return 'next';
  const finish = restorer(call, variables, runs);
  const runIteration = iterationOf(m, block);
  const slots = variables.map(({ name }) => m.variables.get(name));
  let { step } = call;
  const iterate = (values: readonly Value[]): Flow => {
    if (m.budget.crowded && step.logging !== 'none') step = m.step(m.prepare(step.command), step.values);
    const current = m.muted ? m.stepHere(step.command, step.values, 'none') : m.resumed(step);
    for (let index = 0; index < variables.length; index++) {
      writeVariable(m, current, slots[index], values[index], 'loop', variables[index].argument);
    }
    return runIteration();
  };
  const iterateUnknown = (origin: string, shape: 'word' | 'scalar'): Flow => {
    const element = (): Value => (variables.length > 1 ? maybeUnset(unknown(origin)) : unknown(origin, shape));
    const once = (): Flow => iterate(variables.map(element));
    widen(m, `a loop over ${origin}`, once);
    return once();
  };
  const iterateWord = ({ text, spread }: Word): Flow => {
    if (!spread) return iterate([narrow(text, m.facts)]);
    return iterateUnknown(
      firstUnknown(text)?.origin ?? 'a list that is not known',
      call.texts[1] === 'IN' ? 'scalar' : 'word',
    );
  };
  const iterateWords = (words: readonly Word[]): Flow => {
    for (const word of words) {
      const flow = iterateWord(word);
      if (flow !== 'next') return flow;
    }
    return 'next';
  };
  // Nothing reads the loop variables between iterations, so they are not joined with those of the path that skips one.
  const names = variables.map(({ name }) => name);
  const iterateOptional = (words: readonly Word[]): Flow =>
    fork(m, words[0].when, () => preserving(m, names, () => iterateWords(words)), carryOn);
  const iterateRest = (origin: string): Flow =>
    fork(m, freshAtom('the loop goes on'), () => iterateUnknown(origin, 'scalar'), carryOn);
  const repeat = (loop: Loop): Flow => {
    let spreads = 0;
    for (let index = 0; index < count; index++) {
      if (!loop.goesOn(call.step))
        return loop.givesUp(call.step, block) ? 'next' : iterateRest('the rest of a long loop');
      const next = at(index);
      if ('when' in next && next.spread && index + 1 < count && ++spreads > (m.muted ? 0 : MAX_SPREADS)) {
        return iterateRest(firstUnknown(next.text)?.origin ?? 'a list that is not known');
      }
      let flow: Flow;
      if (!('when' in next)) flow = iterate(next);
      else if (next.when === true) flow = iterateWord(next);
      else {
        const words = companions(next, plan, index);
        index += words.length - 1;
        flow = iterateOptional(words);
      }
      if (flow !== 'next') return flow;
    }
    return 'next';
  };
  return runLoop(m, repeat, finish);
}

/** The word at `index`, with those right after it that are there under the same condition. One fork serves them all. */
function companions(first: Word, { count, at }: Plan, index: number): Word[] {
  const words = [first];
  const end = first.spread ? index : Math.min(count, index + MAX_COMPANIONS);
  while (++index < end) {
    const next = at(index);
    if (!('when' in next) || next.spread || !sameCondition(next.when, first.when)) break;
    words.push(next);
  }
  return words;
}

/** Before CMP0124, a loop that runs leaves its variable as a normal variable with the text that it had, even if it had none. */
function restorer({ m, step }: Invocation, variables: Plan['variables'], runs: Condition): () => void {
  const isRestored = or(m.isNew(124), not(runs));
  const saved = variables.map(({ name }) => {
    const variable = m.variables.get(name);
    const binding = m.store.read(variable);
    const normal = binding ? binding.value : null;
    const left =
      isRestored === true || typeof normal === 'string' ? normal : choice(isRestored, normal, asText(peek(m, name)));
    return { variable, binding, left: left === normal ? undefined : left };
  });
  return () => {
    for (const { variable, binding, left } of saved) {
      m.store.write(variable, binding);
      if (left !== undefined) writeVariable(m, m.resumed(step), variable.key, left, 'implicit');
    }
  };
}
