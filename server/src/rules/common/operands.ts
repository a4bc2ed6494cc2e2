import { COMPARISONS } from '../../interpreter/commands/conditions/comparisons.ts';
import { PREDICATES } from '../../interpreter/commands/conditions/predicates.ts';
import { memoized } from '../../queries/building.ts';
import { countLeading } from '../../syntax/source.ts';
import type { Argument, Command, Reference } from '../../syntax/tree.ts';

/** An argument of if(), elseif() or while() that is no operator. */
export interface Operand {
  readonly argument: Argument;
  readonly index: number;
  /** `truth`: tested by itself. `unary`: after DEFINED, EXISTS and the like. */
  readonly role: 'truth' | 'unary' | 'left' | 'right';
  /** Empty for `truth`. */
  readonly operator: string;
  /** The other side of a comparison. */
  readonly other: Argument | undefined;
}

/** The operands of an if(), elseif() or while(), as they are written. Any other command has none. */
export function operandsOf(command: Command): readonly Operand[] {
  const { name } = command;
  return name === 'if' || name === 'elseif' || name === 'while' ? readCondition(command) : [];
}

export function operandAt(command: Command, index: number): Operand | undefined {
  const operands = operandsOf(command);
  const operand = operands.at(countLeading(operands, (one) => one.index < index));
  return operand?.index === index ? operand : undefined;
}

const readCondition = memoized(({ args }: Command) => {
  const words = args.map(({ delimiter, text }) => (delimiter === 'unquoted' ? text : ''));
  return args.flatMap((argument, index): Operand[] => {
    const [before, word, after] = [words[index - 1], words[index], words[index + 1]];
    if (PREDICATES.has(before)) return [{ argument, index, role: 'unary', operator: before, other: undefined }];
    if (COMPARISONS.has(before)) return [{ argument, index, role: 'right', operator: before, other: args[index - 2] }];
    if (LOGICAL.has(word) || PREDICATES.has(word) || COMPARISONS.has(word)) return [];
    if (COMPARISONS.has(after)) return [{ argument, index, role: 'left', operator: after, other: args[index + 2] }];
    return [{ argument, index, role: 'truth', operator: '', other: undefined }];
  });
});

/** The `${NAME}` that is the whole argument. */
export function soleReferenceIn({ template }: Argument): Reference | undefined {
  const [only, more] = typeof template === 'string' ? [] : template;
  const isPlain = typeof only === 'object' && only.namespace === 'variable' && typeof only.name === 'string';
  return isPlain && more === undefined ? only : undefined;
}

/** Whether only AND, OR, NOT and parentheses stand beside it. Any other word may be an operator that we do not know. */
export function standsAlone({ args }: Command, { index }: Operand): boolean {
  return [args[index - 1], args[index + 1]].every((beside) => beside === undefined || LOGICAL.has(beside.text));
}

/** Whether CMake looks the operand up as a variable's name. */
export function namesVariable({ argument, role, operator }: Operand): boolean {
  if (role === 'unary') return operator === 'DEFINED';
  if (role === 'right' && operator === 'IN_LIST') return true;
  const literal = operator === 'IS_NEWER_THAN' || (role === 'right' && operator === 'MATCHES');
  return argument.delimiter === 'unquoted' && !literal;
}

/** Whether CMake looks the operand up in the file system. */
export function namesFile({ operator }: Operand): boolean {
  return FILE_TESTS.includes(operator) || operator === 'IS_NEWER_THAN';
}

const FILE_TESTS = ['EXISTS', 'IS_DIRECTORY', 'IS_SYMLINK', 'IS_READABLE', 'IS_WRITABLE', 'IS_EXECUTABLE'];
const LOGICAL = new Set(['NOT', 'AND', 'OR', '(', ')']);
