import type { Variable } from './variables.ts';

/** Thrown when a variable is first named while a call that has left it out is under way. The run then begins again. */
export class MissedVariable {}

/** No call has as many arguments as take nine digits. */
export const ALL_NAMED = { count: true, all: true, rest: true, positions: 100_000_000 } as const;

export function isCallVariable(name: string): boolean {
  return NAME.test(name);
}

/**
 * ARGC, ARGV, ARGN and ARGV<n>. They are most of what a call writes, and few projects name them all, so a function that
 * is called often sets only those that something has named, in any run.
 */
export class CallVariables {
  readonly count: Variable;
  readonly all: Variable;
  readonly rest: Variable;
  /** Which have been named. A position counts for all before it. */
  readonly named = { count: false, all: false, rest: false, positions: 0 };
  /** Whether a call that is under way has left some out. */
  areIncomplete = false;
  private readonly byName = new Map<string, Variable>();
  private readonly byPosition: Variable[] = [];

  constructor(
    private readonly make: (name: string) => Variable,
    private readonly list: (variable: Variable) => Variable,
  ) {
    this.count = list(this.variable('ARGC'));
    this.all = list(this.variable('ARGV'));
    this.rest = list(this.variable('ARGN'));
  }

  /** At least the first `count` of ARGV<n>, ready to be written. This does not name them. */
  positions(count: number): readonly Variable[] {
    const { byPosition } = this;
    while (byPosition.length < count) byPosition.push(this.list(this.variable(`ARGV${byPosition.length}`)));
    return byPosition;
  }

  /** To be called before anything but a call gets hold of a variable. Gives it if it is one of these. */
  name(name: string): Variable | undefined {
    const match = name[0] === 'A' ? NAME.exec(name) : null;
    if (!match) return undefined;
    const { named } = this;
    const [, position] = match;
    const part = name === 'ARGC' ? 'count' : name === 'ARGV' ? 'all' : 'rest';
    const isNew = position ? Number(position) >= named.positions : !named[part];
    if (isNew && this.areIncomplete) {
      // So that no run begins again for another.
      Object.assign(named, ALL_NAMED);
      throw new MissedVariable();
    }
    if (!position) named[part] = true;
    else if (isNew) named.positions = Number(position) + 1;
    return this.variable(name);
  }

  private variable(name: string): Variable {
    let variable = this.byName.get(name);
    if (!variable) this.byName.set(name, (variable = this.make(name)));
    return variable;
  }
}

const NAME = /^ARG(?:[CVN]|V(0|[1-9]\d{0,7}))$/;
