import { fileNameOf, parentOfTidy } from '../../../text/paths.ts';
import { whole } from '../../../text/rewriting.ts';
import { isNotFound } from '../../../values/truth.ts';
import { type Text, isDefined, maybeUnset } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { after } from '../../machine/arguments/keywords.ts';
import { chosen } from '../checks.ts';
import { programOnPath } from '../find/item-search.ts';
import { absolute, actualCase, cmakeStyle, currentDirectory, isProgram, resolved } from './locations.ts';

export const GET_FILENAME_COMPONENT: Handler = {
  arity: [3],
  outputs: (words) => [0, ...after('PROGRAM_ARGS')(words)],
  run(call) {
    const { count } = call;
    const cached = count > 3 && call.text(count - 1) === 'CACHE';
    const old = cached ? call.getForUpdate(0) : null;
    if (call.decide(isDefined(old)) && !isNotFound(call.known(old) ?? '')) return;
    const result = chosen(call, 2, COMPONENTS)(call, call.text(1));
    if (!cached) return call.set(0, result);
    if (old !== null && old !== call.cached(0) && !call.policy(126)) call.set(0, null);
    call.setCached(0, result, call.word(2) === 'PATH' ? 'FILEPATH' : 'STRING', '');
  },
};

/** The components that depend on the file's name alone. */
export const NAME_PARTS: Readonly<Record<string, (name: string) => string>> = {
  NAME: (name) => name,
  EXT: (name) => name.slice(dotOrEnd(name, name.indexOf('.'))),
  NAME_WE: (name) => name.slice(0, dotOrEnd(name, name.indexOf('.'))),
  LAST_EXT: (name) => name.slice(dotOrEnd(name, name.lastIndexOf('.'))),
  NAME_WLE: (name) => name.slice(0, dotOrEnd(name, name.lastIndexOf('.'))),
};

export function isRegistryPath(path: string): boolean {
  return path.includes('[HKEY');
}

type Component = (call: Call, path: Text) => Text;

const directory: Component = (call, path) =>
  ofPath(call, path, 'directory', (known) => parentOfTidy(cmakeStyle(call, known)));

const COMPONENTS: Readonly<Record<string, Component>> = {
  DIRECTORY: directory,
  PATH: directory,
  ...Object.fromEntries(Object.entries(NAME_PARTS).map(([keyword, part]) => [keyword, ofName(part)])),
  ABSOLUTE: ofFullPath((_, path) => path),
  REALPATH: ofFullPath(resolved),
  PROGRAM: program,
};

function ofPath(
  call: Call,
  path: Text,
  name: string,
  part: (path: string) => string,
  keeps: 'word' | 'scalar' = 'scalar',
): Text {
  const apply = (known: string): string =>
    isRegistryPath(known) ? call.undecidable('the Windows registry') : part(known);
  return whole(path, { name, apply, keeps });
}

/** A component of the file name. It is known even if the path has unknown parts before its last slash. */
function ofName(part: (name: string) => string): Component {
  return (call, path) => {
    const end = typeof path !== 'string' && path.kind === 'concat' ? path.parts.at(-1) : undefined;
    const relevant = typeof end === 'string' && end.includes('/') ? end : path;
    return ofPath(call, relevant, call.word(2), (known) => part(fileNameOf(known, call.configuration.platform)));
  };
}

function ofFullPath(finish: (call: Call, path: string) => string): Component {
  return (call, path) => {
    const given = after('BASE_DIR')(call.texts).findLast((index) => index > 3);
    const base = given === undefined ? currentDirectory(call, 'source') : call.word(given);
    return ofPath(
      call,
      path,
      `${call.word(2)} ${base}`,
      (known) => actualCase(call, finish(call, absolute(call, known, base))),
      'word',
    );
  };
}

/** The PROGRAM mode. A bare name is known only on this machine, and a command line only if it has no quotes. */
function program(call: Call, command: Text): Text {
  if (typeof command === 'string' && isProgram(call, command)) return command;
  const [, name, args] = (typeof command === 'string' && /^\s*([^\s'"\\]+)(\s.*|)$/.exec(command)) || [];
  const path = name && (isProgram(call, name) ? name : call.attempt(() => programOnPath(call, name)));
  if (path) {
    if (args) for (const index of after('PROGRAM_ARGS')(call.texts)) call.set(index, args);
    return path;
  }
  if (typeof command !== 'string' || /\s/.test(command)) {
    for (const index of after('PROGRAM_ARGS')(call.texts)) call.set(index, maybeUnset(call.unknown()));
  }
  return call.unknown();
}

function dotOrEnd(name: string, dot: number): number {
  return dot < 0 ? name.length : dot;
}
