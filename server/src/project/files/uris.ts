import { URI } from 'vscode-uri';
import { normalise } from './host-paths.ts';

/** A document that is no file, such as an untitled one, gets a made-up path from which its URI can be told again. */
export function pathOfUri(uri: string): string {
  const { scheme, authority, path } = URI.parse(uri);
  if (scheme !== 'file') {
    const name = path.slice(path.lastIndexOf('/') + 1).replace(/\\|^\.*$/g, '_');
    return `${VIRTUAL}/${encodeURIComponent(uri)}/${name}`;
  }
  if (authority !== '' && authority !== 'localhost') return normalise(`//${authority}${path}`);
  return normalise(/^\/[A-Za-z]:/.test(path) ? path.slice(1) : path);
}

export function uriOfPath(path: string): string {
  const [, , encoded] = isVirtual(path) ? path.split('/') : [];
  // A byte that is not UTF-8 has no spelling in a URI.
  return encoded ? decodeURIComponent(encoded) : URI.file(path.replace(/\p{Surrogate}/gu, '\uFFFD')).toString();
}

export function isVirtual(path: string): boolean {
  return path.startsWith(`${VIRTUAL}/`);
}

const VIRTUAL = '/<unsaved>';
