import { isAbsoluteIn } from '../../../analysis/configuration.ts';
import { COMPONENTS, type Dot, LexicalPath } from '../../../text/lexical-path.ts';
import { splitWords } from '../../../values/split.ts';
import { namedUnknown } from '../../../values/value.ts';
import type { Call, Handler, Subcommands } from '../../machine/call.ts';
import { type KeywordSpec, Keywords, after } from '../../machine/arguments/keywords.ts';
import { chosen, oneOf, rejectArgument, valueIndex, valueOf } from '../checks.ts';
import { currentDirectory, searchPathSeparator, splitSearchPath } from './locations.ts';

export const CMAKE_PATH: Subcommands = {
  subcommands: {
    GET: { arity: [4], outputs: (words) => [words.at(-1) === 'LAST_ONLY' ? -2 : -1], run: get },
    SET: { arity: [3, 4], outputs: [1], run: set },
    APPEND: modification(
      Infinity,
      {},
      (path, inputs, _, call) => inputs.reduce((joined, input) => append(call, joined, input), path).text,
    ),
    APPEND_STRING: modification(Infinity, {}, (path, inputs) => path.text + inputs.join('')),
    REMOVE_FILENAME: modification(0, {}, (path) => path.withoutFileName().text),
    REPLACE_FILENAME: modification(
      1,
      {},
      (path, [name = '']) => (path.fileName ? path.withoutFileName().join(name) : path).text,
    ),
    REMOVE_EXTENSION: modification(
      0,
      { LAST_ONLY: 'flag' },
      (path, _, keywords) => path.withExtension(dotOf(keywords), '').text,
    ),
    REPLACE_EXTENSION: modification(
      1,
      { LAST_ONLY: 'flag' },
      (path, [extension = ''], keywords) => path.withExtension(dotOf(keywords), extension).text,
    ),
    NORMAL_PATH: modification(0, {}, (path) => path.normal().text),
    RELATIVE_PATH: modification(0, { BASE_DIRECTORY: 'one' }, (path, _, keywords, call) =>
      path.relativeTo(baseOf(call, keywords)),
    ),
    ABSOLUTE_PATH: modification(0, { BASE_DIRECTORY: 'one', NORMALIZE: 'flag' }, absolutePath),
    NATIVE_PATH: { arity: [3, 4], outputs: lastButNormalize, run: nativePath },
    CONVERT: { arity: [4, 5], outputs: [3], run: convert },
    COMPARE: { arity: [5, 5], outputs: [4], shape: 'word', run: compare },
    ...Object.fromEntries(
      Object.entries(COMPONENTS).map(([name, component]) => [
        `HAS_${name}`,
        query((path) => component(path, 'last') !== ''),
      ]),
    ),
    IS_ABSOLUTE: query((path, call) => isAbsoluteIn(call.configuration, path)),
    IS_RELATIVE: query((path, call) => !isAbsoluteIn(call.configuration, path)),
    IS_PREFIX: { arity: [4, 5], outputs: lastButNormalize, shape: 'word', run: isPrefix },
    HASH: { arity: [3, 3], outputs: [2], shape: 'word', run: hash },
  },
};

/** Before CMP0223, the empty path is a prefix of every path. */
export function isPrefixOf(call: Call, prefix: LexicalPath, path: LexicalPath): boolean {
  return prefix.text === '' ? !call.policy(223) : prefix.isPrefixOf(path);
}

type Change = (path: LexicalPath, inputs: readonly string[], keywords: Keywords<string>, call: Call) => string;

/** A subcommand that changes the variable, or writes to OUTPUT_VARIABLE. Only APPEND takes one that is not set. */
function modification(maxInputs: number, options: KeywordSpec<string>, change: Change): Handler {
  return {
    arity: [2],
    outputs: (words) => [after('OUTPUT_VARIABLE')(words).at(-1) ?? 1],
    run(call) {
      const keywords = new Keywords<string>(call, 2, { ...options, OUTPUT_VARIABLE: 'one' });
      const inputs = keywords.loose.flatMap((index) => call.words(index, index + 1));
      if (inputs.length > maxInputs) rejectArgument(call, keywords.loose[maxInputs]);
      const output = valueIndex(call, keywords, 'OUTPUT_VARIABLE') ?? 1;
      const value = output === 1 ? call.getForUpdate(1) : call.get(1);
      const path = pathOf(call, call.known(value) ?? (call.word(0) === 'APPEND' ? '' : notSet(call)));
      store(call, output, change(path, inputs, keywords, call));
    },
  };
}

function query(holds: (path: LexicalPath, call: Call) => boolean): Handler {
  return {
    arity: [3, 3],
    outputs: [2],
    shape: 'word',
    run: (call) => store(call, 2, onOff(holds(inputPath(call), call))),
  };
}

