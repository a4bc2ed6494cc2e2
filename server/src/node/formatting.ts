import { spawn } from 'node:child_process';
import fs from 'node:fs';
import type { Settings } from '../project/configuration/settings.ts';
import { ancestorsOf } from '../project/files/host-paths.ts';
import type { Source, Span } from '../syntax/tree.ts';
import { childOf } from '../text/paths.ts';

export type Formatting =
  | { readonly kind: 'edits'; readonly edits: readonly (Span & { readonly text: string })[] }
  | { readonly kind: 'refused'; readonly reason: string };

/** The formatters in order of preference, and their style files. */
const STYLE_FILES = new Map([
  ['gersemi', ['.gersemirc']],
  [
    'cmake-format',
    ['py', 'yaml', 'json'].flatMap((type) => [`.cmake-format.${type}`, `cmake-format.${type}`]).concat('.cmake-format'),
  ],
]);
/** gersemi and cmake-format are Python programs, and need several seconds for a long file. */
const TIMEOUT_MS = 30_000;

/** Runs the user's formatter on the text as it stands now. The caller must know that the workspace is trusted. */
export async function format(source: Source, settings: Settings): Promise<Formatting> {
  const { text } = source;
  const candidates = settings.formatter === 'auto' ? [...STYLE_FILES.keys()] : [settings.formatter];
  const style = nearestStyle(source.path, candidates);
  const names = [...new Set([style?.formatter ?? candidates[0], ...candidates])];
  const input = text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  for (const program of settings.formatterPath ? [settings.formatterPath] : names) {
    const outcome = await run(program, input, style?.directory);
    if (outcome === input) return { kind: 'edits', edits: [] };
    if (typeof outcome === 'string') return { kind: 'edits', edits: difference(text, inStyleOf(text, outcome)) };
    if (outcome) return { kind: 'refused', reason: `${program} could not format the file: ${outcome.failure}` };
  }
  const reason = settings.formatterPath
    ? `The formatter ${settings.formatterPath} does not exist. Check the setting "formatterPath".`
    : `Formatting needs ${names.join(' or ')} on PATH. Install one with "pip install gersemi" or "pip install cmakelang".`;
  return { kind: 'refused', reason };
}

/**
 * Finds the nearest style file. The formatter must start in its directory, because gersemi does not search the parent
 * directories when it reads standard input.
 */
function nearestStyle(
  file: string,
  formatters: readonly string[],
): { formatter: string; directory: string } | undefined {
  for (const directory of ancestorsOf(file)) {
    const formatter = formatters.find((name) =>
      STYLE_FILES.get(name)?.some((style) => fs.existsSync(childOf(directory, style))),
    );
    if (formatter) return { formatter, directory };
  }
  return undefined;
}

/** Returns the formatted text, the reason for a failure, or undefined if the program does not exist. */
function run(
  program: string,
  input: string,
  cwd: string | undefined,
): Promise<string | { failure: string } | undefined> {
  return new Promise((resolve) => {
    const child = spawn(program, ['-'], { cwd, env: { ...process.env, PYTHONUTF8: '1' }, windowsHide: true });
    const timer = setTimeout(() => {
      child.kill();
      resolve({ failure: `it did not finish in ${TIMEOUT_MS / 1000} seconds` });
    }, TIMEOUT_MS);
    let output = '';
    let errors = '';
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => (output += chunk));
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => (errors += chunk));
    child.stdin.on('error', () => {}).end(input); // The exit status tells why it stopped reading.
    child.on('error', (error: NodeJS.ErrnoException) =>
      resolve(error.code === 'ENOENT' ? undefined : { failure: error.message }),
    );
    child.on('close', (status) => {
      clearTimeout(timer);
      if (status === 0 && (output.trim() || !input.trim())) resolve(output);
      // With disable_formatting in its style file, gersemi prints nothing.
      else if (status === 0 && /gersemi(?:\.exe)?$/i.test(program)) resolve(input);
      else
        resolve({ failure: errorSummary(errors) || (status === 0 ? 'it printed nothing' : `it ended with ${status}`) });
    });
  });
}

/** The last line of a Python traceback, or else the first line. */
function errorSummary(errors: string): string {
  const lines = errors.trim().split(/\r?\n/);
  return lines[errors.includes('Traceback') ? lines.length - 1 : 0];
}

function inStyleOf(original: string, formatted: string): string {
  const mark = original.startsWith('\uFEFF') ? '\uFEFF' : '';
  return mark + formatted.replace(/\r?\n/g, /\r?\n/.exec(original)?.[0] ?? '\n');
}

/** Returns a single edit that leaves out the lines which both texts begin and end with. */
function difference(before: string, after: string): (Span & { text: string })[] {
  if (before === after) return [];
  const [old, fresh] = [before, after].map((text) => text.split(/(?<=\n)/));
  let head = 0;
  let tail = 0;
  while (old[head] === fresh[head]) head++;
  while (head + tail < Math.min(old.length, fresh.length) && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const start = old.slice(0, head).join('').length;
  const kept = old.slice(old.length - tail).join('').length;
  return [{ start, end: before.length - kept, text: after.slice(start, after.length - kept) }];
}
