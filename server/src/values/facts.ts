import { type Condition, type OpenCondition, junction, labelled, not, sameCondition } from './condition.ts';

interface Entry {
  readonly key: string;
  readonly holds: boolean;
  readonly next: Entry | undefined;
}

/** What is taken to be true about unknowns on one path through the program. Immutable. */
export class Facts {
  static readonly NONE = new Facts(new Map(), undefined, []);

  private constructor(
    private readonly settled: ReadonlyMap<string, boolean>,
    private readonly recent: Entry | undefined,
    /** The conditions under which this path runs at all, outermost first. Empty if it certainly does. */
    readonly trail: readonly OpenCondition[],
  ) {}

  get isEmpty(): boolean {
    return this.recent === undefined && this.settled.size === 0;
  }

  /** The conditions assumed since `earlier`, as one. */
  since(earlier: Facts): Condition {
    return junction('and', this.trail.slice(earlier.trail.length));
  }

  /** These facts, on the path where `condition` holds too. */
  assume(condition: Condition): Facts {
    const open = this.simplify(condition);
    if (typeof open === 'boolean') return this;
    let recent = this.recent;
    const learn = (fact: OpenCondition, holds: boolean): void => {
      if (fact.kind === 'not') return learn(fact.operand, !holds);
      recent = { key: fact.key, holds, next: recent };
      if (fact.kind === (holds ? 'and' : 'or')) for (const operand of fact.operands) learn(operand, holds);
    };
    learn(open, true);
    if (open !== condition) learn(condition as OpenCondition, true);
    return new Facts(this.settled, recent, [...this.trail, open]);
  }

  /** Keeps all that is known, for a path that is the only one left of those that parted at `origin`. */
  soleSurvivorOf(origin: Facts): Facts {
    if (this === origin) return this;
    const settled = new Map(this.settled);
    for (let entry = this.recent; entry; entry = entry.next) settled.set(entry.key, entry.holds);
    return new Facts(settled, undefined, origin.trail);
  }

  /** What is still open of `condition`. */
  simplify(condition: Condition): Condition {
    if (typeof condition === 'boolean' || this.isEmpty) return condition;
    if (condition.kind === 'not') {
      const operand = this.simplify(condition.operand);
      return operand === condition.operand ? condition : relabel(not(operand), condition);
    }
    const known = this.lookUp(condition.key);
    if (known !== undefined || condition.kind === 'atom') return known ?? condition;
    const operands = condition.operands.map((operand) => this.simplify(operand));
    if (operands.every((operand, index) => operand === condition.operands[index])) return condition;
    const rest = junction(condition.kind, operands);
    return typeof rest === 'boolean' ? rest : (this.lookUp(rest.key) ?? relabel(rest, condition));
  }

  equals(other: Facts): boolean {
    if (this === other) return true;
    if (this.trail.length !== other.trail.length || this.settled.size !== other.settled.size) return false;
    let [mine, theirs] = [this.recent, other.recent];
    while (mine && theirs && mine.key === theirs.key && mine.holds === theirs.holds) {
      [mine, theirs] = [mine.next, theirs.next];
    }
    return (
      mine === theirs &&
      this.trail.every((condition, index) => sameCondition(condition, other.trail[index])) &&
      [...this.settled].every(([key, holds]) => other.settled.get(key) === holds)
    );
  }

  private lookUp(key: string): boolean | undefined {
    for (let entry = this.recent; entry; entry = entry.next) if (entry.key === key) return entry.holds;
    return this.settled.get(key);
  }
}

function relabel(rest: Condition, original: OpenCondition): Condition {
  return original.label === undefined ? rest : labelled(rest, original.label);
}