function get(call: Call): void {
  const component = chosen(call, 2, COMPONENTS);
  const takesDot = component === COMPONENTS.EXTENSION || component === COMPONENTS.STEM;
  const { keywords, positions } = positional(call, 3, 1, takesDot ? { LAST_ONLY: 'flag' } : {});
  const [path, dot] = [inputPath(call), dotOf(keywords)];
  const isTwoDots = component === COMPONENTS.STEM && path.stem('last') === '..';
  // A stem of two dots is not cut further, though before 3.31 the second dot was taken for an extension.
  store(
    call,
    positions[0],
    isTwoDots && call.atLeast('3.31') ? '..' : isTwoDots && dot === 'first' ? '.' : component(path, dot),
  );
}

function set(call: Call): void {
  const { keywords, positions } = positional(call, 2, 1, { NORMALIZE: 'flag' });
  store(call, 1, normalIfAsked(keywords, pathOf(call, call.word(positions[0]))).generic);
}

function absolutePath(path: LexicalPath, _: readonly string[], keywords: Keywords<string>, call: Call): string {
  return normalIfAsked(
    keywords,
    isAbsoluteIn(call.configuration, path) ? path : append(call, baseOf(call, keywords), path.text),
  ).text;
}

/** What becomes of a path that is nothing but slashes depends on the C++ library. */
function append(call: Call, path: LexicalPath, text: string): LexicalPath {
  if (call.configuration.platform !== 'Windows' && /^\/\/+$/.test(path.text)) call.undecidable();
  return path.of(path.join(text).generic);
}

function nativePath(call: Call): void {
  const { keywords, positions } = positional(call, 2, 1, { NORMALIZE: 'flag' });
  store(call, positions[0], normalIfAsked(keywords, inputPath(call)).native);
}

function convert(call: Call): void {
  const toCMake = oneOf(call, 2, ['TO_CMAKE_PATH_LIST', 'TO_NATIVE_PATH_LIST']) === 'TO_CMAKE_PATH_LIST';
  const { keywords } = positional(call, 4, 0, { NORMALIZE: 'flag' });
  const given = toCMake ? splitSearchPath(call, call.word(1)) : [call.word(1)];
  const texts = toCMake && !call.atLeast('3.27') ? given : given.flatMap(splitWords);
  const paths = texts.map((text) => normalIfAsked(keywords, pathOf(call, text)));
  store(
    call,
    3,
    paths.map((path) => (toCMake ? path.generic : path.native)).join(toCMake ? ';' : searchPathSeparator(call)),
  );
}

function compare(call: Call): void {
  const wanted = oneOf(call, 2, ['EQUAL', 'NOT_EQUAL']) === 'EQUAL';
  store(call, 4, onOff(pathOf(call, call.word(1)).equals(pathOf(call, call.word(3))) === wanted));
}

function isPrefix(call: Call): void {
  const { keywords, positions } = positional(call, 2, 2, { NORMALIZE: 'flag' });
  const [prefix, path] = [inputPath(call), pathOf(call, call.word(positions[0]))];
  store(call, positions[1], onOff(isPrefixOf(call, normalIfAsked(keywords, prefix), normalIfAsked(keywords, path))));
}

/** cmake_path(HASH). The number depends on the C++ library, but equal paths give the same one. */
function hash(call: Call): void {
  call.set(2, namedUnknown(`hash:${inputPath(call).normal().text}`, 'cmake_path(HASH)', 'word'));
}

/** Parses exactly `count` positional arguments, among which flags may stand anywhere. */
function positional(
  call: Call,
  from: number,
  count: number,
  flags: KeywordSpec<string>,
): { keywords: Keywords<string>; positions: readonly number[] } {
  const keywords = new Keywords(call, from, flags);
  const positions = keywords.loose.filter((index) => call.decide(call.rest(index, index + 1)[0].when));
  rejectArgument(call, positions.at(count));
  if (positions.length < count) call.fail(`cmake_path(${call.word(0)}) has too few arguments.`);
  return { keywords, positions };
}

function inputPath(call: Call): LexicalPath {
  return pathOf(call, call.known(call.get(1)) ?? notSet(call));
}

function notSet(call: Call): never {
  return call.fail(`The variable "${call.word(1)}" is not set: cmake_path() takes a variable's name, not a path.`, 1);
}

function pathOf(call: Call, text: string): LexicalPath {
  call.spend(text.length >> 6);
  return new LexicalPath(text, call.configuration.platform);
}

function baseOf(call: Call, keywords: Keywords<string>): LexicalPath {
  const given = valueOf(call, keywords, 'BASE_DIRECTORY');
  return pathOf(call, given ?? (currentDirectory(call, 'source') || call.undecidable('the current directory')));
}

function store(call: Call, output: number, text: string): void {
  if (call.text(output) === '') call.fail('The name of the output variable is empty.', output);
  call.set(output, text);
}

function normalIfAsked(keywords: Keywords<string>, path: LexicalPath): LexicalPath {
  return keywords.has('NORMALIZE') ? path.normal() : path;
}

function dotOf(keywords: Keywords<string>): Dot {
  return keywords.has('LAST_ONLY') ? 'last' : 'first';
}

function lastButNormalize(words: readonly unknown[]): number[] {
  return [words.at(-1) === 'NORMALIZE' ? -2 : -1];
}

function onOff(holds: boolean): string {
  return holds ? 'ON' : 'OFF';
}
