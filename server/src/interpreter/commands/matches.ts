import type { Match } from '../../text/regex-matcher.ts';
import { type Regex, beforeNul, compileRegex, newAllowance } from '../../text/regex.ts';
import { fromByteString, toByteString } from '../../values/bytes.ts';
import { type Value, choice, isDefined, maybeUnset } from '../../values/value.ts';
import type { Call } from '../machine/call.ts';
import { MATCH_COUNT, MATCH_GROUPS } from '../state/variables.ts';
import { requireVersion } from './checks.ts';

/** As if(MATCHES): clears CMAKE_MATCH_*, and fills them if the pattern is found. */
export function matchAndStore(call: Call, pattern: string, subject: string): boolean {
  const search = new Search(call, pattern);
  const match = search.note(toByteString(subject));
  search.store();
  return match !== undefined;
}

/** Makes CMAKE_MATCH_* unknown, after a search in an unknown text or for an unknown pattern. */
export function forgetMatches(call: Call, pattern?: string): void {
  const regex = pattern === undefined ? undefined : compileRegex(pattern);
  const groups = Math.min(typeof regex === 'object' ? regex.groups : Infinity, MATCH_GROUPS - 1);
  clearGroups(call, (2 << groups) - 1);
  const doubt = (part: number, shape: 'any' | 'scalar'): void => {
    const text = call.unknown(shape);
    call.setMatch(part, typeof call.match(part) === 'string' ? text : maybeUnset(text));
  };
  for (let group = 0; group <= groups; group++) doubt(group, 'any');
  doubt(MATCH_COUNT, 'scalar');
}

function clearMatches(call: Call): void {
  const count = clearGroups(call, 0);
  if (count !== null && count !== '0') call.setMatch(MATCH_COUNT, replacedIfSet(count, '0'));
}

export function storeEmptyMatch(call: Call): void {
  clearGroups(call, 0);
  call.setMatch(MATCH_COUNT, '');
}

/** One command's searches for one pattern. A bad pattern fails the call, and too much backtracking ends it. */
export class Search {
  readonly regex: Regex;
  private allowance = newAllowance();
  private latest: Match | undefined = undefined;
  private reanchors: boolean | undefined = undefined;
  /** A bit for each group that has held some text in a noted match. */
  private filled = 0;

  constructor(
    private readonly call: Call,
    private readonly pattern: string,
    argument?: number,
  ) {
    const regex = compileRegex(pattern);
    this.regex =
      typeof regex === 'string' ? call.fail(`The regular expression "${pattern}" ${regex}.`, argument) : regex;
    if (this.regex.groups > 9) requireVersion(call, '3.26', 'A regular expression with more than 9 groups');
  }

  /** Resets the search for another execution of the command. */
  restart(): void {
    this.allowance = newAllowance();
    this.latest = this.reanchors = undefined;
    this.filled = 0;
  }

  get hasMatched(): boolean {
    return this.latest !== undefined;
  }

  finds(text: string): boolean {
    return this.first(toByteString(text)) !== undefined;
  }

  /** The first match in a byte string, which is noted for `store`. */
  note(bytes: string): Match | undefined {
    const match = this.first(bytes);
    return match && this.noted(match);
  }

  /**
   * Leaves CMAKE_MATCH_* as if each noted match had been stored in turn. CMAKE_MATCH_COUNT is the last group that is
   * not empty, and is itself empty after an empty match.
   */
  store(): void {
    const { call, latest } = this;
    if (!latest) return clearMatches(call);
    clearGroups(call, this.filled);
    let count = '';
    for (let group = 0; this.filled >> group > 0; group++) {
      const text = latest.groups[group] ?? '';
      if (this.filled & (1 << group)) call.setMatch(group, fromByteString(text));
      if (text !== '') count = String(group);
    }
    call.setMatch(MATCH_COUNT, count);
  }

  /** Notes and visits each match in a byte string. Before CMP0186, `^` matches wherever a search resumes. */
  each(bytes: string, visit: (match: Match) => void): void {
    const { call, regex, allowance } = this;
    const subject = beforeNul(bytes);
    const reanchors = (this.reanchors ??= this.pattern.includes('^') && !call.policy(186));
    for (let from = 0, wasEmpty = false; ;) {
      const { steps } = allowance;
      const skipped = reanchors ? from : 0;
      const rest = subject.slice(skipped);
      const found: Match | undefined = this.charged(
        steps,
        wasEmpty ? regex.findAfterEmpty(rest, from - skipped, allowance) : regex.find(rest, from - skipped, allowance),
      );
      if (!found) return;
      const start = found.start + skipped;
      from = start + (found.groups[0] as string).length;
      wasEmpty = from === start;
      if (wasEmpty) requireVersion(call, '4.1', 'A regular expression that matches an empty text');
      visit(this.noted(skipped === 0 ? found : { start, groups: found.groups }));
      if (start === subject.length || (regex.isAnchored && !reanchors && !wasEmpty)) return;
    }
  }

  private first(bytes: string): Match | undefined {
    const { steps } = this.allowance;
    return this.charged(steps, this.regex.find(beforeNul(bytes), 0, this.allowance));
  }

  private noted(match: Match): Match {
    const groups = Math.min(match.groups.length, MATCH_GROUPS);
    for (let group = 0; group < groups; group++) if (match.groups[group]) this.filled |= 1 << group;
    return (this.latest = match);
  }

  private charged(stepsBefore: number, match: Match | undefined): Match | undefined {
    this.allowance.steps -= STEPS_PER_SEARCH;
    const steps = stepsBefore - this.allowance.steps;
    if (steps >= STEPS_PER_MICROSECOND) this.call.spend(Math.floor(steps / STEPS_PER_MICROSECOND));
    if (this.allowance.steps < 0) this.call.limit(`The regular expression "${this.pattern}" takes too long to match.`);
    return match;
  }
}

const STEPS_PER_MICROSECOND = 100;
const STEPS_PER_SEARCH = 20;

/** Empties CMAKE_MATCH_<n>, except those with a bit in `spared`, and returns the old count. Unset ones stay unset. */
function clearGroups(call: Call, spared: number): Value {
  const count = call.match(MATCH_COUNT);
  const last = count === null ? -1 : typeof count === 'string' ? parseInt(count) || 0 : Infinity;
  for (let group = 0; group <= last && group < MATCH_GROUPS; group++) {
    const old = spared & (1 << group) ? null : call.match(group);
    if (old !== null && old !== '') call.setMatch(group, replacedIfSet(old, ''));
  }
  return count;
}

function replacedIfSet(old: Value, text: string): Value {
  return typeof old === 'string' ? text : choice(isDefined(old), text, null);
}
