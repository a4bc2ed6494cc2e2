import { existsSync, realpathSync } from 'node:fs';
import { isatty } from 'node:tty';
import { writeFully } from '../node/descriptors.ts';
import { normalise, shorten } from '../project/files/host-paths.ts';
import { printable } from '../values/render.ts';

/** Where the command runs and what it prints to. */
export interface Terminal {
  readonly workingDirectory: string;
  readonly colour: boolean;
  out(text: string): void;
  err(text: string): void;
  flush(): void;
}

/** Bad usage or unreadable input: the message is printed, and the exit status is 2. */
export class Failure extends Error {}

/** Writes to the descriptors themselves, as a worker's streams would hold all output in memory until it ends. */
export function processTerminal(): Terminal {
  let pending = '';
  const flush = (): void => {
    const text = pending;
    pending = '';
    writeAll(1, text);
  };
  const { NO_COLOR, TERM } = process.env;
  return {
    workingDirectory: workingDirectory(),
    colour: isatty(1) && !NO_COLOR && TERM !== 'dumb',
    out(text) {
      if ((pending += text).length > BUFFERED_CHARACTERS) flush();
    },
    err(text) {
      flush();
      writeAll(2, text);
    },
    flush,
  };
}

/** Users' text on one line that neither a terminal nor a CI runner (`::command`, `##[command]`) acts on. */
export function inert(text: string): string {
  return printable(text)
    .replace(/^(\s*:):/, '$1\\:')
    .replace(/##(?=\[|vso\[)/g, '##\\');
}

/** Standard JSON, with the characters that a terminal or a CI runner would act on written as escapes. */
export function inertJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(
    /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|#(?=\[|vso\[)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function displayPath({ workingDirectory }: Terminal, path: string): string {
  return workingDirectory === '/' ? path : shorten(path, workingDirectory);
}

const BUFFERED_CHARACTERS = 2 ** 16;

/** The working directory as the shell spells it, with its symbolic links, which is how CMake takes it. */
function workingDirectory(): string {
  const spelled = normalise(process.env.PWD ?? '');
  return existsSync(spelled) && realpathSync(spelled) === process.cwd() ? spelled : normalise(process.cwd());
}

function writeAll(descriptor: number, text: string): void {
  try {
    writeFully(descriptor, text);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // The reader has seen enough, as in `cmake-lens check | head`. The exit status still tells what was found.
    if (code !== 'EPIPE' && code !== 'EOF') throw new Failure(`Cannot write the output: ${message}.`);
  }
}
