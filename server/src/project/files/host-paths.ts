/** Paths as the workspace keys them: absolute, with forward slashes and an upper-case drive letter, like CMake's. */
import { childOf, collapse, directoryOf } from '../../text/paths.ts';

export function normalise(path: string, base = '/'): string {
  const absolute = collapse(path.startsWith('~') ? childOf(base, path) : path, base);
  return /^[a-z]:/.test(absolute) ? absolute[0].toUpperCase() + absolute.slice(1) : absolute;
}

/** Whether the path is the directory itself or lies below it. */
export function isWithin(path: string, directory: string): boolean {
  if (!path.startsWith(directory)) return false;
  return path.length === directory.length || path[directory.length] === '/' || directory.endsWith('/');
}

/** The directories above a path, nearest first. A network path ends at its share. */
export function ancestorsOf(path: string): string[] {
  const ancestors: string[] = [];
  for (let current = path; !/^\/\/[^/]*\/[^/]*$/.test(current);) {
    const parent = directoryOf(current);
    if (parent === '' || parent.length >= current.length) break;
    ancestors.push((current = parent));
  }
  return ancestors;
}

/** Returns the path for use in a message: relative to the directory if it lies below it. */
export function shorten(path: string, directory: string): string {
  return isWithin(path, directory) ? path.slice(childOf(directory, '').length) || '.' : path;
}
