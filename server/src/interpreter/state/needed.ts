/** An environment variable, a package or the result of another search. */
export interface Need {
  readonly kind: 'environment' | 'search';
  readonly name: string;
}

export function needKey({ kind, name }: Need): string {
  return `${kind} ${name}`;
}

/** What this machine lacks and CMake would stop without. A run takes it for unknown rather than absent. */
export class Needed {
  private keys = new Set<string>();

  has(need: Need): boolean {
    return this.keys.size > 0 && this.keys.has(needKey(need));
  }

  /** Whether that is a change. */
  replace(needs: readonly Need[]): boolean {
    const [old, keys] = [this.keys, new Set(needs.map(needKey))];
    this.keys = keys;
    return old.size !== keys.size || [...keys].some((key) => !old.has(key));
  }
}

export function describeMissingVariable(name: string): string {
  return (
    `The environment variable ${name} is not set here, and CMake would stop without it. ` +
    `If your shell has it, add it to the "environment" setting. Until then it is unknown.`
  );
}
