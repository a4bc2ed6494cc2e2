/** The variables that a piece of code names, judged by its text alone, so for every branch and every configuration. */
import { BUILT_INS } from '../../interpreter/commands/index.ts';
import { hasCondition } from '../../queries/accesses.ts';
import { referencesIn } from '../../syntax/locate.ts';
import type { Command, Reference, Template } from '../../syntax/tree.ts';

export interface NameUse {
  readonly name: Template;
  readonly kind: 'read' | 'write';
}

export function nameUsesIn(command: Command): NameUse[] {
  const { args } = command;
  const words = args.map(({ text }) => text);
  const outputs = BUILT_INS.outputsOf(command.name, words);
  const references = args.flatMap(({ template }) => referencesIn(template));
  return [
    ...references.flatMap(({ name, namespace }): NameUse[] =>
      namespace === 'environment' ? [] : [{ name, kind: 'read' }],
    ),
    ...args.flatMap(({ template }, index): NameUse[] => {
      if (outputs.includes(index)) return [{ name: template, kind: 'write' }];
      return isReadByName(command, words, index) ? [{ name: template, kind: 'read' }] : [];
    }),
  ];
}

/** The names that `${prefix}_DIR` can stand for. Undefined for a plain name, and for one with no word of its own. */
export function patternOf(name: Template): RegExp | undefined {
  if (typeof name === 'string' || !name.some((part) => typeof part === 'string' && /[a-z\d]/i.test(part)))
    return undefined;
  const parts = name.map((part) => (typeof part === 'string' ? part.replace(/\W/g, '\\$&') : '.*'));
  return new RegExp(`^${parts.join('').replace(/(?:\.\*)+/g, '.*')}$`);
}

/** The references from which a name is computed. */
export function referencesOf(name: Template): Reference[] {
  return typeof name === 'string' ? [] : name.filter((part) => typeof part !== 'string');
}

const TESTS_NO_VARIABLE = /^(?:TARGET|TEST|COMMAND|POLICY|EXISTS|MATCHES|IS_\w+)$/;

function isReadByName(command: Command, words: readonly string[], index: number): boolean {
  if (command.name === 'list') return index === 1;
  if (command.name === 'foreach') return words.slice(0, index).some((word) => word === 'LISTS' || word === 'ZIP_LISTS');
  if (!hasCondition(command)) return false;
  const previous = words[index - 1] ?? '';
  return previous === 'DEFINED' || (command.args[index].delimiter === 'unquoted' && !TESTS_NO_VARIABLE.test(previous));
}
