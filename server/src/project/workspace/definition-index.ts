/** Finds the functions and macros of the workspace by name, without an analysis. */
import type { ListFile } from '../../syntax/tree.ts';
import type { Context } from '../files/context.ts';
import { textOf } from '../files/disk.ts';
import type { FileSystem, Status } from '../files/system.ts';
import { listFilesBelow } from './roots.ts';

/** Enough for a package manager's tree of ports. It bounds the work when someone opens their home folder. */
const MAX_INDEXED_DIRECTORIES = 5000;

/** The list files, in the workspace's folders or among `others`, that may define a command whose lower-case name is wanted. */
export function filesDefining(
  context: Context,
  isWanted: (name: string) => boolean,
  others: readonly string[] = [],
): ListFile[] {
  const { view } = context;
  const saved = [...indexOf(context), ...entriesOf(context, others)].flatMap(({ path, names }) =>
    names.some(isWanted) ? [path] : [],
  );
  return [...new Set([...saved, ...view.buffers.keys()])].flatMap((path) => view.readable(path) ?? []);
}

interface Index {
  readonly diskVersion: number;
  readonly folders: readonly string[];
  readonly files: readonly { readonly path: string; readonly names: readonly string[] }[];
}

const indexes = new WeakMap<Context['disk'], Index>();

function indexOf(context: Context): Index['files'] {
  const { disk, view, access } = context;
  const { folders } = access;
  const known = indexes.get(disk);
  if (known?.diskVersion === disk.version && known.folders === folders) return known.files;
  const paths = folders.flatMap((folder) => listFilesBelow(view, folder, MAX_INDEXED_DIRECTORIES));
  const files = entriesOf(context, paths);
  indexes.set(disk, { diskVersion: disk.version, folders, files });
  return files;
}

function entriesOf({ disk, view }: Context, paths: readonly string[]): Index['files'] {
  return paths.flatMap((path) => {
    const names = view.kind(path) === 'hidden' ? undefined : disk.ask(path, definedNames);
    return Array.isArray(names) && names.length > 0 ? [{ path, names }] : [];
  });
}

/** A search of the text, since parsing thousands of files would take seconds. It may find too much, as in a comment. */
function definedNames(fileSystem: FileSystem, path: string, status: Status): string[] {
  const text = textOf(fileSystem, path, status);
  const headers = typeof text === 'string' ? text.matchAll(/\b(?:function|macro)[ \t]*\(\s*"?([^\s()"]+)/gi) : [];
  return [...headers].map(([, name]) => name.toLowerCase());
}
