import type { Command } from '../../../syntax/tree.ts';
import { compareBytes, smallNumber } from '../../../text/ascii.ts';
import { type Condition, and, atomDependingOn, freshAtom, not, or } from '../../../values/condition.ts';
import {
  type Element,
  type Word,
  anyOf,
  joinWords,
  plainWord,
  under,
  withCondition,
  withText,
  wordOf,
  wordsOf,
} from '../../../values/lists.ts';
import { alternatives } from '../../../values/narrow.ts';
import { hasSemicolon, splitWords } from '../../../values/split.ts';
import {
  type Text,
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
import type { Handler } from '../../machine/call.ts';
import { currentFunction } from '../../variables/reads.ts';
import { withEachName } from '../../variables/writes.ts';
import { areKnown, elementOf } from '../list/elements.ts';
import type { RunningCall } from '../running-call.ts';

export function parseArguments(): Handler<RunningCall> {
  return { arity: [4], run: parse, approximate: forget };
}

type Arity = 'flag' | 'one' | 'many';

interface Request {
  readonly prefix: string;
  /** The prefix and the three lists of keywords, as given. */
  readonly given: readonly string[];
  readonly outputs: readonly { readonly keyword: string; readonly arity: Arity; readonly variable: string }[];
  readonly unparsed: string;
  readonly missing: string;
  readonly keywords: ReadonlyMap<string, Arity>;
  /** Of each keyword in `outputs`, unless one is declared twice. */
  readonly positions: ReadonlyMap<string, number> | undefined;
  readonly fromArgv: boolean;
}

/** Keywords that are there only under a condition split the call, up to this many. */
const MAX_OPTIONAL_KEYWORDS = 4;

function parse(call: RunningCall): void {
  const request = requestOf(call);
  const given = request.fromArgv ? functionArguments(call) : plainArguments(call);
  if (request.positions && areKnown(given)) parseKnown(call, request, request.positions, given);
  else parseWords(call, request, given.map(wordOf));
}

/** The usual case, in which each keyword is declared once and all is known. */
function parseKnown(
  call: RunningCall,
  request: Request,
  positions: ReadonlyMap<string, number>,
  words: readonly string[],
): void {
  const { outputs, fromArgv } = request;
  // By output, and last what no keyword takes. Null for a keyword without a value.
  const values = new Array<string | null | undefined>(outputs.length + 1);
  let bare: Set<string> | undefined;
  let open = outputs.length;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const position = positions.get(word);
    if (position !== undefined) {
      const isFlag = outputs[position].arity === 'flag';
      if (!isFlag && (index + 1 === words.length || positions.has(words[index + 1]))) (bare ??= new Set()).add(word);
      values[position] ??= null;
      open = isFlag ? outputs.length : position;
    } else if (open < outputs.length && outputs[open].arity === 'one') {
      values[open] = word;
      open = outputs.length;
    } else {
      const element = fromArgv && hasSemicolon(word) ? escapeSemicolons(word) : word;
      values[open] = typeof values[open] === 'string' ? `${values[open]};${element}` : element;
    }
  }
  for (let position = 0; position < outputs.length; position++) {
    const { arity, variable } = outputs[position];
    const value = values[position];
    if (arity === 'flag') call.set(variable, value === undefined ? 'FALSE' : 'TRUE');
    else if (arity === 'many' || (value !== null && value !== '')) call.set(variable, value ?? null);
    else call.set(variable, fromArgv && call.policy(174) ? '' : null);
  }
  call.set(request.unparsed, values[outputs.length] ?? null);
  call.set(request.missing, bare ? [...bare].sort(compareBytes).join(';') : null);
}

function parseWords(call: RunningCall, request: Request, words: readonly Word[]): void {
  const { keywords } = request;
  let optional = 0;
  for (const { text, when } of words) if (when !== true && typeof text === 'string' && keywords.has(text)) optional++;
  if (optional > MAX_OPTIONAL_KEYWORDS) call.undecidable();
  const sorter = new Sorter(call, keywords);
  for (const word of words) sorter.take(word);

  for (const { keyword, arity, variable } of request.outputs) {
    // Of a keyword that is declared twice, the first declaration gets the values and the last sets the variable.
    const found = sorter.found.get(keyword);
    call.set(variable, RESULTS[arity](keywords.get(keyword) === arity ? found : found && [], request, call));
  }
  call.set(request.unparsed, several(sorter.unparsed, request));
  call.set(request.missing, sorter.missingValues());
}

