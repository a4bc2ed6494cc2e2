/** Paths as CMake's older commands see them. cmake_path() has other rules: see lexical-path.ts. */

export type Platform = 'Linux' | 'macOS' | 'Windows';

/** As if(IS_ABSOLUTE). Without a platform, a path that begins with a drive and a slash counts too. */
export function isAbsolute(path: string, platform?: Platform): boolean {
  if (platform === 'Windows') return path[0] === '/' || path[0] === '\\' || path[1] === ':';
  return path[0] === '/' || path[0] === '~' || (platform === undefined && /^[A-Za-z]:[/\\]/.test(path));
}

/** The absolute path without `.`, `..` and doubled slashes. Links are not looked at, and `~` stays as a root. */
export function collapse(path: string, base: string): string {
  if (path[0] === '/' && !UNTIDY.test(path)) return path;
  const root = rootOf(path);
  if (root === '') {
    if (base === '') return collapse(path, '/');
    return collapse(base.endsWith('/') ? base + path : `${base}/${path}`, '/');
  }
  const names: string[] = [];
  for (const name of path.slice(root.length).split(/[/\\]/)) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return root.replaceAll('\\', '/') + names.join('/');
}

/** As get_filename_component(DIRECTORY). */
export function directoryOf(path: string): string {
  return parentOfTidy(withForwardSlashes(path));
}

/** The parent directory of a path that has single forward slashes and none at its end. */
export function parentOfTidy(tidy: string): string {
  const slash = tidy.lastIndexOf('/');
  const keepsSlash = slash === 0 || (slash === 2 && tidy[1] === ':');
  return tidy.slice(0, keepsSlash ? slash + 1 : Math.max(slash, 0));
}

/** As get_filename_component(NAME). Unlike DIRECTORY, it takes a backslash for a separator only on Windows. */
export function fileNameOf(path: string, platform?: Platform): string {
  return path.slice(Math.max(path.lastIndexOf('/'), platform === 'Windows' ? path.lastIndexOf('\\') : -1) + 1);
}

/** The path with single forward slashes and none at the end. A network path keeps its first two. */
export function withForwardSlashes(path: string): string {
  if (!UNTIDY.test(path)) return path;
  const forward = path.replaceAll('\\', '/');
  const tidy = (/^\/\/(?!\/)/.test(forward) ? '/' : '') + forward.replace(/\/+/g, '/');
  return tidy.endsWith('/') && !/^(?:\/\/?|.:\/)$/s.test(tidy) ? tidy.slice(0, -1) : tidy;
}

/** The way from one collapsed directory to a collapsed path, as file(RELATIVE_PATH) gives it. */
export function relativePath(from: string, to: string, platform: Platform): string {
  const [here, there] = [from, to].map((path) => path.replace(/\/$/, '').split('/'));
  const fold = (name: string): string => (platform === 'Linux' ? name : name.toLowerCase());
  let shared = 0;
  while (shared < Math.min(here.length, there.length) && fold(here[shared]) === fold(there[shared])) shared++;
  if (shared === 0) return to;
  return '../'.repeat(here.slice(shared).filter(Boolean).length) + there.slice(shared).filter(Boolean).join('/');
}

/** The path of an entry of a directory, which may be a root. */
export function childOf(directory: string, name: string): string {
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}

/** Whether the path is the directory or lies below it. Both are collapsed. */
export function isWithin(path: string, directory: string): boolean {
  return childOf(path, '').startsWith(childOf(directory, ''));
}

/**
 * The collapsed path with its drive in upper case, and with each name that exists spelled as on the disk. Links are
 * not resolved. The part that names `top` is spelled as that is.
 */
export function withActualCase(path: string, realPath: (path: string) => string | undefined, top?: string): string {
  const isSame = (a: string, b: string | undefined): b is string => a.toLowerCase() === b?.toLowerCase();
  const spell = (part: string): string => {
    if (isSame(part, top)) return top;
    const parent = directoryOf(part);
    if (parent === '' || parent === part || /^\/\/[^/]*\/?[^/]*$/.test(part))
      return part.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
    const real = realPath(part);
    if (real === part && (top === undefined || isWithin(part, top))) return part;
    const [name, realName] = [fileNameOf(part), real && fileNameOf(real)];
    return childOf(spell(parent), isSame(name, realName) ? realName : name);
  };
  return spell(path);
}

/** The root of a path: `/`, `//`, `C:/`, `C:` or `~user/`. Empty for a relative path. */
export function rootOf(path: string): string {
  return /^(?:\/\/|\\\\|[/\\]|[ -~]:[/\\]?|~[^/]*\/?)/.exec(path)?.[0] ?? '';
}

const UNTIDY = /\\|\/\/|\/\.\.?(?:\/|$)|.\/$/s;
