import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { commandAt, commandNameSpan, commentAt, isClosed } from '../../syntax/locate.ts';
import { namespaceOf } from '../../syntax/namespaces.ts';
import { beginsLine } from '../../syntax/source.ts';
import type { ListFile, Span } from '../../syntax/tree.ts';
import { type CallSite, callAt, rolesAt } from '../signature/call-site.ts';
import { argumentCompletions, expressionCompletions } from './arguments.ts';
import { commandCompletions } from './commands.ts';
import { pathCompletions } from './file-names.ts';
import { type Completion, type Cursor, beginsWith, matches } from './item.ts';
import { variableCompletions } from './variables.ts';

export interface Completions {
  /** The completions, with the best one first. */
  readonly items: readonly Completion[];
  /** The text that a completion replaces. */
  readonly span: Span;
  /** Whether the editor should ask again as the word grows, rather than narrow the list down itself. */
  readonly incomplete: boolean;
}

export function completionsAt(snapshot: Snapshot, file: ListFile, offset: number): Completions {
  const cursor = { snapshot, file, offset };
  const call = callAt(snapshot, file, offset);
  const {
    typed,
    candidates,
    closer,
    end = offset,
    isStrict = false,
  } = call ? inArguments(cursor, call) : betweenCommands(cursor);
  // A word that is complete comes first, or Enter would turn it into a longer one.
  const order = ({ label, rank }: Completion): number =>
    rank + (label === typed ? -10 : beginsWith(label, typed) ? 0 : 10);
  const distinct = new Map<string, Completion>();
  for (const item of candidates.filter(({ label }) => matches(label, typed)).sort((a, b) => order(a) - order(b))) {
    if (!distinct.has(item.label)) distinct.set(item.label, item);
  }
  const items = [...distinct.values()]
    .slice(0, MAX_ITEMS)
    .map((item) => (closer ? { ...item, insertion: { text: item.label + closer } } : item));
  return { items, span: { start: offset - typed.length, end }, incomplete: isStrict || distinct.size > MAX_ITEMS };
}

/** The most completions in one answer, which keeps it small in a project with thousands of variables. */
const MAX_ITEMS = 500;
/** How far back from the cursor the typed name or path may begin. */
const MAX_TYPED = 500;

const REFERENCE = /(?:(?<!\\)\$|(ENV|CACHE))\{([\w./+-]*)$/;

interface Offer {
  /** The part of the name that stands before the cursor. */
  readonly typed: string;
  readonly candidates: readonly Completion[];
  readonly end?: number;
  /** The text that is inserted after the name, such as a missing `}`. */
  readonly closer?: string;
  /** Whether candidates must begin with the word. The editor would keep looser matches as the word grows. */
  readonly isStrict?: boolean;
}

const NOTHING: Offer = { typed: '', candidates: [] };

function betweenCommands(cursor: Cursor): Offer {
  const { file, offset } = cursor;
  const { text } = file.source;
  const typed = /\w*$/.exec(text.slice(Math.max(0, offset - MAX_TYPED), offset))![0];
  const command = commandAt(file, offset);
  const isWithin = command && offset > commandNameSpan(command).end && isClosed(command);
  if (isWithin || commentAt(file, offset) || !beginsLine(text, offset - typed.length)) return NOTHING;
  return { typed, candidates: commandCompletions(cursor, typed) };
}

function inArguments(position: Cursor, call: CallSite): Offer {
  const { command, argument } = call;
  const { offset } = position;
  const cursor = { ...position, command };
  const { text } = command.source;
  if (argument?.delimiter === 'bracket') return NOTHING;
  const start = argument ? command.start + argument.offset + Number(argument.delimiter === 'quoted') : offset;
  const before = text.slice(Math.max(start, offset - MAX_TYPED), offset);

  const reference = REFERENCE.exec(before);
  if (reference) {
    const [, wrapper, typed] = reference;
    const candidates = variableCompletions(cursor, namespaceOf(wrapper), typed);
    const rest = /^[\w./+-]*(?=\})|^(?=\$\{)/.exec(text.slice(offset, offset + MAX_TYPED))?.[0];
    return rest === undefined ? { typed, candidates, closer: '}' } : { typed, candidates, end: offset + rest.length };
  }

  const expression = /\$<(?:(\w+):([\w:.+-]*,)?)?([\w:.+-]*)$/.exec(before);
  const inExpression = expression && expressionCompletions(cursor, expression[1], expression[2]);
  if (inExpression) return { typed: expression[3], candidates: inExpression };

  const item = before.slice(before.lastIndexOf(';') + 1);
  const slash = item.lastIndexOf('/') + 1;
  if (slash > 0) {
    const folder = item.slice(0, slash).replace(/^.*\$<\w+:/, '');
    const typed = item.slice(slash);
    return { typed, candidates: pathCompletions(cursor, folder, typed, rolesAt(call)) };
  }
  const isPlain = /^[^\s$"<>]*$/.test(item) && start <= offset;
  if (!isPlain) return NOTHING;
  const isStrict = (['variable', 'value'] as const).some((role) => rolesAt(call).has(role));
  return { typed: item, candidates: argumentCompletions(cursor, call, item), isStrict };
}
