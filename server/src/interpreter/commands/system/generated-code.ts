/**
 * A project that starts another CMake gets the results back in a file, which that one writes and it includes.
 * check_language() does so. We cannot see the file, but the code that writes it spells out the variables.
 */
import { wordsOf } from '../../../values/lists.ts';
import { asText } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { appendState } from '../properties/store.ts';

/** The names in each `set(NAME` that the list file has inside an argument, if it writes a file at all. */
export function namesGeneratedBy(call: Call, path: string): string[] {
  const bytes = call.attempt(() => call.files.read(path));
  const commands = bytes ? call.sketch(path, bytes).commands : [];
  if (!commands.some(({ name, args }) => name === 'file' && WRITING.includes(args[0]?.text))) return [];
  const texts = commands.flatMap(({ args }) => args.map(({ text }) => text));
  return texts.flatMap((text) => [...text.matchAll(ASSIGNMENT)].map(([, name]) => name));
}

export function expectGenerated(call: Call, names: readonly string[]): void {
  if (names.length > 0) appendState(call, KEY, [...new Set(names)].join(';'));
}

/** The variables that a generated file may set, as far as the run has seen code that writes one. */
export function generatedNames(call: Call): string[] {
  const texts = wordsOf(asText(call.state(KEY))).map(({ text }) => text);
  return [...new Set(texts.filter((text) => typeof text === 'string'))];
}

const KEY = 'generated-names';
const WRITING = ['WRITE', 'APPEND', 'CONFIGURE'];
/** Matches `set(NAME` in generated code, where the line break before it may still be written as `\n`. */
const ASSIGNMENT = /(?:\b|\\n)(?:set|option)[ \t]*\(\s*([A-Za-z_][\w-]*)[\s)]/gi;
