import { childOf, collapse, directoryOf, fileNameOf } from '../../../text/paths.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { type KeywordSpec, Keywords, after } from '../../machine/arguments/keywords.ts';
import { rejectArgument, valueOf } from '../checks.ts';
import { Search } from '../matches.ts';
import { currentDirectory, disturb, disturbAfter, foldCase, locate } from '../path/locations.ts';
import { missing } from './content.ts';
import { globToRegex } from './glob.ts';

export const COPY_FILE = transfer({ ONLY_IF_DIFFERENT: 'flag', INPUT_MAY_BE_RECENT: 'flag' }, (call, from, to) => {
  if (call.files.kind(from) === 'directory')
    return { reason: `${from} is a directory`, result: 'cannot copy a directory' };
  if (call.files.kind(to) === 'directory')
    return { reason: `${to} is a directory`, result: 'cannot copy to a directory' };
  return obstacle(call, from, to) ?? void call.files.copy(from, to);
});

export const RENAME = transfer({ NO_REPLACE: 'flag' }, (call, from, to, keywords) => {
  const taken = keywords.has('NO_REPLACE') ? call.files.lookUp(to) : call.files.kind(to);
  if (taken && keywords.has('NO_REPLACE')) return { reason: `${to} exists`, result: 'NO_REPLACE' };
  const failure = obstacle(call, from, to);
  if (failure || from === to) return failure;
  if (taken === 'directory' && (call.files.kind(from) !== 'directory' || call.files.entries(to)?.length)) {
    return { reason: `the directory ${to} is in the way` };
  }
  if (to.startsWith(`${from}/`)) return { reason: `${to} is inside it` };
  new Copier(call, () => true).copy(from, to);
  call.files.remove(from);
  return undefined;
});

/** file(COPY), and file(INSTALL), which has more options and is moved by $ENV{DESTDIR}. */
export const COPY: Handler = { run: copy, approximate: (call) => disturbAfter(call, 'DESTINATION') };

interface Failure {
  /** Why the operation fails, worded to follow "because". */
  readonly reason: string;
  /** What the RESULT variable gets. Undefined if that is an error text of the operating system. */
  readonly result?: string;
}

type Transfer = (call: Call, from: string, to: string, keywords: Keywords<string>) => Failure | undefined;

function transfer(flags: KeywordSpec<string>, action: Transfer): Handler {
  return {
    arity: [3],
    run(call) {
      const keywords = new Keywords<string>(call, 3, { ...flags, RESULT: 'one' });
      rejectArgument(call, keywords.loose.at(0));
      const from = locate(call, call.word(1));
      const failure = action(call, from, locate(call, call.word(2)), keywords);
      const result = keywords.index('RESULT');
      if (result !== undefined) call.set(result, failure ? (failure.result ?? call.unknown('word')) : '0');
      else if (failure && !call.files.kind(from)) missing(call, from, 1);
      else if (failure) call.fail(`file(${call.word(0)}) fails on ${from}, because ${failure.reason}.`);
    },
    outputs: after('RESULT'),
    approximate(call) {
      for (const path of call.texts.slice(call.texts[0] === 'RENAME' ? 1 : 2, 3))
        disturb(call, path, call.directory.source);
      for (const index of after('RESULT')(call.texts)) call.set(index, call.unknown('word'));
    },
  };
}

/** Why a copy, rename or link would fail. A missing directory may be one that CMake or a program creates unseen. */
function obstacle(call: Call, from: string, to: string): Failure | undefined {
  if (!call.files.lookUp(from)) return { reason: 'it does not exist' };
  return call.files.kind(directoryOf(to)) === 'directory' ? undefined : call.undecidable();
}

