import type { Source } from '../syntax/tree.ts';
import type { Edit, Finding } from './finding.ts';

export interface Fixed {
  /** The whole new text of each file that changed, by path. Line ends are kept. */
  readonly texts: ReadonlyMap<string, string>;
  readonly fixed: readonly Finding[];
}

/** Applies each finding's safe fix, unless it touches an earlier one: analysing again brings that one back. */
export function applyFixes(findings: readonly Finding[]): Fixed {
  const accepted = new Map<Source, Edit[]>();
  const fixed: Finding[] = [];
  for (const finding of findings) {
    const fix = finding.fixes.find(({ safe }) => safe);
    if (!fix || fix.edits.some((edit) => accepted.get(edit.source)?.some((other) => touch(edit, other)))) continue;
    for (const edit of fix.edits) if (!accepted.get(edit.source)?.push(edit)) accepted.set(edit.source, [edit]);
    fixed.push(finding);
  }
  return { texts: new Map([...accepted].map(([{ path, text }, edits]) => [path, applyEdits(text, edits)])), fixed };
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, done] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

function touch(a: Edit, b: Edit): boolean {
  return a.start <= b.end && b.start <= a.end;
}
