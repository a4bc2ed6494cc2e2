/** Working through arguments that may be optional or unknown, without splitting the command into cases. */
import { isAbsolute, withForwardSlashes } from '../../../text/paths.ts';
import { forkOn, join } from '../../../values/join.ts';
import { type Word, withText } from '../../../values/lists.ts';
import { alternatives, byCases } from '../../../values/narrow.ts';
import { type Text, type Value, asText, isKnown, mayHaveSemicolon } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';

/** The keyword that the argument is. One that is a keyword only under a condition splits the call. */
export function keywordOf<Keyword extends string>(
  call: Call,
  { text, when }: Word,
  keywords: readonly Keyword[],
): Keyword | undefined {
  const isKeyword = (candidate: string | null): candidate is Keyword => keywords.includes(candidate as Keyword);
  if (typeof text === 'string') return isKeyword(text) && call.decide(when) ? text : undefined;
  if (!alternatives(text)?.some(isKeyword) || !call.decide(when)) return undefined;
  const known = call.known(text);
  return isKeyword(known) ? known : undefined;
}

/** Whether nothing is known of the argument, so that it may be a keyword as well as a value. */
export function isOpaque(word: Word | undefined): boolean {
  return typeof word?.text === 'object' && word.text.kind === 'unknown';
}

/** What a command does to each of its items. */
export interface Rewrite {
  known(text: string): string;
  /** Whether every text that begins so stays as it is. */
  keeps?(start: string): boolean;
}

export function rewriteWords(call: Call, words: readonly Word[], rewrite: Rewrite): Word[] {
  const leaf = ([text]: readonly Value[]): Value => {
    if (isKnown(text)) return rewrite.known(text ?? '');
    const start = text.kind === 'concat' ? text.parts[0] : undefined;
    if (mayHaveSemicolon(text)) return call.unknown();
    return typeof start === 'string' && rewrite.keeps?.(start) ? text : call.unknown('scalar');
  };
  const rewritten = (text: Text): Text => {
    if (typeof text === 'string') return rewrite.known(text);
    const cases = byCases([text], leaf, (condition, then, otherwise) => join(forkOn(condition), then, otherwise));
    return asText(cases ?? call.unknown());
  };
  return words.map((word) => withText(word, rewritten(word.text)));
}

/** Puts the current source directory before a relative path, without normalising it. */
export function fromSourceDirectory(call: Call): Required<Rewrite> {
  const keeps = (path: string): boolean => isAbsolute(path) || path.startsWith('$<');
  return { keeps, known: (path) => (keeps(path) ? path : `${call.directory.source}/${path}`) };
}

export function linkDirectory(call: Call): Rewrite {
  return { known: (path) => fromSourceDirectory(call).known(withForwardSlashes(path)) };
}
