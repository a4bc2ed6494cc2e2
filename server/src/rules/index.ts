import type { Snapshot } from '../project/snapshot.ts';
import type { Finding } from './finding.ts';
import type { Rule } from './rule.ts';
import { syntaxError } from './syntax-error.ts';

export { applyFixes } from './apply-fixes.ts';
export type { Edit, Finding, Fix, Place, Related, Severity } from './finding.ts';

export const RULES: readonly Rule[] = [syntaxError];

/** The rule's section, relative to the package's root. */
export function documentationOf(code: string): string {
  return `docs/rules.md#${code}`;
}

export interface Request {
  /** Without it, every file that the run entered. */
  readonly path?: string;
  /** Told of a rule that threw. The other rules still report. */
  readonly onFault: (code: string, error: unknown) => void;
}

/** What the rules find in the project's own files, in order of path and place, with the settings applied. */
export function findings(snapshot: Snapshot, { path, onFault }: Request): Finding[] {
  const found: Finding[] = [];
  for (const own of path === undefined ? [...snapshot.analysis.files().keys()].sort() : [path]) {
    const file = snapshot.isOwn(own) ? snapshot.file(own) : undefined;
    for (const { code, severity, check } of file ? RULES : []) {
      try {
        for (const { place, message } of check(file!, snapshot)) {
          found.push({ ...place, code, severity, message, related: [], fixes: [] });
        }
      } catch (error) {
        onFault(code, error);
      }
    }
  }
  return found;
}
