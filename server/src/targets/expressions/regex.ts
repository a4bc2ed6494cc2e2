/** Regular expressions, as the generator expressions for strings and lists use them. */
import type { Match } from '../../text/regex-matcher.ts';
import { compileRegex, newAllowance } from '../../text/regex.ts';
import { fromByteString, toByteString } from '../../values/bytes.ts';
import type { Invocation } from './invocation.ts';

export function firstMatch(call: Invocation, pattern: string, subject: string): string | undefined {
  const match = search(call, pattern)(toByteString(subject), 0);
  return match && fromByteString(match.groups[0] ?? '');
}

export function allMatches(call: Invocation, pattern: string, subject: string): string[] {
  return matchesIn(call, pattern, toByteString(subject)).map(({ groups }) => fromByteString(groups[0] ?? ''));
}

/** In the replacement, `\1` stands for a group. */
export function replaceMatches(call: Invocation, pattern: string, replacement: string, subject: string): string {
  const bytes = toByteString(subject);
  let [result, end] = ['', 0];
  for (const { start, groups } of matchesIn(call, pattern, bytes)) {
    const expanded = toByteString(replacement).replace(/\\(.?)/gs, (_, escaped: string) => {
      const text = /\d/.test(escaped) ? groups[Number(escaped)] : { n: '\n', '\\': '\\' }[escaped];
      return text ?? call.undecidable(`$<${call.name}>`);
    });
    result += bytes.slice(end, start) + expanded;
    end = start + (groups[0] ?? '').length;
  }
  return fromByteString(result + bytes.slice(end));
}

/** What follows an empty match, or a match of a pattern with `^`, differs between versions of CMake. */
function matchesIn(call: Invocation, pattern: string, bytes: string): Match[] {
  const find = search(call, pattern);
  const matches: Match[] = [];
  for (let match = find(bytes, 0); match;) {
    const end = match.start + (match.groups[0] ?? '').length;
    const wouldRepeat = /(?<![[\\])\^/.test(pattern) && find(bytes.slice(end), 0)?.start === 0;
    if (end === match.start || wouldRepeat) call.undecidable(`$<${call.name}>`);
    matches.push(match);
    match = find(bytes, end);
  }
  return matches;
}

function search(call: Invocation, pattern: string): (bytes: string, from: number) => Match | undefined {
  const regex = compileRegex(pattern);
  if (typeof regex === 'string') call.fail(`The regular expression "${pattern}" ${regex}.`);
  const allowance = newAllowance();
  return (bytes, from) => {
    const match = regex.find(bytes, from, allowance);
    return allowance.steps < 0 ? call.undecidable('too large to analyse') : match;
  };
}
