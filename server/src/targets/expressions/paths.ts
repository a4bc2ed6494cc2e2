/** The generator expressions that work on paths. */
import { isAbsoluteIn } from '../../analysis/configuration.ts';
import { COMPONENTS, type Dot, LexicalPath } from '../../text/lexical-path.ts';
import { isAbsolute } from '../../text/paths.ts';
import { splitWords } from '../../values/split.ts';
import { type Invocation, type Operator, type OperatorTable, onWords } from './invocation.ts';

export const PATH_OPERATIONS: OperatorTable = {
  ...Object.fromEntries(
    Object.entries(COMPONENTS).flatMap(([name, part]) => [
      [
        `GET_${name}`,
        eachPath(0, (path, _, last) => part(path, dotOf(last)), /^(EXT|STEM)/.test(name) ? 'LAST_ONLY' : undefined),
      ],
      [`HAS_${name}`, onWords([1, 1], ([path], call) => part(pathOf(call, path), 'last') !== '')],
    ]),
  ),
  IS_ABSOLUTE: onWords([1, 1], ([path], call) =>
    isAbsoluteIn(call.context.system.build.configuration, pathOf(call, path)),
  ),
  IS_RELATIVE: onWords(
    [1, 1],
    ([path], call) => !isAbsoluteIn(call.context.system.build.configuration, pathOf(call, path)),
  ),
  IS_PREFIX: onWords([2, 3], (words, call) => {
    const [prefix, path] = operandsOf(call, words, 2, 'NORMALIZE').map((text) => pathOf(call, text));
    if (prefix.text === '') return !call.decide(call.context.system.build.policy(call.context.directory, 223));
    return words.length > 2 ? prefix.normal().isPrefixOf(path.normal()) : prefix.isPrefixOf(path);
  }),
  CMAKE_PATH: eachPath(0, (path, _, normalize) => (normalize ? path.normal() : path).generic, 'NORMALIZE'),
  NATIVE_PATH: eachPath(0, (path, _, normalize) => (normalize ? path.normal() : path).native, 'NORMALIZE'),
  APPEND: onWords([1, Infinity], ([paths, ...inputs], call) =>
    splitWords(paths)
      .map((start) => inputs.reduce((path, input) => path.join(input), pathOf(call, start)).text)
      .join(';'),
  ),
  REMOVE_FILENAME: eachPath(0, (path) => path.withoutFileName().text),
  REPLACE_FILENAME: eachPath(1, (path, name) => (path.fileName ? path.withoutFileName().join(name) : path).text),
  REMOVE_EXTENSION: eachPath(0, (path, _, last) => path.withExtension(dotOf(last), '').text, 'LAST_ONLY'),
  REPLACE_EXTENSION: eachPath(1, (path, ending, last) => path.withExtension(dotOf(last), ending).text, 'LAST_ONLY'),
  NORMAL_PATH: eachPath(0, (path) => path.normal().text),
  RELATIVE_PATH: eachPath(1, (path, base) => path.relativeTo(path.of(base))),
  ABSOLUTE_PATH: eachPath(
    1,
    (path, base, normalize) => {
      const absolute = path.isAbsolute ? path : path.of(base).join(path.text);
      return (normalize ? absolute.normal() : absolute).text;
    },
    'NORMALIZE',
  ),
};

export const PATH_OPERATORS: OperatorTable = {
  PATH: { arity: [2, Infinity], since: '3.24', evaluate: (call) => call.subcommand(PATH_OPERATIONS) },
  PATH_EQUAL: {
    ...onWords([2, 2], (paths, call) => pathOf(call, paths[0]).equals(pathOf(call, paths[1]))),
    since: '3.24',
  },
  SHELL_PATH: onWords([1, 1], ([list], call) => {
    const paths = list === '' ? [''] : splitWords(list);
    const relative = paths.find((path) => !isAbsolute(path));
    if (relative !== undefined) call.fail(`$<SHELL_PATH> needs an absolute path, but got "${relative}".`);
    if (call.context.system.build.configuration.platform !== 'Windows') return paths.join(':');
    if (/MSYS|Unix/.test(call.known(call.variable('CMAKE_GENERATOR')))) call.undecidable('$<SHELL_PATH>');
    return paths.join(';').replaceAll('/', '\\');
  }),
};

/** An operation on each path of a list, with no or one further operand, and perhaps an option before the list. */
function eachPath(
  operands: 0 | 1,
  change: (path: LexicalPath, operand: string, hasOption: boolean) => string,
  option?: string,
): Operator {
  return onWords([1 + operands, 1 + operands + Number(option !== undefined)], (words, call) => {
    const [paths, operand] = operandsOf(call, words, 1 + operands, option);
    return splitWords(paths)
      .map((path) => change(pathOf(call, path), operand, words[0] === option))
      .join(';');
  });
}

function operandsOf(call: Invocation, words: readonly string[], count: number, option?: string): readonly string[] {
  const operands = words[0] === option ? words.slice(1) : words;
  if (operands.length === count) return operands;
  return call.fail(`$<${call.name}> takes ${count === 1 ? '1 parameter' : `${count} parameters`} besides ${option}.`);
}

function pathOf(call: Invocation, text: string): LexicalPath {
  return new LexicalPath(text, call.context.system.build.configuration.platform);
}

function dotOf(lastOnly: boolean): Dot {
  return lastOnly ? 'last' : 'first';
}
