import { preferActive } from '../../analysis/analysis.ts';
import type { Preview, Snapshot } from '../../project/workspace/snapshot.ts';
import { hasCondition, isHeader } from '../../queries/accesses.ts';
import { memoized } from '../../queries/building.ts';
import { eventsNamed } from '../../queries/by-name.ts';
import { isCMakeCommand } from '../../reference/commands.ts';
import { packageOfModule, variablePassages } from '../../reference/indexing.ts';
import type { Manual, Overload, Passage } from '../../reference/manual.ts';
import { type Fit, fit } from '../../reference/matching.ts';
import { propertyFolder } from '../../reference/roles.ts';
import { argumentTextSpan, commandAt, commandNameSpan } from '../../syntax/locate.ts';
import type { Command, ListFile, Namespace, Span } from '../../syntax/tree.ts';
import {
  type CallSite,
  callAt,
  definitionCalledBy,
  isPartOfCMake,
  manualFor,
  rolesAt,
  usagesOf,
  wordsOf,
} from '../signature/call-site.ts';
import { SUBJECTS, commandArticle, keywordArticle, pageArticle, variableArticle } from './articles.ts';
import { definitionArticle } from './comments.ts';

export interface Documentation {
  readonly markdown: string;
  readonly span: Span;
}

/** Something that has documentation, as plain data that can travel with a completion. */
export type Topic =
  | { readonly kind: 'definition' | 'command'; readonly name: string }
  | { readonly kind: 'keyword'; readonly name: string; readonly signature: string; readonly word: string }
  | { readonly kind: 'variable'; readonly name: string; readonly namespace: Namespace }
  | { readonly kind: 'page'; readonly folder: string; readonly name: string };

/** Validates a topic that comes back from a client. */
export function isTopic(data: unknown): data is Topic {
  const { kind, name, folder }: { kind?: unknown; name?: unknown; folder?: unknown } = data ?? {};
  if (typeof name !== 'string') return false;
  if (kind === 'page') return typeof folder === 'string' && SUBJECTS.has(folder);
  return kind === 'definition' || kind === 'command' || kind === 'keyword' || kind === 'variable';
}

/** The documentation of the command, keyword, property, module, policy or generator expression at a cursor. */
export function documentationAt(snapshot: Snapshot, file: ListFile, offset: number): Documentation | undefined {
  const command = commandAt(file, offset);
  if (command && offset <= commandNameSpan(command).end) {
    return found(commandDocumentation(snapshot, command), commandNameSpan(command));
  }
  const call = callAt(snapshot, file, offset);
  if (!call?.argument) return undefined;
  const span = argumentTextSpan(call.command, call.argument);
  const expression = expressionAt(file.source.text, span, offset);
  if (expression) {
    const name = file.source.text.slice(expression.start, expression.end);
    return found(documentationOf(snapshot, { kind: 'page', folder: 'genex', name }), expression);
  }
  if (call.index === 0 && isHeader(call.command)) {
    const [definition] = preferActive(snapshot.analysis.at(call.command).filter((it) => it.kind === 'definition'));
    return found(definition && definitionArticle(snapshot, definition), span);
  }
  const topic = typeof call.argument.template === 'string' ? topicOf(snapshot, call, call.argument.text) : undefined;
  return found(topic && documentationOf(snapshot, topic), span);
}

/**
 * The documentation of a built-in command, before an analysis is ready. Undefined if this file redefines the command.
 */
export function earlyDocumentationAt(preview: Preview, file: ListFile, offset: number): Documentation | undefined {
  const command = commandAt(file, offset);
  if (!command || offset > commandNameSpan(command).end) return undefined;
  const redefines = (header: Command): boolean =>
    isHeader(header) && header.args[0]?.text.toLowerCase() === command.name;
  const hasOutcome = hasCondition(command) || command.name === 'find_package';
  if (!isCMakeCommand(command.name) || hasOutcome || file.commands.some(redefines)) return undefined;
  return found(builtInDocumentation(preview, command), commandNameSpan(command));
}

/** A few lines of Markdown without a fenced block, to go below a variable's value. */
export function variableDocumentation(snapshot: Snapshot, name: string, namespace: Namespace): string | undefined {
  if (!snapshot.settings.builtInDocumentation) return undefined;
  const manual = manualFor(snapshot);
  const folder = namespace === 'environment' ? 'envvar' : 'variable';
  const entry = manual.names(folder).find(name, (owner) => snapshot.analysis.cache().has(`${owner}_BINARY_DIR`));
  const passage = entry === undefined ? findModulePassage(snapshot, name) : manual.passage(folder, entry);
  return passage && variableArticle(manual, passage);
}

