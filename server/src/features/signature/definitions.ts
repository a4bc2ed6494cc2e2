/** The signature of a function or macro: its parameters, and the keywords that it gives to cmake_parse_arguments(). */
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { stepsOf } from '../../queries/accesses.ts';
import type { Callable } from '../../queries/definitions.ts';
import { clausesOf, isDefinition } from '../../queries/structure.ts';
import { type Usage, type Vocabulary, parseUsage } from '../../reference/notation.ts';
import { referencesIn } from '../../syntax/locate.ts';
import type { Block, Command, Statement } from '../../syntax/tree.ts';

export function usageOf(snapshot: Snapshot, { name, parameters, block }: Callable): Usage {
  const commands = commandsOf(block);
  const parser = commands.find(parsesOwnArguments);
  const [options = [], single = [], multiple = []] = parser ? keywordLists(snapshot, parser) : [];
  const keywords = new Set([...options, ...single, ...multiple]);
  const parts = [
    ...parameters.map((parameter) => `<${parameter.replace(/[^\w.-]/g, '_') || '_'}>`),
    ...(takesMore(commands, parser) ? ['[<arg>...]'] : []),
    ...options.map((keyword) => `[${keyword}]`),
    ...single.map((keyword) => `[${keyword} <value>]`),
    ...multiple.map((keyword) => `[${keyword} <value>...]`),
  ];
  const vocabulary: Vocabulary = { order: 'any', isKeyword: (word) => keywords.has(word), expand: () => undefined };
  return parseUsage(`${name.replace(/[\s(]/g, '_')}(${parts.join(' ')})`, vocabulary);
}

const KEYWORD = /^[\w@+:=-]+$/;

/** The commands of a block in order, without the bodies of the functions and macros that it defines. */
function commandsOf({ body }: Block): Command[] {
  const commands: Command[] = [];
  const pending: Statement[] = body.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === 'command') commands.push(next);
    else if (!isDefinition(next)) {
      const inner = clausesOf(next).flatMap((clause) => [clause.command, ...clause.body]);
      for (const statement of inner.reverse()) pending.push(statement);
    }
  }
  return commands;
}

function parsesOwnArguments({ name, args }: Command): boolean {
  if (name !== 'cmake_parse_arguments') return false;
  return args[0]?.text === 'PARSE_ARGV' || args.slice(4).some(({ text }) => /\$\{ARG[NV]\}/.test(text));
}

function keywordLists(snapshot: Snapshot, parser: Command): string[][] {
  const [step] = stepsOf(snapshot, parser);
  const from = parser.args[0].text === 'PARSE_ARGV' ? 3 : 1;
  return parser.args.slice(from, from + 3).map(({ template }, index) => {
    const value = step?.values[from + index] ?? template;
    return typeof value === 'string' ? value.split(';').filter((word) => KEYWORD.test(word)) : [];
  });
}

function takesMore(commands: readonly Command[], parser: Command | undefined): boolean {
  const isExtra = (text: unknown): boolean =>
    typeof text === 'string' && (parser ? text.endsWith('_UNPARSED_ARGUMENTS') : /^ARG(N|V\d*|C)$/.test(text));
  return commands.some(({ args }) =>
    args.some(({ template }) => isExtra(template) || referencesIn(template).some(({ name }) => isExtra(name))),
  );
}
