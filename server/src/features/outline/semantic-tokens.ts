import { writesOf } from '../../analysis/analysis.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import {
  type Mention,
  argumentIndexOf,
  argumentMention,
  isAccess,
  isHeader,
  isPlainWord,
  referenceMention,
  shownAccesses,
} from '../../queries/accesses.ts';
import { nameLocation } from '../../queries/locations.ts';
import { commandsIn } from '../../queries/structure.ts';
import { readOnlyAt } from '../../rules/read-only.ts';
import { referencesIn } from '../../syntax/locate.ts';
import type { Command, ListFile, Span } from '../../syntax/tree.ts';

export const TOKEN_TYPES = ['variable', 'parameter'] as const;
export const TOKEN_MODIFIERS = ['cache', 'environment', 'readonly'] as const;

export interface Token extends Span {
  readonly type: (typeof TOKEN_TYPES)[number];
  readonly modifiers: readonly (typeof TOKEN_MODIFIERS)[number][];
}

/** The variable names that are written out in a span, in order. */
export function semanticTokens(snapshot: Snapshot, file: ListFile, span: Span): Token[] {
  return commandsIn(file, span)
    .flatMap((command) => (isHeader(command) ? parameterTokens(command) : variableTokens(snapshot, command)))
    .filter(({ start, end }) => /^[^\r\n]+$/.test(file.source.text.slice(start, end)))
    .sort((a, b) => a.start - b.start);
}

function parameterTokens(command: Command): Token[] {
  return command.args
    .filter(({ template }, index) => index > 0 && typeof template === 'string')
    .map((argument) => ({ ...nameLocation(command, argument), type: 'parameter', modifiers: [] }));
}

function variableTokens(snapshot: Snapshot, command: Command): Token[] {
  const events = snapshot.analysis.at(command);
  const named = new Set(
    events
      .filter(isAccess)
      .filter((access) => access.kind === 'write' || !isPlainWord(access))
      .map(argumentIndexOf),
  );
  return command.args.flatMap(({ template }, index) => {
    const mentions =
      typeof template === 'string'
        ? [named.has(index) ? argumentMention(snapshot, command, index) : undefined]
        : referencesIn(template)
            .filter(({ name }) => typeof name === 'string')
            .map((reference) => referenceMention(command, reference, events));
    return mentions.flatMap((mention) => (mention ? [tokenOf(snapshot, mention)] : []));
  });
}

function tokenOf(snapshot: Snapshot, mention: Mention): Token {
  const access = shownAccesses(mention).at(0);
  const writes = access?.kind === 'read' ? writesOf(access.binding, access.step.facts) : access ? [access] : [];
  const isParameter = writes.length > 0 && writes.every(({ cause }) => cause === 'parameter');
  const holds = {
    cache:
      mention.namespace === 'cache' || (writes.length > 0 && writes.every(({ namespace }) => namespace === 'cache')),
    environment: mention.namespace === 'environment',
    readonly: access && readOnlyAt(snapshot, access),
  };
  const modifiers = TOKEN_MODIFIERS.filter((modifier) => holds[modifier]);
  return { ...mention.span, type: isParameter ? 'parameter' : 'variable', modifiers };
}
