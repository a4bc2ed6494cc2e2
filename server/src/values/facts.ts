import { type Condition, type OpenCondition, junction, labelled, not, sameCondition } from './condition.ts';

/** A node in the linked list of conditions that hold on a path. A negative key stands for the negation. */
interface Entry {
  readonly key: number;
  /** The union of the filter bits of this entry and of all entries after it. */
  readonly bits: number;
  readonly next: Entry | undefined;
}

/** The facts that hold on every remaining path of the run. A large project has many, and they seldom change. */
interface GlobalFacts {
  readonly keys: ReadonlySet<number>;
  /** Identifies this set, so that a condition can remember that the set does not affect it. */
  readonly generation: number;
}

/** The text that a variable is known to hold, as under if(X STREQUAL "a"). It expires when either binding changes. */
export interface Pin {
  readonly variable: object;
  readonly normal: object | undefined;
  readonly cached: object | undefined;
  readonly text: string;
}

let generations = 0;
let serials = 0;

/** A condition, or a value that has conditions. */
interface Conditional {
  readonly bits: number;
  untouchedIn: number;
  untouchedBy: number;
}

/** What is taken to be true about unknowns on one path through the program. Immutable. */
export class Facts {
  static readonly NONE = new Facts({ keys: new Set(), generation: 0 }, undefined, 0, [], []);

  private readonly serial = ++serials;

  private constructor(
    private readonly global: GlobalFacts,
    private readonly recent: Entry | undefined,
    /** The union of the filter bits of all facts. A condition that shares none of them cannot be simplified. */
    private readonly bits: number,
    /** The conditions under which this path runs at all, outermost first. Empty if it certainly does. */
    readonly trail: readonly OpenCondition[],
    readonly pins: readonly Pin[],
  ) {}

  /** The conditions assumed since `earlier`, as one. */
  since(earlier: Facts): Condition {
    return junction('and', this.trail.slice(earlier.trail.length));
  }

  /** These facts, on the path where `condition` holds too. */
  assume(condition: Condition): Facts {
    const open = this.simplify(condition);
    if (typeof open === 'boolean') return this;
    let recent = learn(open, true, this.recent);
    if (open !== condition) recent = learn(condition as OpenCondition, true, recent);
    const trail = this.trail.toSpliced(this.trail.length, 0, open);
    return new Facts(this.global, recent, this.bits | recent.bits, trail, this.pins);
  }

  with(pin: Pin): Facts {
    return new Facts(this.global, this.recent, this.bits, this.trail, [...this.pins, pin]);
  }

  /**
   * The facts after a branch at `origin` when only this path goes on. Its pins are dropped, since they must not outlive
   * their scope.
   */
  soleSurvivorOf(origin: Facts): Facts {
    if (this === origin) return this;
    if (origin.trail.length > 0) return new Facts(this.global, this.recent, this.bits, origin.trail, origin.pins);
    const keys = new Set(this.global.keys);
    for (let entry = this.recent; entry; entry = entry.next) keys.add(entry.key);
    return new Facts({ keys, generation: ++generations }, undefined, this.bits, origin.trail, origin.pins);
  }

  /** Removes the parts of `condition` that these facts decide. The result is a boolean if they decide all of it. */
  simplify(condition: Condition): Condition {
    if (typeof condition === 'boolean' || !this.mayTouch(condition)) return condition;
    const open = this.reduce(condition);
    if (open === condition) this.markUnaffected(condition);
    return open;
  }

  /** A quick test that is false if these facts certainly do not affect the condition or value. */
  mayTouch({ bits, untouchedIn, untouchedBy }: Conditional): boolean {
    if ((bits & this.bits) === 0 || untouchedBy === this.serial) return false;
    return untouchedIn !== this.global.generation || (this.recent !== undefined && (bits & this.recent.bits) !== 0);
  }

  /** Records that these facts do not affect the condition or value, so that `mayTouch` can skip it next time. */
  markUnaffected(conditional: Conditional): void {
    conditional.untouchedBy = this.serial;
    if (this.global.generation > 0) conditional.untouchedIn = this.global.generation;
  }

  equals(other: Facts): boolean {
    if (this === other) return true;
    if (this.trail.length !== other.trail.length || this.global.keys.size !== other.global.keys.size) return false;
    const { pins } = other;
    if (this.pins.length !== pins.length || !this.pins.every((pin, index) => samePin(pin, pins[index]))) return false;
    let mine = this.recent;
    let theirs = other.recent;
    while (mine && mine !== theirs && mine.key === theirs?.key) [mine, theirs] = [mine.next, theirs.next];
    return (
      mine === theirs &&
      this.trail.every((condition, index) => sameCondition(condition, other.trail[index])) &&
      (this.global === other.global || [...this.global.keys].every((key) => other.global.keys.has(key)))
    );
  }

  private reduce(condition: OpenCondition): Condition {
    if (condition.kind === 'not') {
      const operand = this.simplify(condition.operand);
      return operand === condition.operand ? condition : relabel(not(operand), condition);
    }
    const known = this.lookUp(condition, condition.key);
    if (known !== undefined) return known;
    if (condition.kind === 'atom')
      return condition.exclusiveGroup && this.lookUp(condition, condition.exclusiveGroup) ? false : condition;
    let changed: Condition[] | undefined;
    for (let index = 0; index < condition.operands.length; index++) {
      const operand = this.simplify(condition.operands[index]);
      if (operand !== condition.operands[index]) (changed ??= [...condition.operands])[index] = operand;
    }
    if (!changed) return condition;
    const rest = junction(condition.kind, changed);
    return typeof rest === 'boolean' ? rest : (this.lookUp(rest, rest.key) ?? relabel(rest, condition));
  }

  private lookUp({ bits, untouchedIn }: OpenCondition, key: number): boolean | undefined {
    for (let entry = this.recent; entry && (entry.bits & bits) === bits; entry = entry.next) {
      if (entry.key === key || entry.key === -key) return entry.key === key;
    }
    const { keys, generation } = this.global;
    if (generation === 0 || generation === untouchedIn) return undefined;
    return keys.has(key) || (keys.has(-key) ? false : undefined);
  }
}

function learn(fact: OpenCondition, holds: boolean, next: Entry | undefined): Entry {
  if (fact.kind === 'not') return learn(fact.operand, !holds, next);
  let entry: Entry = { key: holds ? fact.key : -fact.key, bits: fact.bits | (next?.bits ?? 0), next };
  if (fact.kind === 'atom' && holds && fact.exclusiveGroup)
    entry = { key: fact.exclusiveGroup, bits: entry.bits, next: entry };
  if (fact.kind === (holds ? 'and' : 'or')) for (const operand of fact.operands) entry = learn(operand, holds, entry);
  return entry;
}

function samePin(a: Pin, b: Pin): boolean {
  return a.variable === b.variable && a.normal === b.normal && a.cached === b.cached && a.text === b.text;
}

function relabel(rest: Condition, original: OpenCondition): Condition {
  return original.label === undefined ? rest : labelled(rest, original.label);
}
