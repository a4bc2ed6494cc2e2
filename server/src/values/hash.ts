/**
 * Hashes of 52 bits, which a number holds exactly. Values and conditions with equal hashes are taken to be equal:
 * among a million of them, the chance that any two collide is about one in ten thousand.
 */
const HALF = 2 ** 26;
const WHOLE = 2 ** 52;

export function hashText(text: string): number {
  let low = 0x811c9dc5 | 0;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ code, 0x5bd1e995);
  }
  return pack(low, high);
}

/** The hash of a pair of integers, either of which may be negative. Never 0. */
export function mix(first: number, second: number): number {
  const low = scramble(first | 0) ^ Math.imul((second / HALF) | 0, 0x27d4eb2f);
  const high = scramble(((first / HALF) | 0) + 0x165667b1) ^ Math.imul(second | 0, 0x9e3779b1);
  return pack(low, high);
}

/** Adds a member's hash to the hash of a set. A negated one is hashed again, so that it cannot cancel its opposite. */
export function mixUnordered(sum: number, member: number): number {
  const total = sum + (member > 0 ? member : mix(member, 0));
  return total < WHOLE ? total : total - WHOLE;
}

function pack(low: number, high: number): number {
  const first = scramble(low ^ scramble(high));
  const second = scramble(high + first);
  return (first >>> 6) * HALF + (second >>> 6) || 1;
}

function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
