import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Command, ListFile, Span } from '../../syntax/tree.ts';
import type { Topic } from '../documentation/documentation.ts';

export interface Completion {
  readonly label: string;
  readonly kind:
    | 'command'
    | 'block'
    | 'keyword'
    | 'variable'
    | 'target'
    | 'property'
    | 'module'
    | 'policy'
    | 'expression'
    | 'directory'
    | 'file';
  /** Completions of a lower rank come first. Those of one rank keep their order. */
  readonly rank: number;
  /** One line beside the label, such as a variable's value. */
  readonly detail?: string;
  /** What is typed in place of the label. `snippet` is in the syntax of LSP, for the clients that know it. */
  readonly insertion?: { readonly text: string; readonly snippet?: string };
  /** An edit before the word that goes with the completion: a line that it needs, or other indentation. */
  readonly sideEdit?: Span & { readonly text: string };
  /** What to pass to `documentationOf` when the user selects the completion. */
  readonly topic?: Topic;
}

export const RANKS = { expected: 0, project: 1, likely: 2, cmake: 3, remote: 4, unloaded: 5 } as const;

/** Where a completion is asked for. */
export interface Cursor {
  readonly snapshot: Snapshot;
  readonly file: ListFile;
  readonly offset: number;
}

export interface ArgumentCursor extends Cursor {
  readonly command: Command;
}

/** Whether the typed characters all come in the name, in order and in any case. Editors narrow it down from there. */
export function matches(name: string, typed: string): boolean {
  const lower = name.toLowerCase();
  let from = 0;
  for (const character of typed.toLowerCase()) {
    from = lower.indexOf(character, from) + 1;
    if (from === 0) return false;
  }
  return true;
}

export function beginsWith(name: string, typed: string): boolean {
  return name.toLowerCase().startsWith(typed.toLowerCase());
}

/** A leading underscore marks a name as internal. */
export function isHidden(name: string, typed: string): boolean {
  return name.startsWith('_') && !typed.startsWith('_');
}
