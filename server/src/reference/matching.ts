/** Fits the arguments of a call, however incomplete or out of order, to the signatures of its command. */
import type { Parameter, Usage } from './notation.ts';

export interface Word {
  readonly text: string;
  /** `partial` is still being typed. `computed` has a reference in it, and may stand for any number of arguments. */
  readonly kind: 'literal' | 'partial' | 'computed';
}

export interface Fit {
  readonly usage: Usage;
  /** The parameter that the word in question fills. */
  readonly parameter: Parameter | undefined;
  /** How much worse this fit is than the best one, which has 0. */
  readonly distance: number;
}

export interface Expectation {
  readonly usage: Usage;
  readonly parameter: Parameter;
  /** False for a keyword that the signature lists elsewhere, but that CMake takes here too. */
  readonly inOrder: boolean;
}

/** The plausible signatures in their own order, each with its best reading of `words[index]`. */
export function fit(usages: readonly Usage[], words: readonly Word[], index: number): Fit[] {
  const readings = read(usages, words, index);
  const least = leastCost(readings);
  return usages.flatMap((usage) => {
    const own = readings.filter((reading) => reading.usage === usage);
    const cost = leastCost(own);
    const best = own.find((reading) => reading.cost === cost);
    return best && cost - least <= COSTS.overflow ? [{ usage, parameter: best.marked, distance: cost - least }] : [];
  });
}

/** What may come after these words. */
export function expectations(usages: readonly Usage[], words: readonly Word[]): Expectation[] {
  const readings = read(usages, words, -1);
  const least = leastCost(readings);
  return readings
    .filter(({ cost }) => cost === least)
    .flatMap(({ usage, at }) => {
      const next = [...at.next];
      const open =
        at !== usage.start && (at.final || next.some(({ free, repeats, isKeyword }) => (isKeyword ? free : repeats)));
      const unused = unusedKeywords(usage, words);
      const inOrder = next.filter((parameter) => !parameter.free || unused.includes(parameter));
      const elsewhere = open ? unused.filter((parameter) => !at.next.has(parameter)) : [];
      return [...inOrder, ...elsewhere].map((parameter) => ({ usage, parameter, inOrder: at.next.has(parameter) }));
    });
}

const COSTS = {
  keyword: 0,
  keywordBegun: 1,
  keywordOutOfOrder: 1,
  value: 2,
  /** A computed word that is empty, or is a keyword. */
  vanished: 3,
  /** One value more than the signature has room for. */
  overflow: 4,
  keywordAsValue: 5,
  subcommandSkipped: 6,
  stray: 10,
};
/** Readings that fall further behind are dropped, which keeps a call with thousands of arguments quick. */
const BEAM = 12;

interface Reading {
  readonly usage: Usage;
  readonly at: Parameter;
  readonly cost: number;
  readonly marked: Parameter | undefined;
}

interface Move {
  readonly to: Parameter;
  readonly cost: number;
  readonly fills: boolean;
}

function read(usages: readonly Usage[], words: readonly Word[], index: number): Reading[] {
  let readings = usages.map((usage): Reading => ({ usage, at: usage.start, cost: 0, marked: undefined }));
  words.forEach((word, position) => {
    const reached = new Map<Parameter, Reading>();
    for (const { usage, at, cost, marked } of readings) {
      for (const move of movesFrom(usage, at, word)) {
        if (cost + move.cost >= (reached.get(move.to)?.cost ?? Infinity)) continue;
        const filled = move.fills ? move.to : undefined;
        reached.set(move.to, {
          usage,
          at: move.to,
          cost: cost + move.cost,
          marked: position === index ? filled : marked,
        });
      }
    }
    const limit = leastCost([...reached.values()]) + BEAM;
    readings = [...reached.values()].filter(({ cost }) => cost <= limit);
    readings.sort((a, b) => a.at.span.start - b.at.span.start);
  });
  return readings;
}

function movesFrom(usage: Usage, at: Parameter, word: Word): Move[] {
  const own = word.kind === 'computed' ? undefined : usage.keywords.get(word.text);
  const moves: Move[] = [];
  for (const to of at.next) {
    const cost = to.isKeyword ? keywordCost(to, word) : valueCost(to, word, own !== undefined);
    if (cost !== undefined) moves.push({ to, cost, fills: true });
  }
  const cost = at === usage.start ? COSTS.subcommandSkipped : COSTS.keywordOutOfOrder;
  for (const to of own ?? []) if (to.free) moves.push({ to, cost, fills: true });
  const overflows = at !== usage.start && !at.isKeyword;
  const stay = word.kind === 'computed' ? COSTS.vanished : overflows ? COSTS.overflow + (own ? 2 : 0) : COSTS.stray;
  return [...moves, { to: at, cost: stay, fills: overflows && at.text.endsWith('s>') }];
}

function keywordCost({ text }: Parameter, word: Word): number | undefined {
  if (word.kind === 'computed') return COSTS.vanished;
  if (word.text === text) return COSTS.keyword;
  if (word.kind !== 'partial' || !text.startsWith(word.text)) return undefined;
  return word.text === '' ? COSTS.value : COSTS.keywordBegun;
}

function valueCost({ text }: Parameter, word: Word, isKeyword: boolean): number | undefined {
  const namespace = /^(ENV|CACHE)\{/.exec(text)?.[0];
  if (namespace === undefined) return isKeyword ? COSTS.keywordAsValue : COSTS.value;
  if (word.text.startsWith(namespace)) return COSTS.keyword;
  return word.text === '' && word.kind === 'partial' ? COSTS.value : undefined;
}

function unusedKeywords({ parameters, keywords }: Usage, words: readonly Word[]): Parameter[] {
  const used = words.flatMap(({ text }) => keywords.get(text) ?? []);
  const isUsed = (parameter: Parameter): boolean =>
    used.some((other) => other === parameter || (other.span.start === parameter.span.start && !other.repeats));
  return parameters.filter((parameter) => parameter.free && (parameter.repeats || !isUsed(parameter)));
}

function leastCost(readings: readonly Reading[]): number {
  return readings.reduce((least, { cost }) => Math.min(least, cost), Infinity);
}
