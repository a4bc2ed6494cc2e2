import { freshAtom, junction } from '../../../values/condition.ts';
import { type Word, joinWords, plainWord, wordsOf } from '../../../values/lists.ts';
import { alternatives } from '../../../values/narrow.ts';
import { splitWords } from '../../../values/split.ts';
import {
  type Value,
  asText,
  choice,
  concat,
  firstUnknown,
  isFilled,
  mapKnown,
  maybeUnset,
  unknown,
} from '../../../values/value.ts';
import type { Handler } from '../../call.ts';
import type { Invocation } from '../../run/invocation.ts';
import type { RunFrame } from '../../run/frames.ts';
import { withEachName } from '../../run/writes.ts';

export function parseArguments(): Handler<Invocation> {
  return { arity: [4], run: parse, approximate: forget };
}

type Arity = 'flag' | 'one' | 'many';

interface Request {
  readonly prefix: string;
  readonly keywords: ReadonlyMap<string, Arity>;
  readonly fromArgv: boolean;
}

/** Keywords that are there only under a condition split the call, up to this many. */
const MAX_OPTIONAL_KEYWORDS = 4;

/** An unknown argument after a keyword is taken for its value. One that follows no keyword may be anything. */
function parse(call: Invocation): void {
  const request = requestOf(call);
  const { prefix, keywords, fromArgv } = request;
  const words = fromArgv ? functionArguments(call) : call.rest(4).flatMap(resplit);
  const isKeyword = ({ text }: Word): boolean => typeof text === 'string' && keywords.has(text);
  if (words.filter((word) => word.when !== true && isKeyword(word)).length > MAX_OPTIONAL_KEYWORDS) call.undecidable();

  const found = new Map<string, Word[]>();
  const unparsed: Word[] = [];
  const missing = new Set<string>();
  let [values, room, open]: [Word[], number, string | undefined] = [unparsed, 0, undefined];
  let doubtful = false;
  const close = (): void => {
    if (open !== undefined) missing.add(open);
  };
  for (const given of words) {
    const word = typeof given.text === 'string' || given.spread ? given : keywordOrValue(call, given, keywords);
    if (isKeyword(word)) {
      if (!call.decide(word.when)) continue;
      const keyword = word.text as string;
      const arity = keywords.get(keyword);
      close();
      values = found.get(keyword) ?? [];
      found.set(keyword, values);
      [room, open] = arity === 'flag' ? [0, undefined] : [arity === 'one' ? 1 : Infinity, keyword];
    } else if (room === 0) {
      if (word.spread && firstUnknown(word.text)) call.undecidable(firstUnknown(word.text)?.origin);
      unparsed.push(word);
    } else if (room > 1) {
      values.push(word);
      doubtful ||= word.when !== true && open !== undefined;
      open = undefined;
    } else if (word.spread || call.decide(word.when)) {
      values.splice(0, 1, word.spread ? { ...word, text: call.unknown(), spread: false } : word);
      if (word.spread) unparsed.push({ text: call.unknown(), when: freshAtom('it is a list'), spread: true });
      doubtful ||= word.spread;
      [room, open] = [0, undefined];
    }
  }
  close();

  const listOf = (items: readonly Word[] = []): Value =>
    joinWords(
      fromArgv ? items.map(escaped) : items,
      junction(
        'or',
        items.map(({ when }) => when),
      ),
    );
  for (const [keyword, arity] of keywords) {
    const items = found.get(keyword);
    const value =
      arity === 'flag' ? (items ? 'TRUE' : 'FALSE') : arity === 'many' ? listOf(items) : single(call, request, items);
    call.set(prefix + keyword, value);
  }
  call.set(`${prefix}UNPARSED_ARGUMENTS`, listOf(unparsed));
  call.set(
    `${prefix}KEYWORDS_MISSING_VALUES`,
    doubtful ? maybeUnset(call.unknown()) : [...missing].sort().join(';') || null,
  );
}

function requestOf(call: Invocation): Request {
  const fromArgv = call.word(0) === 'PARSE_ARGV';
  if (fromArgv && call.count !== 6) call.fail('cmake_parse_arguments(PARSE_ARGV) takes exactly 6 arguments.');
  const first = fromArgv ? 2 : 0;
  const keywords = new Map<string, Arity>();
  ARITIES.forEach((arity, offset) => {
    for (const keyword of splitWords(call.word(first + 1 + offset)))
      if (!keywords.has(keyword)) keywords.set(keyword, arity);
  });
  return { prefix: `${call.word(first)}_`, keywords, fromArgv };
}

const ARITIES = ['flag', 'one', 'many'] as const;

function functionArguments(call: Invocation): readonly Word[] {
  if (!/^\s*\+?\d+$/.test(call.word(1))) call.fail(`PARSE_ARGV takes a number, not "${call.word(1)}".`, 1);
  const start = Number(call.word(1));
  const count = call.peek('ARGC');
  if (count === null) call.fail('PARSE_ARGV works only inside a function.');
  if (typeof count === 'string') {
    return Array.from({ length: Number(count) - start }, (_, offset) =>
      plainWord(asText(call.get(`ARGV${start + offset}`))),
    );
  }
  let frame: RunFrame | undefined = call.m.frame;
  while (frame && frame.kind !== 'function') frame = frame.parent;
  const args = frame?.args?.narrowed(call.m.facts);
  // The call's arguments are in no slot, so this depends on more than reuse can check.
  if (frame !== call.m.frame) call.m.store.reach = -1;
  return args && args.certain >= start ? args.words(start) : call.undecidable();
}

/** The plain form splits its arguments once more, quoted or not. */
function resplit(word: Word): readonly Word[] {
  if (word.spread) return [word];
  return wordsOf(word.text).map((part) =>
    word.when === true ? part : { ...part, when: junction('and', [word.when, part.when]) },
  );
}

function keywordOrValue(call: Invocation, word: Word, keywords: Request['keywords']): Word {
  const mayBeKeyword = alternatives(word.text)?.some((text) => keywords.has(text ?? ''));
  return mayBeKeyword ? { ...word, text: call.known(word.text) } : word;
}

function single(call: Invocation, { fromArgv }: Request, items: readonly Word[] | undefined): Value {
  if (!items) return null;
  const { text, when } = items[0] ?? plainWord('');
  const keepsEmpty = isFilled(text) !== true && fromArgv && call.policy(174);
  return choice(keepsEmpty || junction('and', [when, isFilled(text)]), text, null);
}

function escaped(word: Word): Word {
  if (word.spread) return word;
  if (typeof word.text === 'string' || word.text.kind !== 'list') {
    return { ...word, text: mapKnown(word.text, (piece) => piece.replaceAll(';', '\\;')) };
  }
  return { ...word, text: unknown('a list inside one argument') };
}

function forget(call: Invocation): void {
  const request = call.attempt(() => requestOf(call));
  if (request) {
    const names = [...request.keywords.keys(), 'UNPARSED_ARGUMENTS', 'KEYWORDS_MISSING_VALUES'];
    for (const name of names) {
      const isFlag = request.keywords.get(name) === 'flag';
      const value = isFlag
        ? choice(freshAtom(`${name} is given`), 'TRUE', 'FALSE')
        : maybeUnset(unknown(`argument ${name}`));
      call.set(request.prefix + name, value);
    }
    return;
  }
  const prefix = call.texts[call.texts[0] === 'PARSE_ARGV' ? 2 : 0] ?? '';
  withEachName(call.m, call.step, concat([prefix, '_', call.unknown()]), 'local', () => undefined);
}
