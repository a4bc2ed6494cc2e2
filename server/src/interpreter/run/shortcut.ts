import type { Argument } from '../../syntax/tree.ts';
import { hasSemicolon } from '../../values/split.ts';
import type { Text } from '../../values/value.ts';
import type { Store } from '../state/store.ts';
import type { Variable, Variables } from '../state/variables.ts';
import { ArgumentList } from './argument-list.ts';
import { MAX_VALUE_LENGTH } from './budget.ts';
import type { Prepared } from './prepared.ts';

/** The quick way to a command's arguments once it is no longer recorded, and only their texts matter. */
export class Shortcut {
  private constructor(
    private readonly literals: readonly Text[],
    private readonly open: readonly OpenArgument[],
    private readonly named: readonly (Variable | undefined)[],
  ) {}

  /** Null unless each reference names a normal variable outright. */
  static of({ command, literals, open, deferred }: Prepared, variables: Variables): Shortcut | null {
    if (command.broken || deferred !== undefined || literals.length > MAX_ARGUMENTS) return null;
    const compiled = open.flatMap((index) => compile(command.args[index], index, variables) ?? []);
    const named = command.args.map(({ text }, index) => (open.includes(index) ? undefined : variables.get(text)));
    return compiled.length === open.length ? new Shortcut(literals, compiled, named) : null;
  }

  /** Undefined unless every variable holds a known text, and every written argument makes exactly one. */
  expand(store: Store): ArgumentList | undefined {
    const texts = this.open.length === 0 ? this.literals : this.literals.slice();
    for (const { index, pieces, isSplit } of this.open) {
      let text = '';
      for (let nth = 0; nth < pieces.length; nth++) {
        const piece = pieces[nth];
        const value = typeof piece === 'string' ? piece : piece.watchers ? undefined : store.read(piece)?.value;
        if (typeof value !== 'string') return undefined;
        text = nth === 0 ? value : text + value;
      }
      if (pieces.length > 1 && text.length > MAX_VALUE_LENGTH) return undefined;
      if (isSplit && (text === '' || hasSemicolon(text))) return undefined;
      (texts as Text[])[index] = text;
    }
    return new ArgumentList(texts, undefined, undefined, this.named);
  }
}

interface OpenArgument {
  readonly index: number;
  readonly pieces: readonly (string | Variable)[];
  readonly isSplit: boolean;
}

/** Each literal one becomes a variable. */
const MAX_ARGUMENTS = 16;
/** So many of the longest values still make a string that JavaScript can hold. */
const MAX_PIECES = 16;

function compile({ template, delimiter }: Argument, index: number, variables: Variables): OpenArgument | undefined {
  const pieces: (string | Variable)[] = [];
  for (const part of typeof template === 'string' ? [template] : template) {
    if (typeof part === 'string') pieces.push(part);
    else if (part.namespace === 'variable' && typeof part.name === 'string') pieces.push(variables.get(part.name));
    else return undefined;
  }
  return pieces.length <= MAX_PIECES ? { index, pieces, isSplit: delimiter === 'unquoted' } : undefined;
}
