import { posix } from 'node:path';
import type { Role } from '../../reference/roles.ts';
import { parseTemplate } from '../../syntax/template.ts';
import type { Namespace } from '../../syntax/tree.ts';
import { collapse } from '../../text/paths.ts';
import { type ArgumentCursor, type Completion, RANKS, matches } from './item.ts';
import { type Scope, scopeAt } from './variables.ts';

/** The entries of a folder, which is given as written: relative, or with references in it. */
export function pathCompletions(
  cursor: ArgumentCursor,
  written: string,
  typed: string,
  roles: ReadonlySet<Role>,
): Completion[] {
  // Where no path is called for, a lone slash begins a compiler flag such as /W4.
  if (written === '/' && !roles.has('file') && !roles.has('directory')) return [];
  const { host } = cursor.snapshot;
  const folder = resolveFolder(cursor, written);
  if (folder === undefined) return [];
  const wantsFile = (name: string): boolean =>
    roles.has('module') ? name.endsWith('.cmake') : roles.has('file') || !roles.has('directory');
  const rank = roles.has('value') || roles.has('module') ? RANKS.remote : RANKS.project;
  return entriesOf(cursor, folder)
    .filter((name) => matches(name, typed) && (!name.startsWith('.') || typed.startsWith('.')))
    .slice(0, MAX_ENTRIES)
    .flatMap((label): Completion[] => {
      const kind = host.kind(posix.join(folder, label)) === 'directory' ? 'directory' : 'file';
      const insertion = { text: label.replace(/[\s"#$();\\]/g, '\\$&') };
      return kind === 'directory' || wantsFile(label) ? [{ label, kind, rank, insertion }] : [];
    });
}

/** The names in a folder, or none if it cannot be read. */
export function entriesOf({ snapshot }: ArgumentCursor, folder: string): readonly string[] {
  const entries = snapshot.host.entries(folder);
  return entries && !('unreadable' in entries) ? entries : [];
}

/** The most entries of a folder that are offered, since each costs a look at the disk. */
const MAX_ENTRIES = 1000;

function resolveFolder(cursor: ArgumentCursor, written: string): string | undefined {
  const { path } = cursor.file.source;
  const { template } = parseTemplate(written);
  // An included file's paths are relative to the directory that includes it.
  const needsScope = typeof template !== 'string' || !path.endsWith('/CMakeLists.txt');
  const scope = needsScope ? scopeAt(cursor) : undefined;
  const parts = typeof template === 'string' ? [template] : template;
  const texts = parts.map((part) => (typeof part === 'string' ? part : textOf(scope, part.name, part.namespace)));
  if (texts.includes(undefined)) return undefined;
  const folder = texts.join('');
  const base = textOf(scope, 'CMAKE_CURRENT_SOURCE_DIR', 'variable') ?? posix.dirname(path);
  return collapse(folder, base);
}

function textOf(scope: Scope | undefined, name: unknown, namespace: Namespace): string | undefined {
  const value = typeof name === 'string' ? scope?.variables[namespace].get(name)?.value : undefined;
  return typeof value === 'string' ? value : undefined;
}
