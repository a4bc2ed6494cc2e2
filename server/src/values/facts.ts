import { type Condition, type OpenCondition, junction, labelled, not, sameCondition } from './condition.ts';

/** A condition that holds, by its key. */
interface Entry {
  readonly key: number;
  /** Those of this entry and all that follow. */
  readonly bits: number;
  readonly next: Entry | undefined;
}

/** What is taken to be true about unknowns on one path through the program. Immutable. */
export class Facts {
  static readonly NONE = new Facts(new Set(), undefined, 0, []);

  private constructor(
    private readonly settled: ReadonlySet<number>,
    private readonly recent: Entry | undefined,
    /** A condition that shares none of these bits is left open. */
    readonly bits: number,
    /** The conditions under which this path runs at all, outermost first. Empty if it certainly does. */
    readonly trail: readonly OpenCondition[],
  ) {}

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
      recent = { key: holds ? fact.key : -fact.key, bits: fact.bits | (recent?.bits ?? 0), next: recent };
      if (fact.kind === (holds ? 'and' : 'or')) for (const operand of fact.operands) learn(operand, holds);
    };
    learn(open, true);
    if (open !== condition) learn(condition as OpenCondition, true);
    return new Facts(this.settled, recent, this.bits | recent!.bits, [...this.trail, open]);
  }

  /** Keeps all that is known, for a path that is the only one left of those that parted at `origin`. */
  soleSurvivorOf(origin: Facts): Facts {
    if (this === origin) return this;
    if (origin.trail.length > 0) return new Facts(this.settled, this.recent, this.bits, origin.trail);
    const settled = new Set(this.settled);
    for (let entry = this.recent; entry; entry = entry.next) settled.add(entry.key);
    return new Facts(settled, undefined, this.bits, origin.trail);
  }

  /** What is still open of `condition`. */
  simplify(condition: Condition): Condition {
    if (typeof condition === 'boolean' || (condition.bits & this.bits) === 0) return condition;
    if (condition.kind === 'not') {
      const operand = this.simplify(condition.operand);
      return operand === condition.operand ? condition : relabel(not(operand), condition);
    }
    const known = this.lookUp(condition);
    if (known !== undefined || condition.kind === 'atom') return known ?? condition;
    let changed: Condition[] | undefined;
    for (let index = 0; index < condition.operands.length; index++) {
      const operand = this.simplify(condition.operands[index]);
      if (operand !== condition.operands[index]) (changed ??= [...condition.operands])[index] = operand;
    }
    if (!changed) return condition;
    const rest = junction(condition.kind, changed);
    return typeof rest === 'boolean' ? rest : (this.lookUp(rest) ?? relabel(rest, condition));
  }

  equals(other: Facts): boolean {
    if (this === other) return true;
    if (this.trail.length !== other.trail.length || this.settled.size !== other.settled.size) return false;
    let mine = this.recent;
    let theirs = other.recent;
    while (mine && mine !== theirs && mine.key === theirs?.key) [mine, theirs] = [mine.next, theirs.next];
    return (
      mine === theirs &&
      this.trail.every((condition, index) => sameCondition(condition, other.trail[index])) &&
      (this.settled === other.settled || [...this.settled].every((key) => other.settled.has(key)))
    );
  }

  private lookUp({ key, bits }: OpenCondition): boolean | undefined {
    for (let entry = this.recent; entry && (entry.bits & bits) === bits; entry = entry.next) {
      if (entry.key === key || entry.key === -key) return entry.key === key;
    }
    if (this.settled.size === 0) return undefined;
    return this.settled.has(key) || (this.settled.has(-key) ? false : undefined);
  }
}

function relabel(rest: Condition, original: OpenCondition): Condition {
  return original.label === undefined ? rest : labelled(rest, original.label);
}