export function documentationOf(snapshot: Snapshot, topic: Topic): string | undefined {
  if (topic.kind === 'definition') {
    const definition = preferActive(eventsNamed(snapshot, 'definition', topic.name)).at(-1);
    return definition && definitionArticle(snapshot, definition);
  }
  if (!snapshot.settings.builtInDocumentation) return undefined;
  const manual = manualFor(snapshot);
  switch (topic.kind) {
    case 'command':
      return commandArticle(manual, topic.name);
    case 'variable':
      return variableDocumentation(snapshot, topic.name, topic.namespace);
    case 'page': {
      const entry = manual.names(topic.folder).find(topic.name);
      return entry && pageArticle(manual, topic.folder, entry);
    }
    case 'keyword': {
      const overload = overloadOf(manual, topic.name, topic.signature);
      const article = overload && keywordArticle(manual, topic.name, overload, topic.word);
      return article ?? commandArticle(manual, topic.name, overload);
    }
  }
}

function found(markdown: string | undefined, span: Span): Documentation | undefined {
  return markdown ? { markdown, span } : undefined;
}

function commandDocumentation(snapshot: Snapshot, command: Command): string | undefined {
  const definition = definitionCalledBy(snapshot, command);
  return definition ? definitionArticle(snapshot, definition) : builtInDocumentation(snapshot, command);
}

function builtInDocumentation(preview: Preview, command: Command): string | undefined {
  if (!preview.settings.builtInDocumentation) return undefined;
  const manual = manualFor(preview);
  const { name } = command;
  const usages = usagesOf(manual, name);
  // The first signature of if() is the general one; the others are single tests.
  const best = name === 'if' ? [usages[0]] : bestOf(fit(usages, wordsOf(command), -1)).map(({ usage }) => usage);
  const isTold = best.length === 1 || (best.length > 0 && best.length < usages.length);
  return commandArticle(manual, name, isTold ? overloadOf(manual, name, best[0].signature) : undefined);
}

function topicOf(snapshot: Snapshot, call: CallSite, word: string): Topic | undefined {
  const { name, definition, usages, words, index } = call;
  const [best] = bestOf(fit(usages, words.with(index, { text: word, kind: 'literal' }), index));
  if (best?.parameter?.isKeyword) {
    return definition ? { kind: 'definition', name } : { kind: 'keyword', name, signature: best.usage.signature, word };
  }
  const roles = rolesAt(call);
  if (roles.has('policy')) return { kind: 'page', folder: 'policy', name: word };
  if (roles.has('property')) {
    const folder = propertyFolder(
      name,
      words.map(({ text }) => text),
    );
    return folder === undefined ? undefined : { kind: 'page', folder, name: word };
  }
  if (!roles.has('module') && !roles.has('package')) return undefined;
  const module = roles.has('package') ? `Find${word}` : word;
  return isOverridden(snapshot, call.command, module) ? undefined : { kind: 'page', folder: 'module', name: module };
}

function bestOf(fits: readonly Fit[]): Fit[] {
  return fits.filter(({ distance }) => distance === 0);
}

function overloadOf(manual: Manual, name: string, signature: string): Overload | undefined {
  return manual.overloads(name).find(({ usage }) => usage.signature === signature);
}

/** Whether the command loads something other than CMake's module of that name. */
function isOverridden(snapshot: Snapshot, command: Command, module: string): boolean {
  if (command.args.some(({ text }) => text === 'CONFIG' || text === 'NO_MODULE')) return true;
  const paths = snapshot.analysis.at(command).flatMap((event) => (event.kind === 'entry' ? [event.frame.name] : []));
  return paths.some((path) => path.endsWith(`/${module}.cmake`) && !isPartOfCMake(snapshot, path));
}

/**
 * What a find module says about a variable. Only modules that ran count, since a project may have its own ZLIB_VERSION.
 */
function findModulePassage(snapshot: Snapshot, name: string): Passage | undefined {
  const upper = name.toUpperCase();
  for (const { module, prefix } of findModulesOf(snapshot)) {
    if (!upper.startsWith(prefix)) continue;
    const { page, nodes } = manualFor(snapshot).passage('module', module);
    const own = variablePassages(nodes).get(name);
    if (own) return { page, nodes: own };
  }
  return undefined;
}

const findModulesOf = memoized((snapshot: Snapshot) =>
  [...snapshot.analysis.files().keys()].flatMap((path) => {
    const module = path.slice(path.lastIndexOf('/') + 1, -'.cmake'.length);
    const name = isPartOfCMake(snapshot, path) ? packageOfModule(module) : undefined;
    return name === undefined ? [] : [{ module, prefix: `${name.toUpperCase()}_` }];
  }),
);

/** The name in `$<NAME:...>`. */
function expressionAt(text: string, argument: Span, offset: number): Span | undefined {
  const start = argument.start + text.slice(argument.start, offset).lastIndexOf('$<') + 2;
  const name = text.startsWith('$<', start - 2) ? /^\w+/.exec(text.slice(start, argument.end))?.[0] : undefined;
  return name && offset <= start + name.length ? { start, end: start + name.length } : undefined;
}
