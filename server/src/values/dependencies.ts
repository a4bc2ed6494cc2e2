/** What conditions depend on, for where their formulas would be too long to read. */
import type { Condition } from './condition.ts';

export interface Dependencies {
  /** The project's variables and tests first, then unknowns as `‹origin›`. */
  readonly names: readonly string[];
  /** False if the conditions were too large to go through, so that there may be more names. */
  readonly isComplete: boolean;
}

/** A string among the `roots` is the origin of an unknown. The search is breadth first, and ends after `limit` nodes. */
export function dependenciesOf(roots: readonly (Condition | string)[], limit = MAX_NODES): Dependencies {
  const names = new Set<string>();
  const pending = new Set(roots);
  let [visited, isComplete] = [0, true];
  const note = (text: string): void => {
    const [, list, more] = DESCRIPTION.exec(text) ?? [];
    if (more) isComplete = false;
    for (const name of list?.split(/, | and /) ?? [subjectOf(text)])
      if (name && name !== NOTHING_NAMED) names.add(name);
  };
  for (const node of pending) {
    if (++visited > limit) {
      isComplete = false;
      break;
    }
    if (typeof node === 'boolean') continue;
    if (typeof node === 'string') note(`‹${node}›`);
    else if (node.label !== undefined) note(node.label);
    else if (node.kind === 'not') pending.add(node.operand);
    else for (const part of (node.kind === 'atom' ? node.basis : node.operands) ?? []) pending.add(part);
  }
  const isUnknown = (name: string): number => Number(name.startsWith('‹'));
  return { names: [...names].sort((a, b) => isUnknown(a) - isUnknown(b)), isComplete };
}

/** For example `depends on USE_SSL, HAVE_ZLIB and 3 more`. */
export function describeDependencies(roots: readonly (Condition | string)[], limit?: number): string {
  const { names, isComplete } = dependenciesOf(roots, limit);
  const bare = names.map((name) => name.replace(/^‹|›$/g, ''));
  if (bare.length === 0) return `depends on ${NOTHING_NAMED}`;
  const fitsWhole = isComplete && bare.length <= MAX_NAMED + 1 && bare.join(', ').length <= MAX_NAMES_WIDTH;
  const named = fitsWhole
    ? bare
    : bare.slice(0, bare.slice(0, MAX_NAMED).join(', ').length > MAX_NAMES_WIDTH ? 1 : MAX_NAMED);
  const rest = bare.length - named.length;
  const parts = [...named, ...(!isComplete ? ['more'] : rest > 0 ? [`${rest} more`] : [])];
  return `depends on ${parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts[0]}`;
}

/** A condition that a long loop has built can lead back through every one of its iterations. */
const MAX_NODES = 2000;
const NOTHING_NAMED = 'unknown values';
const MAX_NAMED = 2;
const MAX_NAMES_WIDTH = 50;

/** A value that has become too large is an unknown whose origin is such a description. */
const DESCRIPTION = /‹depends on ([^›]*?)( and (?:\d+ )?more)?›/;

/** What a test is about: `X` for `NOT X STREQUAL "a"`, `TARGET z`, or `‹find_path(Z)›` for a test of that unknown. */
function subjectOf(label: string): string {
  const test = label.replace(/^(?:NOT |DEFINED )+/, '');
  const unknown = /‹[^›]*›/.exec(test);
  if (unknown) return unknown[0].replace(/^‹may be \w+ by /, '‹');
  if (/^[^"]* (?:is|are|has|runs) /.test(test)) return `whether ${test}`;
  const [, left, right] = /^(.+?) (?:\w*(?:EQUAL|LESS|GREATER)|MATCHES|IN_LIST|IS_NEWER_THAN) (.+)$/.exec(test) ?? [];
  const operand = left === undefined ? test : /^"[^$]*"$/.test(left) ? right : left;
  return operand.replace(/^"(.*)"$/, '$1').replace(/^x?\$\{([\w.+-]+)\}x?$/, '$1');
}
