import { compareBytes } from '../../../text/ascii.ts';
import { childOf, collapse, isAbsolute, relativePath } from '../../../text/paths.ts';
import { compileRegex } from '../../../text/regex.ts';
import { isOff, isOn } from '../../../values/truth.ts';
import type { Call } from '../../machine/call.ts';
import { Search } from '../matches.ts';
import { currentDirectory, foldCase, fullPath, locate } from '../path/locations.ts';

/** file(GLOB) and file(GLOB_RECURSE). An option applies to the patterns that follow it. */
export function glob(call: Call): void {
  const recurses = call.word(0) === 'GLOB_RECURSE';
  const walk = new Walk(call, recurses);
  const words = call.words(2);
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const next = (): string => words[index + 1] ?? call.fail(`${word} must be followed by more arguments.`);
    if (word === 'LIST_DIRECTORIES') {
      if (!isOn(next()) && !isOff(next())) call.fail(`LIST_DIRECTORIES takes TRUE or FALSE, not "${next()}".`);
      walk.listsDirectories = isOn(words[++index]);
    } else if (word === 'RELATIVE') {
      walk.relativeTo = next();
      if (++index === words.length - 1) call.fail('A pattern must follow the directory of RELATIVE.');
    } else if (word === 'FOLLOW_SYMLINKS') {
      if (recurses) next();
      walk.followsLinks = true;
    } else if (word === 'CONFIGURE_DEPENDS') {
      if (call.configuration.mode === 'script') call.fail('CONFIGURE_DEPENDS cannot be used in a script.');
      next();
    } else walk.find(fullPath(call, word, currentDirectory(call, 'source')));
  }
  call.set(1, [...walk.found].sort(compareBytes).join(';'));
}

/** The regular expression for a pattern with `*`, `?` and `[...]`, without anchors. */
export function globToRegex(pattern: string): string {
  return pattern.replace(/\[(?=([!^]?))\1(?=(\]?))\2[^\]]*\]|[^\w\u0080-\uffff]/g, (token) => {
    if (token.length > 1) return token.replace(/^\[!/, '[^');
    return token === '*' ? '[^/]*' : token === '?' ? '[^/]' : `\\${token}`;
  });
}

/** The most entries that one glob may visit, which takes a few seconds. Links can make a small tree endless. */
const MAX_VISITS = 200_000;

/** A directory, both as the pattern spells it (which is how it appears in the result) and by its real location. */
interface Place {
  readonly spelled: string;
  readonly path: string;
}

type NameTest = (name: string) => boolean;

class Walk {
  readonly found = new Set<string>();
  listsDirectories: boolean;
  followsLinks: boolean;
  relativeTo = '';
  private visits = 0;
  private metCycle = false;

  constructor(
    private readonly call: Call,
    private readonly recurses: boolean,
  ) {
    this.listsDirectories = !recurses;
    this.followsLinks = recurses && !call.atLeast('4.0') && !call.policy(9);
  }

  /** Adds the matches of one pattern. The directories before its first wildcard are taken literally, `..` included. */
  find(pattern: string): void {
    const wildcard = pattern.search(/(?<!\\)[[?*]/);
    const start = pattern.lastIndexOf('/', wildcard < 0 ? Infinity : wildcard) + 1;
    const tests = pattern.slice(start).split('/').filter(Boolean).map(this.nameTest, this);
    const spelled = pattern.slice(0, start);
    if (tests.length > 0) this.match({ spelled, path: locate(this.call, spelled) }, tests);
  }

  private match(directory: Place, [test, ...deeper]: readonly NameTest[]): void {
    if (this.recurses && deeper.length === 0) return this.descend(directory, test, []);
    for (const [name, entry] of this.entries(directory)) {
      if (!test(name)) continue;
      if (deeper.length === 0) {
        if (this.listsDirectories || !this.isDirectory(entry)) this.add(entry);
      } else if (this.isDirectory(entry)) this.match({ ...entry, spelled: `${entry.spelled}/` }, deeper);
    }
  }

  /** Recurses into a directory. Subdirectories need not match. `left` holds those that were left through a link. */
  private descend(directory: Place, test: NameTest, left: readonly string[]): void {
    const { files } = this.call;
    for (const [name, entry] of this.entries(directory)) {
      const isDirectory = this.isDirectory(entry);
      const isLink = isDirectory && files.linkTarget(entry.path) !== undefined;
      if (!isDirectory || (isLink && !this.followsLinks)) {
        if (test(name)) this.add(entry);
        continue;
      }
      const here = isLink ? (files.realPath(directory.path) ?? directory.path) : undefined;
      if (here !== undefined && left.includes(here)) {
        this.reportCycle(entry);
        continue;
      }
      if (this.listsDirectories) this.add(entry);
      const path = isLink ? (files.realPath(entry.path) ?? entry.path) : entry.path;
      this.descend({ spelled: `${entry.spelled}/`, path }, test, here === undefined ? left : [...left, here]);
    }
  }

  private entries({ spelled, path }: Place): [string, Place][] {
    const names = this.call.files.entries(path) ?? [];
    this.call.spend(2 * names.length);
    this.visits += names.length + 1;
    if (this.visits > MAX_VISITS) this.call.limit(`The search visits more than ${MAX_VISITS} files.`);
    return names.map((name) => [name, { spelled: spelled + name, path: childOf(path, name) }]);
  }

  private isDirectory({ path }: Place): boolean {
    return this.call.files.kind(path) === 'directory';
  }

  /** Adds a match to the result. As in CMake, a RELATIVE directory that is not absolute makes every result empty. */
  private add({ spelled }: Place): void {
    const { platform } = this.call.configuration;
    if (this.relativeTo === '') this.found.add(spelled);
    else if (!isAbsolute(this.relativeTo, platform)) this.found.add('');
    else this.found.add(relativePath(collapse(this.relativeTo, '/'), collapse(spelled, '/'), platform));
  }

  private reportCycle({ spelled }: Place): void {
    if (!this.metCycle)
      this.call.report('analysis-limit', `The links at ${spelled} form a cycle, so the search stops there.`);
    this.metCycle = true;
  }

  private nameTest(pattern: string): NameTest {
    const regex = `^${globToRegex(foldCase(this.call, pattern))}$`;
    if (typeof compileRegex(regex) === 'string') return () => false;
    const search = new Search(this.call, regex);
    return (name) => search.finds(foldCase(this.call, name));
  }
}
