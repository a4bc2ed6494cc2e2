/** What we assume about code that we cannot see, or have stopped following. */
import type { Statement } from '../../syntax/tree.ts';
import { type Text, isDefined, unknown } from '../../values/value.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { isProcedure } from '../state/command-table.ts';
import { Affixes } from '../state/shadows.ts';
import { castShadow, doubt } from '../variables/writes.ts';

export const UNSEEN_KEY = 'unseen-code';

/** It may have defined commands and targets, and set the unset names with these prefixes. */
export function ranUnseenCode(m: Machine, step: RunStep, origin: string, prefixes: readonly string[]): void {
  m.state.properties.set(UNSEEN_KEY, unknown(origin, 'word'));
  m.problem(step, 'unseen-code', `The code behind ${origin} cannot be seen.`);
  for (const prefix of new Set(prefixes)) mayHaveSetUnset(m, step, prefix, origin);
}

/** A command that we do not know may have written any variable that it is given, or made names from one. */
export function doubtArguments(m: Machine, step: RunStep, texts: readonly Text[], origin: string): void {
  for (const name of new Set(texts.filter(isName))) {
    doubt(m, step, m.variables.get(name), origin);
    if (name !== 'CMAKE') mayHaveSetUnset(m, step, `${name}_`, origin);
  }
}

interface Code {
  readonly body: readonly Statement[];
  /** Whether it runs in a scope of its own. */
  readonly isLocal: boolean;
}

/** In place of code that is not followed: all that it, or code that it calls, names as an output. */
export function doubtOutputs(m: Machine, step: RunStep, code: Code, texts: readonly Text[], origin: string): void {
  const names = new Set([...texts.filter(isName), ...spelledOutputs(m, code, 'outlasting')]);
  for (const name of names) doubt(m, step, m.variables.get(name), origin);
}

export function spelledOutputs(m: Machine, code: Code, which: 'outlasting' | 'locals too'): Set<string> {
  const names = new Set<string>();
  const seen = new Set([code.body]);
  const pending = [code];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const statement of next.body) {
      if (statement.kind !== 'command') {
        for (const body of bodiesOf(statement)) pending.push({ body, isLocal: next.isLocal });
        continue;
      }
      const words = statement.args.map(({ template }) => (typeof template === 'string' ? template : ''));
      const callee = m.store.read(m.state.commands.get(statement.name));
      if (isProcedure(callee) && !seen.has(callee.block.body)) {
        seen.add(callee.block.body);
        pending.push({ body: callee.block.body, isLocal: next.isLocal || callee.kind === 'function' });
      }
      if (next.isLocal && which === 'outlasting' && !words.some((word) => ESCAPES_SCOPE.has(word))) continue;
      const isPlain = m.language.builtIns.has(statement.name) && statement.name !== 'return';
      const outputs = isPlain
        ? m.language.builtIns.outputsOf(statement.name, words).map((index) => words[index])
        : words;
      for (const name of outputs.filter(isName)) names.add(name);
    }
  }
  return names;
}

const ESCAPES_SCOPE = new Set(['PARENT_SCOPE', 'CACHE', 'PROPAGATE']);

export function bodiesOf(statement: Exclude<Statement, { kind: 'command' }>): (readonly Statement[])[] {
  return statement.kind === 'if' ? statement.clauses.map(({ body }) => body) : [statement.body];
}

function isName(text: Text): text is string {
  return typeof text === 'string' && /^[A-Za-z_][\w-]*$/.test(text);
}

function mayHaveSetUnset(m: Machine, step: RunStep, prefix: string, origin: string): void {
  // A name that was unset by a command is no longer under any shadow.
  const unset = m.variables.matching(prefix, '').filter((variable) => {
    const binding = m.store.read(variable);
    return binding?.kind === 'write' && isDefined(binding.value) !== true;
  });
  for (const variable of unset.sort((a, b) => (a.key < b.key ? -1 : 1))) doubt(m, step, variable, origin);
  castShadow(m, 'cache', { pattern: `${prefix}*`, names: new Affixes(prefix, ''), origin });
}
