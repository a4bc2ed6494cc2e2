/** The arguments of the find commands, sorted by keyword. */
import type { Word } from '../../../values/lists.ts';
import type { Call } from '../../machine/call.ts';
import { keywordOf } from '../targets/words.ts';

/** The options that every find command has. */
export const SEARCH_FLAGS = [
  'NO_DEFAULT_PATH',
  'NO_PACKAGE_ROOT_PATH',
  'NO_CMAKE_PATH',
  'NO_CMAKE_ENVIRONMENT_PATH',
  'NO_SYSTEM_ENVIRONMENT_PATH',
  'NO_CMAKE_SYSTEM_PATH',
  'NO_CMAKE_INSTALL_PREFIX',
  'NO_CMAKE_FIND_ROOT_PATH',
  'ONLY_CMAKE_FIND_ROOT_PATH',
  'CMAKE_FIND_ROOT_PATH_BOTH',
];

/**
 * Arguments by the keyword that they follow. Those before the first keyword are under the empty one.
 * Unlike `Keywords`, it keeps the order across keywords, and takes even a keyword for the value of DOC and its like.
 */
export class Sections {
  private readonly sections = new Map<string, Word[]>();
  /** Every argument with its keyword, in order. */
  readonly entries: (readonly [string, Word])[] = [];

  /** `keywords` gives the number of arguments of each: after them the empty keyword takes over again. */
  constructor(call: Call, from: number, keywords: ReadonlyMap<string, number>) {
    const names = [...keywords.keys()];
    let [current, room] = ['', Infinity];
    for (const word of call.rest(from)) {
      const keyword = room === 1 ? undefined : keywordOf(call, word, names);
      if (keyword) [current, room] = [keyword, keywords.get(keyword) ?? 0];
      else if (room-- <= 0) [current, room] = ['', Infinity];
      const section = this.sections.get(current) ?? [];
      this.sections.set(current, section);
      if (keyword) continue;
      section.push(word);
      this.entries.push([current, word]);
    }
  }

  has(keyword: string): boolean {
    return this.sections.has(keyword);
  }

  get(keyword: string): readonly Word[] {
    return this.sections.get(keyword) ?? [];
  }
}

export function keywordTable(
  flags: readonly string[],
  single: readonly string[],
  lists: readonly string[],
): Map<string, number> {
  return new Map(
    [flags, single, lists].flatMap((names, kind) => names.map((name) => [name, [0, 1, Infinity][kind]] as const)),
  );
}
