/** The ways to turn a diagnostic off in one place: comments, and the `exclude` setting. */
import picomatch from 'picomatch';
import { shorten } from '../project/files/host-paths.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { memoized } from '../queries/building.ts';
import { type Directive, directivesIn, directivesOn } from '../syntax/directives.ts';
import { commandAt } from '../syntax/locate.ts';
import type { ListFile } from '../syntax/tree.ts';
import { insert, lineBreakAt, linesAbove } from './common/edits.ts';
import type { Fix } from './finding.ts';

export function isExcluded(path: string, snapshot: Snapshot): boolean {
  return snapshot.settings.exclude.length > 0 && matcherOf(snapshot)(shorten(path, snapshot.root));
}

export function isIgnoredInFile(code: string, file: ListFile): boolean {
  return directivesIn(file).some((directive) => covers(directive, 'ignore-file', code));
}

export function isIgnoredAt(code: string, file: ListFile, offset: number): boolean {
  const command = commandAt(file, offset);
  return command !== undefined && directivesOn(file, command).some((directive) => covers(directive, 'ignore', code));
}

export function ignoreFixes(code: string, file: ListFile, offset: number): Fix[] {
  const command = commandAt(file, offset);
  if (!command || code === 'syntax-error') return [];
  const { source } = file;
  const top = /^\uFEFF?(?:#!.*\n)?/.exec(source.text)![0].length;
  return [
    { title: `Ignore ${code} on this line`, edits: [linesAbove(command, [`# cmake-lens: ignore ${code}`])] },
    {
      title: `Ignore ${code} in this file`,
      edits: [insert(source, top, `# cmake-lens: ignore-file ${code}${lineBreakAt(source, top)}`)],
    },
  ];
}

/** Whether the comment applies to the rule. A comment that names no code applies to every rule. */
function covers({ verb, words }: Directive, wanted: string, code: string): boolean {
  return verb === wanted && (words.length === 0 || words.includes(code));
}

/** A glob that matches a folder takes in all below it. */
const matcherOf = memoized(({ settings }: Snapshot) => {
  const globs = settings.exclude.map((glob) => glob.replace(/^\.\/|\/+$/g, '')).filter(Boolean);
  return picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true, nonegate: true },
  );
});
