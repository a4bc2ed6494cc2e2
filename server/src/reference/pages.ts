import { Buffer } from 'node:buffer';
import { posix } from 'node:path';
import type { Host } from '../analysis/host.ts';
import { type Node, parseRst } from './rst.ts';

export type HelpFiles = Pick<Host, 'bytes' | 'entries'>;

/** The pages in an installation's Help/, with their includes, module comments and substitutions filled in. */
export class Pages {
  private readonly parsed = new Map<string, readonly Node[] | undefined>();

  constructor(
    private readonly files: HelpFiles,
    private readonly root: string,
  ) {}

  /** The names of a folder's pages. None if the installation came without Help/. */
  list(folder: string): string[] {
    const entries = this.files.entries(`${this.root}/Help/${folder}`);
    if (!entries || 'unreadable' in entries) return [];
    return entries.filter((entry) => entry.endsWith('.rst')).map((entry) => entry.slice(0, -'.rst'.length));
  }

  read(folder: string, name: string): readonly Node[] | undefined {
    if (!PAGE_NAME.test(name)) return undefined;
    const path = `${this.root}/Help/${folder}/${name}.rst`;
    if (!this.parsed.has(path)) {
      const text = this.expand(path, { includes: MAX_INCLUDES });
      this.parsed.set(path, text === undefined ? undefined : parseRst(substitute(text)));
    }
    return this.parsed.get(path);
  }

  private expand(path: string, budget: { includes: number }): string | undefined {
    const bytes = path.startsWith(`${this.root}/`) ? this.files.bytes(path) : undefined;
    if (typeof bytes !== 'string') return undefined;
    const text = Buffer.from(bytes.slice(0, MAX_PAGE_LENGTH), 'latin1').toString().replaceAll('\r', '');
    const rst = path.endsWith('.cmake') ? moduleComments(text) : text;
    return rst.replace(INCLUDE, (_, indent: string, target: string) => {
      if (budget.includes-- <= 0) return '';
      const from = target.startsWith('/') ? `${this.root}/Help` : posix.dirname(path);
      return `${this.expand(posix.join(from, target), budget) ?? ''}\n`.replace(/^(?=.)/gm, indent);
    });
  }
}

/** Stops a page that includes itself. No page of CMake 4.3 has a third as many includes. */
const MAX_INCLUDES = 100;
/** Stops runaway expansion. It is several times the length of the longest module. */
const MAX_PAGE_LENGTH = 1_000_000;
/** Substitutions refer to each other, but only two or three deep. */
const SUBSTITUTION_ROUNDS = 4;

const PAGE_NAME = /^\w[\w.+-]*$/;
const INCLUDE = /^( *)\.\. (?:include|cmake-module):: +(\S+)(?:\n +:[\w-]+:.*)*/gm;
const SUBSTITUTION = /^( *)\.\. \|([\w -]+)\| replace::(.*(?:\n\1 +\S.*)*)/gm;
const MODULE_COMMENT = /^#\[(=*)\[\.rst:\n([^]*?)#?\]\1\]|^#\.rst:\n((?:#.*\n)*)/gm;

function moduleComments(code: string): string {
  const comments = [...code.matchAll(MODULE_COMMENT)];
  return comments.map(([, , bracketed, lines]) => bracketed ?? lines.replace(/^# ?/gm, '')).join('\n');
}

function substitute(page: string): string {
  const replacements = new Map<string, string>();
  // Older policies name the release that the manual was built for.
  let text = page
    .replaceAll(' version |release|', '')
    .replace(SUBSTITUTION, (_, __, name: string, replacement: string) => {
      replacements.set(name, replacement.trim().replace(/\s+/g, ' '));
      return '';
    });
  let room = MAX_PAGE_LENGTH;
  for (let round = 0; round < SUBSTITUTION_ROUNDS && replacements.size > 0; round++) {
    text = text.replace(/\|(\w[\w -]*)\|/g, (written, name: string) => {
      const replacement = replacements.get(name) ?? written;
      return (room -= replacement.length) > 0 ? replacement : written;
    });
  }
  return text;
}