/** Hands each argument to its keyword. An unknown argument after a keyword is taken for its value. */
class Sorter {
  readonly found = new Map<string, Word[]>();
  readonly unparsed: Word[] = [];
  /** Each use of a keyword that takes values, and when none follows it. */
  private readonly uses: { readonly keyword: string; isBare: Condition }[] = [];
  private values: Word[] = [];
  /** What the last keyword still takes. `maybe`: one value, if the list that followed it is empty. */
  private room: Arity | 'maybe' = 'flag';

  constructor(
    private readonly call: RunningCall,
    private readonly keywords: Request['keywords'],
  ) {}

  take(word: Word): void {
    const { call, keywords } = this;
    if (mayBeKeyword(word, keywords)) {
      if (call.decide(word.when)) this.open(call.known(word.text));
    } else if (this.room === 'many') this.add(word);
    else if (this.room === 'one') this.fill(word);
    else this.leave(word);
  }

  missingValues(): Value {
    if (this.uses.every(({ isBare }) => isBare === false)) return null;
    const bare = new Map<string, Condition>();
    for (const { keyword, isBare } of this.uses) bare.set(keyword, or(bare.get(keyword) ?? false, isBare));
    const items = [...bare.keys()].sort(compareBytes).map((text) => ({ text, when: bare.get(text)! }));
    return joinWords(items, anyOf(items));
  }

  private open(keyword: string): void {
    this.room = this.keywords.get(keyword)!;
    this.values = this.found.get(keyword) ?? [];
    this.found.set(keyword, this.values);
    if (this.room !== 'flag') this.uses.push({ keyword, isBare: true });
  }

  private add(word: Word): void {
    const use = this.uses.at(-1)!;
    use.isBare = and(use.isBare, not(word.when));
    this.values.push(word);
  }

  /** Of a list, the first element is the value and the rest belongs to no keyword. */
  private fill(word: Word): void {
    const { call } = this;
    if (!word.spread && !call.decide(word.when)) return;
    if (word.spread && word.when !== true && this.values.length > 0) call.undecidable(firstUnknown(word.text)?.origin);
    this.values.pop();
    this.add(word.spread ? { text: call.unknown('word'), when: word.when, spread: false } : withCondition(word, true));
    if (word.spread)
      this.unparsed.push({ text: call.unknown(), when: atomDependingOn(call.unknown().origin), spread: true });
    this.room = word.spread && word.when !== true ? 'maybe' : 'flag';
  }

  /** An unknown list that follows no keyword may hold any of them. */
  private leave(word: Word): void {
    const cause = firstUnknown(word.text);
    if (this.room === 'maybe' || (word.spread && cause)) this.call.undecidable(cause?.origin);
    this.unparsed.push(word);
  }
}

function mayBeKeyword({ text, spread }: Word, keywords: Request['keywords']): boolean {
  if (typeof text === 'string') return keywords.has(text);
  const texts = (alternatives(text) ?? []).map((one) => one ?? '');
  return (spread ? texts.flatMap(splitWords) : texts).some((one) => keywords.has(one));
}

/** What a keyword's variable holds, given its values. They are undefined if it was not used. */
const RESULTS: Record<Arity, (values: readonly Word[] | undefined, request: Request, call: RunningCall) => Value> = {
  flag: (values) => (values ? 'TRUE' : 'FALSE'),
  one: single,
  many: several,
};

function single(values: readonly Word[] | undefined, { fromArgv }: Request, call: RunningCall): Value {
  if (!values) return null;
  const text = joinWords(values);
  const isThere = isFilled(text);
  return choice((isThere !== true && fromArgv && call.policy(174)) || isThere, text, null);
}

function several(values: readonly Word[] | undefined, { fromArgv }: Request): Value {
  return values?.length ? joinWords(fromArgv ? values.map(escaped) : values, anyOf(values)) : null;
}

