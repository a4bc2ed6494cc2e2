/** What the text of some code tells about the variables that it writes, without running it. */
import type { Command, ListFile, Statement } from '../../syntax/tree.ts';
import type { Text } from '../../values/value.ts';
import type { Machine } from '../machine/machine.ts';
import { isProcedure } from '../state/command-table.ts';

export interface Code {
  readonly body: readonly Statement[];
  /** Whether it runs in a scope of its own. */
  readonly isLocal: boolean;
}

/** The names that the code, or code that it calls, spells as outputs. */
export function spelledOutputs(m: Machine, code: Code, which: 'outlasting' | 'locals too'): Set<string> {
  const names = new Set<string>();
  for (const { command, isLocal } of reachableCommands(m, code)) {
    const words = literalWords(command);
    if (isLocal && which === 'outlasting' && !words.some((word) => ESCAPES_SCOPE.has(word))) continue;
    const isPlain = m.language.builtIns.has(command.name) && command.name !== 'return';
    for (const name of isPlain ? builtInOutputs(m, command) : handedOutputs(m, command)) names.add(name);
  }
  return names;
}

/** Whether the code, or code that it calls, may run a list file that is not one of CMake's modules. */
export function mayRunOtherFiles(m: Machine, code: Code): boolean {
  for (const { command } of reachableCommands(m, code)) {
    if (command.name === 'add_subdirectory' || command.name === 'find_package') return true;
  }
  return false;
}

/** Notes the names that a list file writes. Where those are not set, unseen code is taken not to have set them. */
export function noteWrittenNames(m: Machine, file: ListFile): void {
  if (m.state.originOf(file.source.path) === 'cmake') return;
  let names = namesByFile.get(file);
  if (!names) namesByFile.set(file, (names = [...new Set(file.commands.flatMap((one) => builtInOutputs(m, one)))]));
  for (const name of names) {
    const slot = m.variables.writtenInCode.get(name);
    // Inactive code must leave no trace, while a note from either side of an open condition holds for both.
    if (m.inactive) m.store.write(slot, true);
    else m.store.writePersistent(slot, true);
  }
}

export function bodiesOf(statement: Exclude<Statement, { kind: 'command' }>): (readonly Statement[])[] {
  return statement.kind === 'if' ? statement.clauses.map(({ body }) => body) : [statement.body];
}

export function isName(text: Text): text is string {
  return typeof text === 'string' && /^[A-Za-z_][\w-]*$/.test(text);
}

const namesByFile = new WeakMap<ListFile, readonly string[]>();

const ESCAPES_SCOPE = new Set(['PARENT_SCOPE', 'CACHE', 'PROPAGATE']);

/** Each command of the code and of the procedures that it calls, and whether it runs in a scope below the caller's. */
function* reachableCommands(m: Machine, code: Code): Generator<{ command: Command; isLocal: boolean }> {
  const seen = new Set([code.body]);
  const pending = [code];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { isLocal } = next;
    for (const statement of next.body) {
      if (statement.kind !== 'command') {
        for (const body of bodiesOf(statement)) pending.push({ body, isLocal });
        continue;
      }
      const callee = m.store.read(m.state.commands.get(statement.name));
      if (isProcedure(callee) && !seen.has(callee.block.body)) {
        seen.add(callee.block.body);
        pending.push({ body: callee.block.body, isLocal: isLocal || callee.kind === 'function' });
      }
      yield { command: statement, isLocal };
    }
  }
}

/** Any name that a function or macro is given. CMake's modules hand search paths around only to read them. */
function handedOutputs(m: Machine, command: Command): string[] {
  const names = literalWords(command).filter(isName);
  const isCMakes = m.state.originOf(command.source.path) === 'cmake';
  return isCMakes ? names.filter((name) => !/^CMAKE_\w+_PATH$/.test(name)) : names;
}

function builtInOutputs(m: Machine, command: Command): string[] {
  const words = literalWords(command);
  return m.language.builtIns
    .outputsOf(command.name, words)
    .map((index) => words[index])
    .filter(isName);
}

function literalWords({ args }: Command): string[] {
  return args.map(({ template }) => (typeof template === 'string' ? template : ''));
}
