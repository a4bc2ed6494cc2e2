import { fromByteString, toByteString } from '../../values/bytes.ts';
import { type Value, choice, isDefined, maybeUnset } from '../../values/value.ts';
import type { Call } from '../call.ts';
import type { Allowance, Match } from '../text/regex-matcher.ts';
import { type Regex, beforeNul, compileRegex } from '../text/regex.ts';

/** As if(MATCHES): clears CMAKE_MATCH_*, and fills them if the pattern is found. */
export function matchAndStore(call: Call, pattern: string, subject: string): boolean {
  clearMatches(call);
  const match = new Search(call, pattern).first(subject);
  if (match) storeMatch(call, match);
  return match !== undefined;
}

/** After a search in an unknown text, or for an unknown pattern. */
export function forgetMatches(call: Call, pattern?: string): void {
  clearMatches(call);
  const regex = pattern === undefined ? undefined : compileRegex(pattern);
  const groups = typeof regex === 'object' ? regex.groups : Infinity;
  const doubt = (name: string, shape: 'any' | 'scalar'): void => {
    const text = call.unknown(shape);
    call.set(name, typeof call.peek(name) === 'string' ? text : maybeUnset(text));
  };
  for (const name of MATCH_VARIABLES.slice(0, groups + 1)) doubt(name, 'any');
  doubt(MATCH_COUNT, 'scalar');
}

/** Only what is not empty is cleared, so a variable that was never set stays unset. */
export function clearMatches(call: Call): void {
  const count = call.peek(MATCH_COUNT);
  if (count === null) return;
  const last = typeof count === 'string' ? parseInt(count) || 0 : Infinity;
  for (let group = 0; group <= last && group < MATCH_VARIABLES.length; group++) {
    const old = call.peek(MATCH_VARIABLES[group]);
    if (old !== null && old !== '') call.set(MATCH_VARIABLES[group], replacedIfSet(old, ''));
  }
  if (count !== '0') call.set(MATCH_COUNT, replacedIfSet(count, '0'));
}

/** CMAKE_MATCH_COUNT is the last group that is not empty, and is itself empty after an empty match. */
export function storeMatch(call: Call, { groups }: Match): void {
  let count = '';
  for (let group = 0; group < groups.length && group < MATCH_VARIABLES.length; group++) {
    const text = groups[group];
    if (!text) continue;
    call.set(MATCH_VARIABLES[group], fromByteString(text));
    count = String(group);
  }
  call.set(MATCH_COUNT, count);
}

/** One command's searches for one pattern. A bad pattern fails the call, and too much backtracking ends it. */
export class Search {
  readonly regex: Regex;
  private readonly allowance: Allowance = { steps: MAX_SEARCH_STEPS };

  constructor(
    private readonly call: Call,
    private readonly pattern: string,
    argument?: number,
  ) {
    const regex = compileRegex(pattern);
    this.regex = typeof regex === 'string' ? call.fail(`The regular expression "${pattern}" ${regex}.`, argument) : regex;
  }

  /** The match is in bytes. */
  first(subject: string): Match | undefined {
    const { steps } = this.allowance;
    return this.paid(steps, this.regex.find(beforeNul(toByteString(subject)), 0, this.allowance));
  }

  /** Visits each match in a byte string in turn. Unless CMP0186 is NEW, `^` matches wherever a search resumes. */
  each(bytes: string, visit: (match: Match) => void): void {
    const { call, regex, allowance } = this;
    const subject = beforeNul(bytes);
    const reanchors = this.pattern.includes('^') && !call.policy(186);
    for (let from = 0, wasEmpty = false; ; ) {
      const { steps } = allowance;
      const skipped = reanchors ? from : 0;
      const rest = subject.slice(skipped);
      const found: Match | undefined = this.paid(
        steps,
        wasEmpty ? regex.findAfterEmpty(rest, from - skipped, allowance) : regex.find(rest, from - skipped, allowance),
      );
      if (!found) return;
      const start = found.start + skipped;
      from = start + (found.groups[0] as string).length;
      wasEmpty = from === start;
      if (wasEmpty && !call.atLeast('4.1')) {
        call.fail(`The regular expression "${this.pattern}" matches an empty text, which needs CMake 4.1.`);
      }
      visit(skipped === 0 ? found : { start, groups: found.groups });
      if (start === subject.length) return;
    }
  }

  private paid(stepsBefore: number, match: Match | undefined): Match | undefined {
    this.allowance.steps -= STEPS_PER_SEARCH;
    this.call.spend(Math.floor((stepsBefore - this.allowance.steps) / STEPS_PER_MICROSECOND));
    if (this.allowance.steps < 0) this.call.limit(`The regular expression "${this.pattern}" takes too long to match.`);
    return match;
  }
}

/** About half a second of backtracking, and enough to scan the largest value. */
const MAX_SEARCH_STEPS = 50_000_000;
const STEPS_PER_MICROSECOND = 100;
const STEPS_PER_SEARCH = 20;

const MATCH_COUNT = 'CMAKE_MATCH_COUNT';
const MATCH_VARIABLES = Array.from({ length: 10 }, (_, group) => `CMAKE_MATCH_${group}`);

function replacedIfSet(old: Value, text: string): Value {
  return typeof old === 'string' ? text : choice(isDefined(old), text, null);
}
