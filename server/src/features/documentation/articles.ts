/**
 * Short articles from CMake's manual. If the manual is not installed they hold only the name, the signature and a link.
 */
import { inlineText } from '../../reference/inline.ts';
import { type Manual, type Overload, type Passage, moduleCommands } from '../../reference/manual.ts';
import { type Node, descendants } from '../../reference/rst.ts';
import { codeSpan, fenced, paragraphs } from '../markdown.ts';
import { excerpt } from './prose.ts';

/** The article on a command. `overload` is the signature in use, if that is known. */
export function commandArticle(manual: Manual, name: string, overload?: Overload): string | undefined {
  const passage = manual.commandPassage(name);
  if (!passage) return undefined;
  const all = manual.overloads(name);
  const chosen = overload ?? (all.length === 1 ? all[0] : undefined);
  const description = withoutRelease(chosen?.description ?? []);
  const details = excerpt(withoutCode(description.nodes), EXCERPT_LENGTH);
  const opening = withoutRelease(passage.nodes);
  const summary = summaryOf(opening.nodes);
  // A description that opens with the summary's verb restates it.
  const standsAlone = details !== '' && (details.startsWith(summary.slice(0, 3)) || isSubcommand(chosen));
  const signatures = chosen?.signature ?? synopsis(all);
  const code = signatures && fenced(signatures, 'cmake');
  const prose = paragraphs([standsAlone ? undefined : summary, details]);
  const module = moduleCommands().get(name)?.module;
  const foot = footer(manual, passage, [module && `From ${codeSpan(module)}`, description.release ?? opening.release]);
  return paragraphs(signatures.split('\n').length > MAX_LEADING_LINES ? [prose, code, foot] : [code, prose, foot]);
}

/** The article on a command's keyword. Undefined if the manual has no entry for it. */
export function keywordArticle(manual: Manual, name: string, overload: Overload, word: string): string | undefined {
  const passage = manual.commandPassage(name);
  const term = termFor(manual, name, overload, word);
  if (!passage || !term) return undefined;
  const { nodes, release } = withoutRelease(term.body);
  const title = `${codeSpan(inlineText(term.text).replace(/^\(none\) or /, ''))} · ${codeSpan(`${overload.signature.slice(0, name.length)}()`)}`;
  return paragraphs([title, excerpt(nodes, EXCERPT_LENGTH), footer(manual, passage, [release])]);
}

/** One paragraph on a keyword or a placeholder. */
export function parameterSummary(manual: Manual, name: string, overload: Overload, word: string): string {
  return summaryOf(withoutRelease(termFor(manual, name, overload, word)?.body ?? []).nodes);
}

/** One paragraph on a signature. */
export function overloadSummary(manual: Manual, name: string, overload: Overload): string {
  const general = manual.commandPassage(name)?.nodes ?? [];
  const passages = manual.overloads(name).length > 1 ? [overload.description, general] : [general];
  return passages.map((nodes) => summaryOf(withoutRelease(nodes).nodes)).find(Boolean) ?? '';
}

/**
 * The article on a property, a module, a policy or a generator expression, which is an entry of `manual.names(folder)`.
 */
export function pageArticle(manual: Manual, folder: string, entry: string): string {
  const passage = manual.passage(folder, entry);
  const [first, ...rest] = passage.nodes;
  const { nodes, release } = withoutRelease(rest);
  const title = first?.kind === 'signature' ? first.text : entry;
  const commands = folder === 'module' ? commandsOf(entry) : undefined;
  const prose = folder === 'policy' ? excerpt(behavioursOf(nodes), 2 * EXCERPT_LENGTH) : excerpt(nodes, EXCERPT_LENGTH);
  return paragraphs([
    `${codeSpan(title)} · ${SUBJECTS.get(folder)}`,
    prose,
    commands,
    footer(manual, passage, [release]),
  ]);
}

/** The article on a variable. It has no code block, since in a hover that is reserved for the value. */
export function variableArticle(manual: Manual, passage: Passage): string {
  const { nodes, release } = withoutRelease(passage.nodes);
  const own = nodes.filter(({ text }) => !ENVIRONMENT_PREAMBLE.test(text));
  return paragraphs([excerpt(withoutCode(own), VARIABLE_EXCERPT_LENGTH), footer(manual, passage, [release])]);
}

export const SUBJECTS: ReadonlyMap<string, string> = new Map([
  ['genex', 'generator expression'],
  ['module', 'module'],
  ['policy', 'policy'],
  ['prop_cache', 'cache entry property'],
  ['prop_dir', 'directory property'],
  ['prop_gbl', 'global property'],
  ['prop_inst', 'installed file property'],
  ['prop_sf', 'source file property'],
  ['prop_test', 'test property'],
  ['prop_tgt', 'target property'],
]);

