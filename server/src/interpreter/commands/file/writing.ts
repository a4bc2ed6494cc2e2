/** The commands that make and remove files and directories, which happens only in the overlay. */
import { collapse, directoryOf } from '../../../text/paths.ts';
import { glueWords, replacing, rewrite } from '../../../text/rewriting.ts';
import { type Word, plainWord } from '../../../values/lists.ts';
import type { Text } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { after } from '../../machine/arguments/keywords.ts';
import { checkSize, rejectArgument } from '../checks.ts';
import { disturb, disturbFromWorkingDirectory, locate, locateFromWorkingDirectory } from '../path/locations.ts';
import { writeText } from './content.ts';

export function writing(mode: 'replace' | 'append'): Handler {
  return {
    arity: [2],
    run: (call) => write(call, locate(call, call.word(1)), call.rest(2), mode),
    approximate: (call) => disturb(call, call.texts[1], call.directory.source),
  };
}

export const WRITE_FILE: Handler = {
  arity: [2],
  run(call) {
    const words = call.rest(1).filter(({ text, when }) => text !== 'APPEND' || !call.decide(when));
    const mode = words.length < call.texts.length - 1 ? 'append' : 'replace';
    write(call, locateFromWorkingDirectory(call, call.word(0)), [...words, plainWord('\n')], mode);
  },
  approximate: (call) => disturbFromWorkingDirectory(call, call.texts[0]),
};

export const MAKE_DIRECTORY: Handler = {
  arity: [1, 1],
  run: (call) => void makeDirectory(call, locateFromWorkingDirectory(call, call.word(0))),
};

export const MAKE_DIRECTORIES: Handler = {
  outputs: after('RESULT'),
  run(call) {
    const keyword = call.atLeast('3.31') ? call.texts.indexOf('RESULT') : -1;
    if (keyword >= 0 && call.has(keyword + 2)) rejectArgument(call, keyword + 2);
    const result = keyword >= 0 && call.has(keyword + 1) ? keyword + 1 : undefined;
    eachPath(call, call.rest(1, keyword < 0 ? undefined : keyword), (path) => {
      if (makeDirectory(call, path)) return;
      if (result === undefined) call.fail(`The directory ${path} cannot be made, because a file is in the way.`);
      call.undecidable();
    });
    if (result !== undefined) call.set(result, '0');
  },
};

export const TOUCH = forEachPath((call, path) => {
  if (call.files.kind(path) === undefined) call.files.write(path, unseenContent(call, path));
});

/** file(REMOVE) leaves directories alone, even empty ones. */
export const REMOVE = forEachPath((call, path) => {
  if (call.files.kind(path) !== 'directory' || call.files.linkTarget(path) !== undefined) call.files.remove(path);
});

export const REMOVE_RECURSE = forEachPath((call, path) => call.files.remove(path));

export const CHMOD: Handler = { run: changePermissions, approximate: changePermissions };

function changePermissions(call: Call): void {
  const end = call.texts.findIndex(
    (text) => typeof text === 'string' && /^(?:FILE_|DIRECTORY_)?PERMISSIONS$/.test(text),
  );
  for (const path of call.texts.slice(1, end < 0 ? undefined : end)) {
    call.files.doubtPermissions(typeof path === 'string' ? collapse(path, call.directory.source) : undefined);
  }
}

function write(call: Call, path: string, words: readonly Word[], mode: 'replace' | 'append'): void {
  const appends = mode === 'append' && call.files.kind(path) !== 'directory';
  const before = appends ? (call.files.read(path) ?? unseenContent(call, path)) : '';
  if (typeof before === 'string') checkSize(call, before.length);
  const text = glueWords(words, '');
  writeText(
    call,
    path,
    call.configuration.platform === 'Windows' ? rewrite(text, replacing('\n', '\r\n')) : text,
    before,
  );
}

/** The initial content of a file that is not found: empty, or unknown if a program may have created it. */
function unseenContent(call: Call, path: string): Text {
  return call.files.mayHaveBeenAdded(path) ? call.unknown() : '';
}

/** Creates a directory and its parents. Returns false if a file is in the way. */
function makeDirectory(call: Call, path: string): boolean {
  const kinds = [path, directoryOf(path)].map((place) => call.files.kind(place) ?? 'directory');
  if (kinds.some((kind) => kind !== 'directory')) return false;
  call.files.makeDirectory(path);
  return true;
}

function forEachPath(action: (call: Call, path: string) => void): Handler {
  return {
    run: (call) => eachPath(call, call.rest(1), (path) => action(call, path)),
    approximate: (call) => call.texts.slice(1).forEach((path) => disturb(call, path, call.directory.source)),
  };
}

/** Runs `action` on each path, so that an optional or unknown one does not affect the others. */
function eachPath(call: Call, words: readonly Word[], action: (path: string) => void): void {
  for (const { text, when } of words) {
    if (typeof text !== 'string') disturb(call, text, call.directory.source);
    else if (text !== '') call.branch(when, () => action(locate(call, text)));
  }
}
