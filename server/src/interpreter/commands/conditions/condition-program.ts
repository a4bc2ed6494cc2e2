/**
 * The order in which CMake evaluates an if(). It has no grammar for that: it reduces a list of words, one kind of
 * operator at a time, so the order follows from which words are keywords alone.
 */

/** Evaluates some words, and puts the outcome in place of the word at `into`. */
export interface Reduction {
  readonly operator: string;
  readonly into: number;
  /** The words that it spans, the operator included. */
  readonly words: readonly number[];
}

export interface Program {
  readonly reductions: readonly Reduction[];
  /** The word that is left. Undefined if there were none. */
  readonly result: number | undefined;
}

export interface Operators {
  readonly unary: { has(word: string): boolean };
  readonly binary: { has(word: string): boolean };
}

/** The pseudo-operators for a group in parentheses, and for what is false without being evaluated. */
export const GROUP = '(';
export const NOTHING = '';

export const MAX_PARENTHESES = 200;

/** `keywords` has the empty text for a word that cannot be one. A text says why there is no program. */
export function compileCondition(
  keywords: readonly string[],
  operators: Operators,
): Program | 'malformed' | 'too deep' {
  const spelled = [...keywords];
  const reductions: Reduction[] = [];
  const reduce = (words: number[], at: number, count: number, operator: string): void => {
    const into = words[at];
    reductions.push({ operator, into, words: words.splice(at, count, into) });
    spelled[into] = '';
  };
  const passes: ((words: number[], at: number) => void)[] = [
    (words, at) => operators.unary.has(spelled[words[at]]) && reduce(words, at, 2, spelled[words[at]]),
    (words, at) => {
      // Its left side was an empty variable without quotes.
      if (spelled[words[at]] === 'MATCHES') return reduce(words, at, 2, NOTHING);
      const operator = spelled[words[at + 1]];
      if (at + 2 < words.length && operators.binary.has(operator)) reduce(words, at, 3, operator);
    },
    (words, at) => spelled[words[at]] === 'NOT' && reduce(words, at, 2, 'NOT'),
    (words, at) => {
      const operator = spelled[words[at + 1]];
      if (at + 2 < words.length && (operator === 'AND' || operator === 'OR')) reduce(words, at, 3, operator);
    },
  ];
  const reduceAll = (words: number[]): boolean => {
    for (const pass of passes) {
      for (let before = Infinity; words.length < before;) {
        before = words.length;
        for (let at = 0; at + 1 < words.length; at++) pass(words, at);
      }
    }
    return words.length <= 1;
  };

  const groups: number[][] = [[]];
  for (let index = 0; index < spelled.length; index++) {
    if (spelled[index] === ')' && groups.length > 1) {
      const inner = groups.pop()!;
      if (!reduceAll(inner)) return 'malformed';
      const into = groups.at(-1)!.at(-1)!;
      reductions.push({ operator: inner.length > 0 ? GROUP : NOTHING, into, words: inner });
      spelled[into] = '';
      continue;
    }
    groups.at(-1)!.push(index);
    if (spelled[index] === '(' && groups.push([]) > MAX_PARENTHESES) return 'too deep';
  }
  return groups.length === 1 && reduceAll(groups[0]) ? { reductions, result: groups[0][0] } : 'malformed';
}
