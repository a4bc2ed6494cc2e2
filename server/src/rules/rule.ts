import type { Severity } from '../project/configuration/settings.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import type { ListFile } from '../syntax/tree.ts';
import type { Fix, Place, Related } from './finding.ts';

export interface Rule {
  readonly code: string;
  /** The default severity, which the `rules` setting can change. */
  readonly severity: Severity;
  /** One sentence, for SARIF and the table in the docs. */
  readonly summary: string;
  /** What is wrong in one of the project's files. Of several reports at one place, the first is kept. */
  check(file: ListFile, snapshot: Snapshot): Iterable<Report>;
}

export interface Report {
  readonly place: Place;
  /** Tells apart reports that share a place and are all to be kept. */
  readonly subject?: string;
  readonly message: string;
  /** Replaces the rule's default severity, for a case that is milder than usual. */
  readonly severity?: Severity;
  readonly related?: readonly (Related | undefined)[];
  readonly fixes?: readonly (Fix | undefined)[];
}
