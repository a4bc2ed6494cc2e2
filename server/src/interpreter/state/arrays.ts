import { smallNumber } from '../text/ascii.ts';
import { isCallVariable } from './call-variables.ts';
import type { Variable } from './variables.ts';

/** The variables whose names have a number between the same two texts, which is how CMake spells an array. */
export interface NumberedVariables {
  readonly prefix: string;
  readonly suffix: string;
  readonly members: (Variable | undefined)[];
  /** How many of them have been looked up by name. */
  count: number;
  /** Whether it has all that there are, so that a new one needs no entry under its name. */
  isComplete: boolean;
}

/** Finds such variables by their number. In a large array, the table of names would take more time than the writes. */
export class Arrays {
  private readonly byAffixes = new Map<string, NumberedVariables>();
  private readonly complete: NumberedVariables[] = [];

  constructor(
    private readonly byName: ReadonlyMap<string, Variable>,
    private readonly get: (name: string) => Variable,
    private readonly make: (name: string) => Variable,
  ) {}

  between(prefix: string, suffix: string): NumberedVariables {
    const key = `${prefix.length} ${prefix}${suffix}`;
    let array = this.byAffixes.get(key);
    if (!array) this.byAffixes.set(key, (array = { prefix, suffix, members: [], count: 0, isComplete: false }));
    return array;
  }

  /** For a member that the array does not have yet. */
  add(array: NumberedVariables, index: number, digits: string): Variable {
    const name = array.prefix + digits + array.suffix;
    if (array.isComplete) return (array.members[index] = this.make(name));
    const variable = (array.members[index] = this.get(name));
    if (++array.count === LARGE) this.takeOver(array);
    return variable;
  }

  /** The variable of a name that has no entry, if it belongs to a complete array. */
  member(name: string): Variable | undefined {
    const { complete } = this;
    for (let nth = 0; nth < complete.length; nth++) {
      const index = indexIn(complete[nth], name);
      if (index !== undefined) return (complete[nth].members[index] ??= this.make(name));
    }
    return undefined;
  }

  private takeOver(array: NumberedVariables): void {
    const { prefix, suffix, members } = array;
    if (this.complete.length === MAX_COMPLETE || isCallVariable(`${prefix}0${suffix}`)) return;
    // With a digit in these, a name could be in two arrays.
    if (/\d/.test(prefix + suffix)) return;
    for (const [name, variable] of this.byName) {
      const index = indexIn(array, name);
      if (index !== undefined) members[index] = variable;
    }
    array.isComplete = true;
    this.complete.push(array);
  }
}

/** The number, if this is the one way to spell it. */
export function arrayIndex(digits: string): number | undefined {
  return digits[0] === '0' && digits !== '0' ? undefined : smallNumber(digits);
}

const LARGE = 200;
/** Each takes a look through all names, and makes every new name slower. */
const MAX_COMPLETE = 8;

function indexIn({ prefix, suffix }: NumberedVariables, name: string): number | undefined {
  if (!name.startsWith(prefix) || !name.endsWith(suffix)) return undefined;
  return arrayIndex(name.slice(prefix.length, name.length - suffix.length));
}
