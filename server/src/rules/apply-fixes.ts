import { countLeading } from '../syntax/source.ts';
import type { Source } from '../syntax/tree.ts';
import type { Edit, Finding } from './finding.ts';

export interface Fixed {
  /** The whole new text of each file that changed, by path. Line ends are kept. */
  readonly texts: ReadonlyMap<string, string>;
  readonly fixed: readonly Finding[];
}

/** Applies each finding's safe fix, unless it touches an earlier one: analysing again brings that one back. */
export function applyFixes(findings: readonly Finding[]): Fixed {
  const { bySource, fixed } = chooseFixes(findings);
  return { texts: new Map([...bySource].map(([{ path, text }, edits]) => [path, applyEdits(text, edits)])), fixed };
}

/** The edits that `applyFixes` makes. */
export function safeEdits(findings: readonly Finding[]): Edit[] {
  return [...chooseFixes(findings).bySource.values()].flat();
}

/** Applies edits that do not overlap to a text. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, done] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

function chooseFixes(findings: readonly Finding[]): { bySource: Map<Source, Edit[]>; fixed: Finding[] } {
  /** Each file's edits are kept in order. */
  const bySource = new Map<Source, Edit[]>();
  const fixed: Finding[] = [];
  const slotOf = (edit: Edit): number => countLeading(bySource.get(edit.source) ?? [], ({ end }) => end < edit.start);
  const isTaken = (edit: Edit): boolean => (bySource.get(edit.source)?.[slotOf(edit)]?.start ?? Infinity) <= edit.end;
  for (const finding of findings) {
    const fix = finding.fixes.find(({ safe }) => safe);
    if (!fix || fix.edits.some(isTaken)) continue;
    for (const edit of fix.edits) {
      if (!bySource.has(edit.source)) bySource.set(edit.source, []);
      bySource.get(edit.source)!.splice(slotOf(edit), 0, edit);
    }
    fixed.push(finding);
  }
  return { bySource, fixed };
}
