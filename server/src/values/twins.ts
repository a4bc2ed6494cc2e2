/** A power of two. Twins are built soon after each other, and more places would only keep garbage alive. */
const PLACES = 1 << 10;

/**
 * The latest conditions or values, by a 32-bit hash. A run builds the same ones again and again, and its log would keep each
 * copy. One may take another's place, so nothing but memory may depend on finding a twin.
 */
export class Twins<Built> {
  private readonly latest = new Array<Built | undefined>(PLACES).fill(undefined);

  /** What may be a twin. */
  at(hash: number): Built | undefined {
    return this.latest[hash & (PLACES - 1)];
  }

  keep<Kept extends Built>(hash: number, built: Kept): Kept {
    return (this.latest[hash & (PLACES - 1)] = built);
  }
}
