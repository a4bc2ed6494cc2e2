import type { Severity } from '../project/configuration/settings.ts';
import type { Source, Span } from '../syntax/tree.ts';

/** `source` has the path, and turns offsets into lines and columns. */
export interface Place extends Span {
  readonly source: Source;
}

/** One diagnostic. Its texts hold users' text as it is: a front end escapes them for its format. */
export interface Finding extends Place {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** The other places involved. */
  readonly related: readonly Related[];
  /** The quick fixes, with the best one first. */
  readonly fixes: readonly Fix[];
}

export interface Related extends Place {
  readonly message: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** Whether the fix keeps the behaviour or plainly restores the intended one, so that `check --fix` applies it. */
  readonly safe?: boolean;
}

export interface Edit extends Place {
  readonly text: string;
}