const COPY_OPTIONS = {
  FILES: 'many',
  DESTINATION: 'one',
  FILES_FROM_DIR: 'one',
  RENAME: 'one',
  TYPE: 'one',
  PATTERN: 'many',
  REGEX: 'many',
  EXCLUDE: 'flag',
  PERMISSIONS: 'many',
  FILE_PERMISSIONS: 'many',
  DIRECTORY_PERMISSIONS: 'many',
  DIR_PERMISSIONS: 'many',
  USE_SOURCE_PERMISSIONS: 'flag',
  NO_SOURCE_PERMISSIONS: 'flag',
  FOLLOW_SYMLINK_CHAIN: 'flag',
  FILES_MATCHING: 'flag',
  OPTIONAL: 'flag',
  MESSAGE_ALWAYS: 'flag',
  MESSAGE_LAZY: 'flag',
  MESSAGE_NEVER: 'flag',
} as const;

function copy(call: Call): void {
  const keywords = new Keywords(call, 1, COPY_OPTIONS);
  const given = valueOf(call, keywords, 'DESTINATION');
  if (!given) call.fail(`file(${call.words(0)[0]}) needs a DESTINATION.`);
  if (keywords.has('FOLLOW_SYMLINK_CHAIN')) call.undecidable();
  const staging = call.word(0) === 'INSTALL' ? call.known(call.environment('DESTDIR')) : '';
  const destination = locate(call, (staging ?? '') + locate(call, given, currentDirectory(call, 'binary')));
  const [base, newName] = [keywords.word('FILES_FROM_DIR'), keywords.word('RENAME')];
  const copier = new Copier(call, selection(call, keywords));
  for (const index of [...keywords.loose, ...keywords.indices('FILES')]) {
    const { text, when } = call.rest(index, index + 1)[0];
    const source = call.known(text);
    if (source === '' && keywords.word('TYPE') === 'DIRECTORY') {
      call.branch(when, () => call.files.makeDirectory(destination));
      continue;
    }
    if (source === '') call.fail('The name of a file to copy is empty.', index);
    const from = locate(call, source, base === undefined ? undefined : locate(call, base));
    const name = newName ?? (base === undefined ? fileNameOf(source) : source);
    call.branch(when, () => {
      if (call.files.linkTarget(from) || call.files.lookUp(from)) copier.copy(from, collapse(`./${name}`, destination));
      else if (!keywords.has('OPTIONAL')) missing(call, from, index);
    });
  }
}

/** Which paths PATTERN, REGEX, EXCLUDE and FILES_MATCHING let through. */
function selection(call: Call, keywords: Keywords<keyof typeof COPY_OPTIONS>): (path: string) => boolean {
  const rules: { readonly search: Search; excludes: boolean }[] = [];
  call.texts.forEach((word, index) => {
    if (word === 'PATTERN' || word === 'REGEX') {
      const pattern =
        word === 'REGEX' ? call.word(index + 1) : `/${globToRegex(foldCase(call, call.word(index + 1)))}$`;
      rules.push({ search: new Search(call, pattern, index + 1), excludes: false });
    } else if (word === 'EXCLUDE') {
      (rules.at(-1) ?? call.fail('EXCLUDE must follow a PATTERN or a REGEX.', index)).excludes = true;
    }
  });
  return (path) => {
    const matching = rules.filter(({ search }) => search.finds(foldCase(call, path)));
    if (matching.length > 0) return !matching.some(({ excludes }) => excludes);
    return !keywords.has('FILES_MATCHING') || call.files.kind(path) === 'directory';
  };
}

/** Scripts copy whole trees of assets that they never read. Past this many files, the destination becomes unknown. */
const MAX_COPIES = 1000;

class Copier {
  private copies = 0;

  constructor(
    private readonly call: Call,
    private readonly selects: (path: string) => boolean,
  ) {}

  /** Copies a file or a tree. The overlay cannot hold links, so the target of a copied link becomes unknown. */
  copy(from: string, to: string): void {
    const { call } = this;
    if (from === to || !this.selects(from)) return;
    call.spend(5);
    const kind = call.files.linkTarget(from) === undefined ? call.files.kind(from) : 'other';
    if (kind === 'other' || ++this.copies > MAX_COPIES) return call.files.disturb(to, call.unknown().origin);
    if (kind !== 'directory') return call.files.copy(from, to);
    const names = call.files.entries(from) ?? [];
    call.files.makeDirectory(to);
    for (const name of names) this.copy(childOf(from, name), childOf(to, name));
  }
}
