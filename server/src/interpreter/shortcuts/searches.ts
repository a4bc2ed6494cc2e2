/** The commands that search a known text, and leave what they find in CMAKE_MATCH_*. */
import type { Command } from '../../syntax/tree.ts';
import { toByteString } from '../../values/bytes.ts';
import { Search } from '../commands/matches.ts';
import { regexReplacer } from '../commands/string/regex.ts';
import { ArgumentList } from '../run/argument-list.ts';
import { Interruption, Invocation } from '../run/invocation.ts';
import type { Machine, RunStep } from '../run/machine.ts';
import { type Formula, formula } from './formula.ts';
import type { Look } from './known.ts';
import type { Pattern } from './pattern.ts';

/** As if(MATCHES). `commit` makes the writes of the latest evaluation. */
export function matching(
  m: Machine,
  command: Command,
  subject: Look,
  pattern: Look,
): { readonly evaluate: Look<boolean>; readonly commit: (step: RunStep) => void } {
  const call = callOf(m, command, []);
  let search: Search;
  const matches = (): boolean | undefined => {
    const text = subject();
    const source = pattern();
    if (text === undefined || source === undefined) return undefined;
    search = new Search(call, source);
    return search.note(toByteString(text)) !== undefined;
  };
  return { evaluate: () => unlessWatched(m, matches), commit: (step) => store(call, step, search) };
}

/** For string(REGEX REPLACE) with a literal pattern and replacement, and one input. */
export function regexReplace(m: Machine, args: readonly Pattern[], command: Command): Formula | undefined {
  const literals = args.slice(0, 4).flatMap(({ literal }) => literal ?? []);
  if (args.length !== 6 || literals.length < 4 || literals[1] !== 'REPLACE') return undefined;
  const call = callOf(m, command, literals);
  const search = unlessInterrupted(() => new Search(call, literals[2], 2));
  const replace = search && unlessInterrupted(() => regexReplacer(call, search, 3));
  if (!replace) return undefined;
  const { word } = args[5];
  const replaced = (): string | undefined => {
    const text = word();
    search.restart();
    return text === undefined ? text : replace(text);
  };
  return formula(
    undefined,
    4,
    () => unlessWatched(m, replaced),
    (step) => store(call, step, search),
  );
}

function callOf(m: Machine, command: Command, texts: readonly string[]): Invocation {
  return new Invocation(m, m.stepHere(command, [], 'none'), command.name, ArgumentList.given(texts));
}

function store(call: Invocation, step: RunStep, search: Search): void {
  call.step = step;
  search.store();
}

/** A watcher of CMAKE_MATCH_* might run the same command again while its matches are being stored. */
function unlessWatched<Result>({ variables }: Machine, action: () => Result): Result | undefined {
  const isWatched = variables.isAnyWatched && variables.ofMatches.some(({ watchers }) => watchers);
  return isWatched ? undefined : unlessInterrupted(action);
}

function unlessInterrupted<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Interruption) return undefined;
    throw thrown;
  }
}
