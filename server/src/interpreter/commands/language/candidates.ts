/** A file, a directory or a command whose name is computed: each one that fits the known parts is followed. */
import { NamePattern } from '../../../text/name-patterns.ts';
import { childOf, collapse, directoryOf, isAbsolute } from '../../../text/paths.ts';
import { wordsOf } from '../../../values/lists.ts';
import {
  type Text,
  type Value,
  asText,
  childrenOf,
  concat,
  isKnown,
  knownEnd,
  knownPieces,
  knownStart,
} from '../../../values/value.ts';
import { invoke } from '../../control/invoke.ts';
import { readByLastRun } from '../../files/last-run.ts';
import { stop } from '../../machine/branching.ts';
import { dispatch } from '../../machine/dispatch.ts';
import type { RunningCall } from '../running-call.ts';

/** More candidates than this tell nothing that an unknown would not. */
const MAX_CANDIDATES = 64;

/** What the command does if the name is none of the candidates. */
interface Fallback {
  /** Whether CMake goes on if there is no such file. */
  readonly isOptional: boolean;
  /** Called if the name may be that of something which we cannot see. */
  unseen(): void;
}

/** Runs include() with each file and module that its first argument may name. */
export function includeCandidates(call: RunningCall, fallback: Fallback): void {
  const [name = ''] = call.texts;
  const read = fallback.isOptional ? undefined : readByLastRun(call, name);
  if (read) return runWith(call, read);
  const isFile = (path: string): boolean => (call.files.kind(path) ?? 'directory') !== 'directory';
  const modulePath = wordsOf(asText(call.peek('CMAKE_MODULE_PATH'))).map(({ text }) => text);
  const root = call.configuration.installation?.root;
  const mayBeModule = !isAbsolute(knownStart(name)) && !knownEnd(name).endsWith('.cmake');
  const modulesIn = (directory: string): string[] => pathsFitting(call, name, directory, '.cmake', isFile);
  const directories = mayBeModule ? modulePath.filter((directory) => typeof directory === 'string') : [];
  const candidates = call.attempt(() => [
    ...directories.flatMap((directory) => modulesIn(collapse(directory, call.directory.source))),
    ...pathsFitting(call, name, call.directory.source, '', isFile).filter((path) => path.endsWith('.cmake')),
  ]);
  const hasOthers =
    mayBeModule &&
    (call.afterUnseenCode ||
      directories.length < modulePath.length ||
      root === undefined ||
      modulesIn(`${root}/Modules`).length > 0);
  followPaths(call, candidates ?? [], hasOthers, fallback);
}

/** Runs add_subdirectory() with each directory that its first argument may name. */
export function addCandidateDirectories(call: RunningCall, unseen: () => void): void {
  const isNew = (path: string): boolean => !call.findDirectory(path) && !!call.files.kind(`${path}/CMakeLists.txt`);
  const [name = ''] = call.texts;
  const read = knownEnd(name) === '' ? undefined : readByLastRun(call, concat([name, '/CMakeLists.txt']));
  if (read && !call.findDirectory(directoryOf(read))) return runWith(call, directoryOf(read));
  const candidates = call.attempt(() => pathsFitting(call, name, call.directory.source, '', isNew));
  followPaths(call, candidates ?? [], false, { isOptional: false, unseen });
}

/** Runs cmake_language(CALL) with each function and macro that its second argument may name. */
export function callCandidates(call: RunningCall, unseen: () => void): void {
  const { m } = call;
  const pattern = new NamePattern(call.texts[1] ?? '', 'is ignored');
  const candidates = pattern.isTelling ? m.state.definedCommands().filter((name) => pattern.fits(name)) : [];
  const hasOthers = call.afterUnseenCode || m.language.builtIns.names.some((name) => pattern.fits(name));
  const run = (name: string): void => void (call.flow = invoke(m, call.step, name, call.args.dropping(2)));
  follow(call, pattern, candidates.sort(), run, hasOthers, { isOptional: false, unseen });
}

function followPaths(call: RunningCall, candidates: readonly string[], hasOthers: boolean, fallback: Fallback): void {
  const [name = ''] = call.texts;
  const run = (path: string): void => runWith(call, path);
  const mayBeAnywhere = knownStart(name) === '' || mayHaveSlash(name);
  const mayBeAdded = candidates.some((path) => call.files.mayHaveBeenAdded(collapse(path, call.directory.source)));
  follow(call, patternOf(call, name), candidates, run, hasOthers || mayBeAnywhere || mayBeAdded, fallback);
}

function runWith(call: RunningCall, path: string): void {
  call.flow = dispatch(call.m, call.step, call.name, call.args.withFirst(path));
}

function follow(
  call: RunningCall,
  pattern: NamePattern,
  candidates: readonly string[],
  run: (candidate: string) => void,
  hasOthers: boolean,
  { isOptional, unseen }: Fallback,
): void {
  if (candidates.length === 0 || candidates.length > MAX_CANDIDATES) return unseen();
  const from = ([first, ...rest]: readonly string[]): void => {
    if (first !== undefined)
      return call.branch(
        pattern.is(first),
        () => run(first),
        () => from(rest),
      );
    if (hasOthers) unseen();
    else if (!isOptional) call.flow = stop(call.m);
  };
  from([...new Set(candidates)]);
}

/** The spellings of `name` that, with `extension` behind them, lead from `base` to a path that is wanted. */
function pathsFitting(
  call: RunningCall,
  name: Text,
  base: string,
  extension: string,
  isWanted: (path: string) => boolean,
): string[] {
  const pattern = patternOf(call, name);
  const start = knownStart(name);
  const slashes = knownPieces(name).join('').slice(start.length).split('/').length - 1;
  // An unknown before the first slash is most likely a directory somewhere else.
  if (!pattern.isTelling || (start === '' && slashes > 0)) return [];
  let spellings = [start.slice(0, start.lastIndexOf('/') + 1)];
  const below = (directory: string): string[] =>
    (call.files.entries(collapse(directory || '.', base)) ?? []).map((entry) => directory + entry);
  for (let level = 0; level < slashes; level++) spellings = spellings.flatMap(below).map((path) => childOf(path, ''));
  return spellings
    .flatMap(below)
    .filter((path) => path.endsWith(extension))
    .map((path) => path.slice(0, path.length - extension.length))
    .filter((spelling) => pattern.fits(spelling) && isWanted(collapse(spelling + extension, base)));
}

function patternOf({ configuration }: RunningCall, name: Text): NamePattern {
  return new NamePattern(name, configuration.platform === 'Linux' ? 'matters' : 'is ignored');
}

/** An unknown that is one word, such as a compiler's ID or a processor, is taken to have no slash. */
function mayHaveSlash(value: Value): boolean {
  if (isKnown(value)) return false;
  return value.kind === 'unknown' ? value.shape !== 'word' : childrenOf(value).some(mayHaveSlash);
}