/** The length of an excerpt in characters of Markdown. An editor's hover shows about this much before it scrolls. */
const EXCERPT_LENGTH = 450;
/** A variable's excerpt is shorter, so that its value stays the main thing in the hover. */
const VARIABLE_EXCERPT_LENGTH = 200;
/** A longer signature would push the prose out of sight, so it goes below it. */
const MAX_LEADING_LINES = 6;
const MAX_LISTED = 8;
/** The page of every environment variable opens alike. */
const ENVIRONMENT_PREAMBLE = /^This is a CMake :ref:`Environment/;

/** Drops the headings and notes before a passage's text, and extracts its "new in" note for the footer. */
function withoutRelease(passage: readonly Node[]): { nodes: readonly Node[]; release: string | undefined } {
  const start = passage.findIndex(({ kind }) => kind === 'paragraph');
  const isAside = (node: Node): boolean =>
    node.kind === 'heading' || (node.kind === 'directive' && node.name === 'note');
  const nodes = passage.filter((node, index) => index >= start || !isAside(node));
  const at = nodes.findIndex((node) => node.kind !== 'directive' || node.name === 'versionadded');
  const note: Node | undefined = nodes[at];
  if (note?.kind !== 'directive') return { nodes, release: undefined };
  // A note with a text of its own tells of one addition, unless it is all there is.
  if (note.body.length > 0 && nodes.length > 1) return { nodes: nodes.toSpliced(at, 1), release: undefined };
  const release = /^[\d.]+$/.test(note.text) ? `New in ${note.text}` : undefined;
  return { nodes: nodes.toSpliced(at, 1, ...note.body), release };
}

/** The first paragraph, with any warning that stands before it. */
function summaryOf(nodes: readonly Node[]): string {
  const end = nodes.findIndex(({ kind }) => kind === 'paragraph') + 1;
  const isWarning = (node: Node): boolean => node.kind === 'directive' && node.name === 'deprecated';
  return excerpt(
    nodes.slice(0, end).filter((node) => node.kind === 'paragraph' || isWarning(node)),
    Infinity,
  );
}

/** Leaves out code and tables, and the sentences that lead to them or go on after them. */
function withoutCode(nodes: readonly Node[]): Node[] {
  const isCode = (node: Node | undefined): boolean => ['code', 'signature', 'table'].includes(node?.kind ?? '');
  const first = nodes.find(({ kind }) => kind === 'paragraph');
  return nodes.flatMap((node, index) => {
    if (node.kind !== 'paragraph') return isCode(node) ? [] : [node];
    if (isCode(nodes[index - 1]) && /^(?!where )[a-z]/.test(node.text)) return [];
    if (node.text.endsWith('.') || !isCode(nodes[index + 1])) return [node];
    const isSummary = node === first && !/following|^where /.test(node.text);
    const text = node.text.slice(0, node.text.lastIndexOf('. ') + 1) || (isSummary ? node.text.replace(/:$/, '.') : '');
    return text === '' ? [] : [{ ...node, text }];
  });
}

/** A policy's summary and its OLD and NEW behaviours, without the history between them. */
function behavioursOf(nodes: readonly Node[]): readonly Node[] {
  const end = nodes.findIndex(({ kind }) => kind === 'paragraph') + 1;
  const behaviours = descendants(nodes.slice(end)).filter(
    ({ kind, text }) => kind === 'paragraph' && /``(OLD|NEW)`` behaviou?r (for|of) this policy/.test(text),
  );
  return behaviours.length > 0 ? [...nodes.slice(0, end), ...behaviours] : nodes;
}

function isSubcommand(overload: Overload | undefined): boolean {
  return overload !== undefined && [...overload.usage.start.next].some(({ isKeyword }) => isKeyword);
}

function synopsis(overloads: readonly Overload[]): string {
  const lines = overloads.map(({ usage: { signature } }) =>
    signature.length > 70 ? `${signature.slice(0, signature.lastIndexOf(' ', 64))} …)` : signature,
  );
  return capped(lines).join('\n');
}

function commandsOf(module: string): string | undefined {
  const commands = [...moduleCommands()].filter(([, command]) => command.module === module);
  const names = commands.map(([name, { signatures }]) => codeSpan(`${signatures[0]?.slice(0, name.length) ?? name}()`));
  return names.length > 0 ? `Defines ${capped(names).join(', ')}` : undefined;
}

function capped(items: readonly string[]): readonly string[] {
  return items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED - 1), '…'] : items;
}

type Term = Node & { readonly body: readonly Node[] };

/**
 * The manual's entry for a keyword. Another signature may give the keyword another meaning, so the fallback to the
 * whole page is used only where that cannot happen.
 */
function termFor(manual: Manual, name: string, overload: Overload, word: string): Term | undefined {
  const defines = (node: Node): node is Term =>
    node.kind === 'term' &&
    [...node.text.matchAll(/``([^`\s]+)/g)].some(([, first]) => first.replace(/\.\.\.$/, '') === word);
  const own = descendants(overload.description).find(defines);
  if (own) return own;
  // FetchContent_Declare() passes its options on to ExternalProject_Add().
  const page = /^(fetchcontent_declare|externalproject_add)$/.test(name)
    ? manual.passage('module', 'ExternalProject')
    : manual.commandPassage(name);
  const terms = descendants(page?.nodes ?? []).filter(defines);
  const isShared = terms.length === 1 || !isSubcommand(overload);
  return isShared ? terms[0] : undefined;
}

function footer(manual: Manual, { page }: Passage, notes: readonly (string | undefined)[]): string {
  return [...notes, `[CMake manual](${manual.address(page)})`].filter(Boolean).join(' · ');
}
