import type { Snapshot } from '../project/workspace/snapshot.ts';
import { memoized } from '../queries/building.ts';
import { isTemplate } from '../queries/templates.ts';
import { commandAt } from '../syntax/locate.ts';
import type { ListFile } from '../syntax/tree.ts';
import { RULES } from './all.ts';
import { fatalMessage, oldCMakeIn } from './fatal-message.ts';
import type { Finding } from './finding.ts';
import type { Rule } from './rule.ts';
import { ignoreFixes, isExcluded, isIgnoredAt, isIgnoredInFile } from './silence.ts';
import { syntaxError } from './syntax-error.ts';

export { RULES };
export type { Severity } from '../project/configuration/settings.ts';
export { applyFixes, safeEdits } from './apply-fixes.ts';
export type { Edit, Finding, Fix, Place, Related } from './finding.ts';
export { refactorings } from './refactorings.ts';

/** The address of the rule's section in the manual, relative to the package's root. */
export function documentationOf(code: string): string {
  return `docs/rules.md#${code}`;
}

export interface Request {
  /** The file to check. By default, every file that the run entered is checked. */
  readonly path?: string;
  /** Called when a rule throws. The other rules still report. */
  readonly onFault: (code: string, error: unknown) => void;
  /** Called before each rule. It may throw to interrupt the check. */
  readonly poll?: () => void;
}

/** What the rules find in the project's own files, in order of path and place, with the settings applied. */
export function findings(snapshot: Snapshot, request: Request): Finding[] {
  const { path } = request;
  const known = findingsByPath(snapshot);
  return (path === undefined ? [...snapshot.analysis.files().keys()].sort() : [path]).flatMap((own) => {
    if (!known.has(own)) known.set(own, findingsIn(own, snapshot, request));
    return known.get(own)!;
  });
}

/** Findings are cached, because an editor asks for quick fixes again at each move of the cursor. */
const findingsByPath = memoized<Snapshot, Map<string, Finding[]>>(() => new Map());

function findingsIn(path: string, snapshot: Snapshot, { onFault, poll }: Request): Finding[] {
  const file = snapshot.isOwn(path) && !isExcluded(path, snapshot) && snapshot.file(path);
  if (!file) return [];
  const found = rulesFor(file, snapshot).flatMap((rule) => {
    poll?.();
    try {
      return apply(rule, file, snapshot);
    } catch (error) {
      onFault(rule.code, error);
      return [];
    }
  });
  return found.sort((a, b) => a.start - b.start);
}

function rulesFor(file: ListFile, snapshot: Snapshot): readonly Rule[] {
  if (isTemplate(snapshot, file)) return [syntaxError];
  return oldCMakeIn(snapshot) ? [syntaxError, fatalMessage] : RULES;
}

function apply({ code, severity: usual, check }: Rule, file: ListFile, snapshot: Snapshot): Finding[] {
  const chosen = snapshot.settings.rules.get(code);
  if (chosen === 'off' || isIgnoredInFile(code, file)) return [];
  const found = new Map<string, Finding>();
  for (const { place, subject, message, severity = usual, related = [], fixes = [] } of check(file, snapshot)) {
    const key = `${place.start} ${subject}`;
    if (found.has(key) || isIgnoredAt(code, file, place.start)) continue;
    if (code !== 'syntax-error' && commandAt(file, place.start)?.broken) continue;
    found.set(key, {
      ...place,
      code,
      severity: chosen ?? severity,
      message,
      related: related.filter((other) => other !== undefined),
      fixes: [...fixes.filter((fix) => fix !== undefined), ...ignoreFixes(code, file, place.start)],
    });
  }
  return [...found.values()];
}
