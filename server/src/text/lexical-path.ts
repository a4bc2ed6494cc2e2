import type { Platform } from './paths.ts';

/** A path as cmake_path() sees it, which is as C++ does: no file is looked at, and a last slash counts. */
export class LexicalPath {
  /** A drive or a server; only Windows has them. */
  readonly rootName: string;
  readonly rootDirectory: string;
  readonly relativePart: string;
  /** The names between the slashes. A trailing slash adds an empty name. */
  private readonly names: readonly string[];

  constructor(
    readonly text: string,
    private readonly platform: Platform,
  ) {
    const windows = platform === 'Windows';
    const [root, name, slashes] = (windows ? WINDOWS_ROOT : POSIX_ROOT).exec(text) as RegExpExecArray;
    this.rootName = name;
    this.rootDirectory = slashes.slice(0, 1);
    this.relativePart = text.slice(root.length);
    this.names = this.relativePart === '' ? [] : this.relativePart.split(windows ? /[/\\]+/ : /\/+/);
  }

  get rootPath(): string {
    return this.rootName + this.rootDirectory;
  }

  get fileName(): string {
    return this.names.at(-1) ?? '';
  }

  get parent(): string {
    if (this.names.length < 2) return this.names.length === 0 ? this.text : this.rootPath;
    const { text } = this.withoutFileName();
    let end = text.length;
    while (text[end - 1] === '/' || (text[end - 1] === '\\' && this.platform === 'Windows')) end--;
    return text.slice(0, end);
  }

  /** On Windows it takes a drive and a slash, or a server. */
  get isAbsolute(): boolean {
    if (this.platform !== 'Windows') return this.rootDirectory !== '';
    return this.rootName.length > 2 || (this.rootName !== '' && this.rootDirectory !== '');
  }

  /** The path with forward slashes. Except on Windows, doubled ones are merged. */
  get generic(): string {
    return this.platform === 'Windows' ? this.text.replaceAll('\\', '/') : this.genericRoot + this.names.join('/');
  }

  get native(): string {
    return this.platform === 'Windows' ? this.text.replaceAll('/', '\\') : this.text;
  }

  /** The extension, from the first or the last dot. A dot that begins the file name does not count. */
  extension(dot: 'first' | 'last'): string {
    const name = this.fileName;
    const start = dot === 'first' ? name.indexOf('.', 1) : name.lastIndexOf('.');
    return start < 1 || name === '..' ? '' : name.slice(start);
  }

  stem(dot: 'first' | 'last'): string {
    return this.fileName.slice(0, this.fileName.length - this.extension(dot).length);
  }

  withoutFileName(): LexicalPath {
    return this.of(this.text.slice(0, this.text.length - this.fileName.length));
  }

  withExtension(dot: 'first' | 'last', extension: string): LexicalPath {
    const ending = extension === '' || extension[0] === '.' ? extension : `.${extension}`;
    if (dot === 'first') return this.withoutFileName().join(this.stem(dot) + ending);
    return this.of(this.text.slice(0, this.text.length - this.extension(dot).length) + ending);
  }

  /** Appends a path. If that has a root, it replaces this one. */
  join(text: string): LexicalPath {
    const other = this.of(text);
    if (other.rootName !== '' && other.rootName !== this.rootName) return other;
    if (other.rootDirectory !== '') return this.of(this.rootName + text.slice(other.rootName.length));
    const needsSlash = this.fileName !== '' || (this.rootName.length > 2 && this.rootDirectory === '');
    return this.of(this.text + (needsSlash ? '/' : '') + other.relativePart);
  }

  normal(): LexicalPath {
    if (this.text === '') return this;
    const names: string[] = [];
    for (const name of this.names) {
      if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop();
      else if (name === '..' ? this.rootDirectory === '' : name !== '.' && name !== '') names.push(name);
    }
    const isDirectory = ['', '.', '..'].includes(this.fileName) && names.length > 0 && names.at(-1) !== '..';
    return this.of(this.genericRoot + names.join('/') + (isDirectory ? '/' : '') || '.');
  }

  /** The relative path from `base` to this path. Empty if there is none. */
  relativeTo(base: LexicalPath): string {
    // On Windows a path that begins with one slash is relative too, and leads from any other relative path to itself.
    const restarts = this.platform === 'Windows' && this.genericRoot === '/' && base.genericRoot === '';
    if (this.genericRoot !== base.genericRoot && !restarts) return '';
    const shared = restarts ? 0 : sharedLength(this.names, base.names);
    const rest = this.names.slice(shared);
    let depth = 0;
    for (const name of base.names.slice(shared)) depth += name === '..' ? -1 : Number(name !== '' && name !== '.');
    if (depth < 0) return '';
    if (restarts) return `/${rest.join('/')}`;
    return depth === 0 && !rest[0] ? '.' : [...new Array<string>(depth).fill('..'), ...rest].join('/');
  }

  equals(other: LexicalPath): boolean {
    return this.components.join('\0') === other.components.join('\0');
  }

  isPrefixOf(path: LexicalPath): boolean {
    const [mine, theirs] = [this.components, path.components];
    const shared = sharedLength(mine, theirs);
    return shared === mine.length || (mine[shared] === '' && shared < theirs.length);
  }

  of(text: string): LexicalPath {
    return new LexicalPath(text, this.platform);
  }

  private get genericRoot(): string {
    return this.rootPath.replaceAll('\\', '/');
  }

  private get components(): string[] {
    return [...[this.rootName, this.rootDirectory && '/'].filter(Boolean), ...this.names];
  }
}

const POSIX_ROOT = /^()(\/*)/;
const WINDOWS_ROOT = /^([A-Za-z]:|[/\\]{2}[^/\\]+|)([/\\]*)/;

function sharedLength(a: readonly string[], b: readonly string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Where the extension of a file's name begins. */
export type Dot = 'first' | 'last';

/** The parts of a path that cmake_path() and $<PATH> can ask for. */
export const COMPONENTS: Readonly<Record<string, (path: LexicalPath, dot: Dot) => string>> = {
  ROOT_NAME: (path) => path.rootName,
  ROOT_DIRECTORY: (path) => path.rootDirectory,
  ROOT_PATH: (path) => path.rootPath,
  FILENAME: (path) => path.fileName,
  EXTENSION: (path, dot) => path.extension(dot),
  STEM: (path, dot) => path.stem(dot),
  RELATIVE_PART: (path) => path.relativePart,
  PARENT_PATH: (path) => path.parent,
};
