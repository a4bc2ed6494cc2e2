import { blocksIn, clausesOf, statementSpan } from '../../queries/structure.ts';
import { beginsLine } from '../../syntax/source.ts';
import type { ListFile } from '../../syntax/tree.ts';

/** Lines count from 0, and `last` is the last one that is hidden. */
export interface Fold {
  readonly first: number;
  readonly last: number;
  readonly kind?: 'comment' | 'region';
}

/** Blocks and their branches, commands of several lines, runs of comments, and `#region` to `#endregion`. */
export function foldsIn(file: ListFile): Fold[] {
  const lineAt = (offset: number): number => file.source.positionAt(offset).line;
  const clauses = blocksIn(file.body).flatMap((block) =>
    clausesOf(block).map(({ command }, index, all) => {
      const next = all.at(index + 1)?.command ?? block.end;
      return { first: lineAt(command.start), last: next ? lineAt(next.start) - 1 : lineAt(statementSpan(block).end) };
    }),
  );
  const taken = new Set(clauses.map(({ first }) => first));
  const commands = file.commands.flatMap(({ start, length }) => {
    const first = lineAt(start);
    const closesAlone = beginsLine(file.source.text, start + length - 1);
    return taken.has(first) ? [] : [{ first, last: lineAt(start + length) - Number(closesAlone) }];
  });
  return [...clauses, ...commands, ...commentFolds(file, lineAt)]
    .filter(({ first, last }) => last > first)
    .sort((a, b) => a.first - b.first);
}

function commentFolds({ source: { text }, comments }: ListFile, lineAt: (offset: number) => number): Fold[] {
  const folds: Fold[] = [];
  const regions: number[] = [];
  let run: { first: number; last: number; kind: 'comment' } | undefined;
  for (const { start, end } of comments) {
    if (!beginsLine(text, start)) continue;
    const [first, last] = [lineAt(start), lineAt(end)];
    const marker = /^#\s*(end)?region\b/.exec(text.slice(start, end));
    if (marker) {
      run = undefined;
      if (!marker[1]) regions.push(first);
      else if (regions.length > 0) folds.push({ first: regions.pop()!, last, kind: 'region' });
    } else if (run?.last === first - 1) {
      run.last = last;
    } else {
      folds.push((run = { first, last, kind: 'comment' }));
    }
  }
  return folds;
}