function requestOf(call: RunningCall): Request {
  const mode = call.word(0);
  const first = prefixIndex(call);
  const fromArgv = first > 0;
  if (fromArgv && call.count !== first + 4)
    call.fail(`cmake_parse_arguments(${mode}) takes exactly ${first + 4} arguments.`);
  const last = requests.get(call.step.command);
  let isSame = last?.fromArgv === fromArgv;
  for (let offset = 0; isSame && offset < 4; offset++) isSame = last!.given[offset] === call.word(first + offset);
  if (isSame) return last!;
  const request = newRequest(
    [call.word(first), call.word(first + 1), call.word(first + 2), call.word(first + 3)],
    fromArgv,
  );
  requests.set(call.step.command, request);
  return request;
}

function prefixIndex(call: RunningCall): number {
  const [mode] = call.texts;
  return mode === 'PARSE_ARGV' ? 2 : Number(mode === 'PARSE_ARGN' && call.atLeast('4.4'));
}

/** A function parses the same keywords at each call. */
const requests = new WeakMap<Command, Request>();

function newRequest(given: readonly string[], fromArgv: boolean): Request {
  const prefix = `${given[0]}_`;
  const declared = ARITIES.flatMap((arity, offset) =>
    splitWords(given[1 + offset]).map((keyword) => [keyword, arity] as const),
  );
  const positions = new Map(declared.map(([keyword], position) => [keyword, position]));
  return {
    prefix,
    given,
    outputs: [...new Map(declared)].map(([keyword, arity]) => ({
      keyword,
      arity,
      variable: prefix + keyword,
    })),
    unparsed: `${prefix}UNPARSED_ARGUMENTS`,
    missing: `${prefix}KEYWORDS_MISSING_VALUES`,
    keywords: new Map(declared.toReversed()),
    positions: positions.size === declared.length ? positions : undefined,
    fromArgv,
  };
}

const ARITIES = ['flag', 'one', 'many'] as const;

function functionArguments(call: RunningCall): readonly Element[] {
  const count = call.peek('ARGC');
  if (count === null) call.fail(`${call.word(0)} works only inside a function.`);
  const start = call.word(0) === 'PARSE_ARGV' ? givenStart(call) : parameterCount(call);
  if (typeof count === 'string') {
    const words: Element[] = [];
    for (let position = start, end = Number(count); position < end; position++) {
      const value = call.get(`ARGV${position}`);
      words.push(
        typeof value === 'string' ? value : plainWord(asText(value ?? call.fail(`ARGV${position} is not set.`))),
      );
    }
    return words;
  }
  const frame = currentFunction(call.m);
  const args = frame?.args?.narrowed(call.m.facts);
  // The call's arguments are in no slot, so this depends on more than reuse can check.
  if (frame !== call.m.frame) call.m.store.forgoReuse();
  return args && args.certain >= start ? args.words(start) : call.undecidable();
}

function givenStart(call: RunningCall): number {
  const first = call.word(1);
  const start = smallNumber(first) ?? (/^\s*\+?\d+$/.test(first) ? Number(first) : undefined);
  return start ?? call.fail(`PARSE_ARGV takes a number, not "${first}".`, 1);
}

function parameterCount(call: RunningCall): number {
  const frame = currentFunction(call.m);
  if (frame !== call.m.frame) call.m.store.forgoReuse();
  return frame?.parameterCount ?? call.undecidable();
}

/** The plain form splits its arguments once more, quoted or not. */
function plainArguments(call: RunningCall): readonly Element[] {
  const texts = call.texts.slice(4);
  if (call.args.isCertain && texts.every(isOneWord)) return texts;
  const words = call.rest(4);
  return words.every((word) => word.spread || isOneWord(word.text)) ? words : words.flatMap(resplit).map(elementOf);
}

function isOneWord(text: Text): text is string {
  return typeof text === 'string' && text !== '' && !hasSemicolon(text);
}

function resplit(word: Word): readonly Word[] {
  if (word.spread) return [word];
  return wordsOf(word.text).map((part) => under(word.when, part));
}

function escaped(word: Word): Word {
  if (word.spread) return word;
  if (typeof word.text === 'string' || word.text.kind !== 'list') {
    return withText(word, mapKnown(word.text, escapeSemicolons));
  }
  return withText(word, unknown('a list inside one argument'));
}

function escapeSemicolons(text: string): string {
  return text.replaceAll(';', '\\;');
}

function forget(call: RunningCall): void {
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
  const prefix = call.texts[prefixIndex(call)] ?? '';
  withEachName(call.m, call.step, concat([prefix, '_', call.unknown()]), 'local', () => undefined);
}
