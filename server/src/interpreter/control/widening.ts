import { atomDependingOn, sameCondition } from '../../values/condition.ts';
import { keySource } from '../../values/fresh-keys.ts';
import { forkOn, itemsOf } from '../../values/join.ts';
import {
  type Item,
  type Value,
  asText,
  choice,
  isDefined,
  isFilled,
  isKnown,
  list,
  maybeUnset,
  sameValue,
  unknown,
} from '../../values/value.ts';
import type { Flow } from '../machine/branching.ts';
import type { Machine } from '../machine/machine.ts';
import { changesOnTrial } from '../machine/trials.ts';
import type { Slot } from '../state/slots.ts';
import type { MergeCells } from '../state/store.ts';

/** Each round but the last makes some value less precise, and a chain of assignments passes that on one a round. */
const MAX_ROUNDS = 30;
/** Rounds multiply in nested loops, and work on abstract values is slow. */
const STEPS_PER_ROUND = 200;
/** Real loops seldom nest deeper. A round costs more for each further level, so that such a nest is given up sooner. */
const USUAL_DEPTH = 3;
const MAX_ALTERNATIVES = 6;
/** A longer list has too many items to keep apart. */
const MAX_PREFIX_LENGTH = 100_000;

/** Makes the state cover that after any number of calls of `iterate`, none included. */
export function widen(m: Machine, origin: string, iterate: () => Flow): void {
  const { store } = m;
  const seen = new Map<Slot, Map<number, Widening | undefined>>();
  let grew = true;
  for (let round = 0; grew && round < MAX_ROUNDS && !m.budget.isAbandoned; round++) {
    grew = false;
    const merge: MergeCells = (slot, later, earlier, level) => {
      const { values } = slot.table;
      const levels = seen.get(slot) ?? new Map<number, Widening | undefined>();
      const isNew = !levels.has(level);
      const widening = values && (levels.get(level) ?? new Widening(values.of(earlier, slot.key), origin));
      seen.set(slot, levels.set(level, widening));
      if (!widening) {
        grew ||= isNew;
        return isNew ? slot.table.merge(forkOn(atomDependingOn(origin)), later, earlier, slot.key) : earlier;
      }
      if (widening.cover(values.of(later, slot.key), round)) grew = true;
      return values.widened(widening.value, atomDependingOn(origin), later, earlier);
    };
    const changes = changesOnTrial(m, iterate) ?? [];
    m.budget.join(changes.length);
    m.budget.spend(STEPS_PER_ROUND * Math.max(1, m.context.loops - USUAL_DEPTH) + 4 * changes.length);
    if (!m.budget.isAbandoned) store.applyBoth(changes, [], merge);
  }
}

/**
 * One value at the head of a loop, as it loses precision: a few alternatives, then its first items and an unknown
 * rest, then unknown. Its conditions are all new, since two values need not come from the same iteration.
 */
class Widening {
  value: Value;
  private stage: 'alternatives' | 'prefix' | 'unknown' = 'alternatives';
  private readonly alternatives: Value[];

  constructor(
    private readonly initial: Value,
    private readonly origin: string,
  ) {
    this.value = initial;
    this.alternatives = [initial];
  }

  /** Whether the value had to grow to cover `later`. */
  cover(later: Value, round: number): boolean {
    if (sameValue(later, this.value)) return false;
    keySource()?.noteInput(later);
    if (this.stage === 'alternatives') {
      const added = this.uncovered(later);
      if (added.length === 0) return false;
      if (round === 0 && added.length <= MAX_ALTERNATIVES && added.every(isKnown)) {
        this.alternatives.push(...added);
        this.value = added.reduce((rest, one) => choice(atomDependingOn(this.origin), one, rest), this.value);
        return true;
      }
    }
    const isHuge = typeof this.initial === 'string' && this.initial.length > MAX_PREFIX_LENGTH;
    // Nested choices are slow to split into items, and one that may be empty has no item that is always there.
    const mayHavePrefix = this.stage !== 'unknown' && !isHuge && isFilled(this.initial) === true;
    const prefix = mayHavePrefix ? itemsOf(asText(this.initial)) : [];
    if (prefix[0]?.when === true && [later, ...this.alternatives].every((one) => startsWith(one, prefix))) {
      if (this.stage === 'prefix') return false;
      this.stage = 'prefix';
      this.value = list([...prefix, { text: unknown(this.origin), when: atomDependingOn(this.origin) }]);
      return true;
    }
    const staysSet = isDefined(this.value) === true;
    const mayBeUnset = !staysSet || isDefined(later) !== true;
    if (this.stage === 'unknown' && mayBeUnset !== staysSet) return false;
    this.stage = 'unknown';
    this.value = mayBeUnset ? maybeUnset(unknown(this.origin)) : unknown(this.origin);
    return true;
  }

  private uncovered(later: Value): Value[] {
    if (sameValue(later, this.value) || this.alternatives.some((one) => sameValue(one, later))) return [];
    if (isKnown(later) || later.kind !== 'choice') return [later];
    return [...new Set([...this.uncovered(later.then), ...this.uncovered(later.otherwise)])];
  }
}

function startsWith(value: Value, prefix: readonly Item[]): boolean {
  const items = itemsOf(asText(value));
  return prefix.every(
    ({ text, when }, index) =>
      index < items.length && sameValue(items[index].text, text) && sameCondition(items[index].when, when),
  );
}
