/** Short articles from CMake's manual. Without its prose they keep the name, the signature and a link. */
import { inlineText } from '../reference/inline.ts';
import { type Manual, type Overload, type Passage, moduleCommands } from '../reference/manual.ts';
import { type Node, descendants } from '../reference/rst.ts';
import { excerpt } from './documentation-prose.ts';
import { codeSpan, fenced, paragraphs } from './markdown.ts';

/** `overload` is the signature in use, if that is known. */
export function commandArticle(manual: Manual, name: string, overload?: Overload): string | undefined {
  const passage = manual.commandPassage(name);
  if (!passage) return undefined;
  const all = manual.overloads(name);
  const chosen = overload ?? (all.length === 1 ? all[0] : undefined);
  const description = withoutRelease(chosen?.description ?? []);
  const details = excerpt(description.nodes.filter(isNotCode), ROOM);
  const isSubcommand = details !== '' && all.length > 1 && chosen?.usage.start.next.values().next().value?.isKeyword;
  const opening = withoutRelease(passage.nodes);
  const summary = isSubcommand ? '' : summaryOf(opening.nodes);
  const signatures = chosen?.signature ?? synopsis(all);
  const code = signatures && fenced(signatures, 'cmake');
  const prose = paragraphs([
    summary,
    summary && details.includes(summary) ? details.replace(summary, '').trim() : details,
  ]);
  const module = moduleCommands().get(name)?.module;
  const foot = footer(manual, passage, [module && `From ${codeSpan(module)}`, description.release ?? opening.release]);
  return paragraphs(signatures.split('\n').length > MAX_LEADING_LINES ? [prose, code, foot] : [code, prose, foot]);
}

/** Undefined if the manual has no entry for the keyword. */
export function keywordArticle(manual: Manual, name: string, overload: Overload, word: string): string | undefined {
  const passage = manual.commandPassage(name);
  const term = termFor(manual, name, overload, word);
  if (!passage || !term) return undefined;
  const { nodes, release } = withoutRelease(term.body);
  const title = `${codeSpan(inlineText(term.text).replace(/^\(none\) or /, ''))} · ${codeSpan(`${name}()`)}`;
  return paragraphs([title, excerpt(nodes, ROOM), footer(manual, passage, [release])]);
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

/** For a property, a module, a policy or a generator expression: an entry of `manual.names(folder)`. */
export function pageArticle(manual: Manual, folder: string, entry: string): string {
  const passage = manual.passage(folder, entry);
  const [first, ...rest] = passage.nodes;
  const { nodes, release } = withoutRelease(rest);
  const title = first?.kind === 'signature' ? first.text : entry;
  const commands = folder === 'module' ? commandsOf(entry) : undefined;
  const prose = excerpt(nodes, ROOM);
  return paragraphs([
    `${codeSpan(title)} · ${SUBJECTS.get(folder)}`,
    prose,
    commands,
    footer(manual, passage, [release]),
  ]);
}

/** Has no fenced block, since in a hover that belongs to the value. */
export function variableArticle(manual: Manual, passage: Passage): string {
  const { nodes, release } = withoutRelease(passage.nodes);
  return paragraphs([excerpt(nodes.filter(isNotCode), VARIABLE_ROOM), footer(manual, passage, [release])]);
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

/** In characters of Markdown. An editor's hover shows about this much before it scrolls. */
const ROOM = 450;
/** The value comes first in a variable's hover, and must stay the main thing. */
const VARIABLE_ROOM = 200;
/** A longer signature would push the prose out of sight, so it goes below it. */
const MAX_LEADING_LINES = 6;
const MAX_LISTED = 8;

/** Takes a leading "new in" note out of the text, to be shown in the footer. */
function withoutRelease(passage: readonly Node[]): { nodes: readonly Node[]; release: string | undefined } {
  const nodes = passage[0]?.kind === 'heading' ? passage.slice(1) : passage;
  const first: Node | undefined = nodes[0];
  if (first?.kind !== 'directive' || first.name !== 'versionadded') return { nodes, release: undefined };
  const isBare = first.body.length === 0 || nodes.length === 1;
  const release = isBare && /^[\d.]+$/.test(first.text) ? `New in ${first.text}` : undefined;
  return { nodes: [...(isBare ? first.body : []), ...nodes.slice(1)], release };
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

/** Leaves out examples and the sentences that lead to them. */
function isNotCode(node: Node, index: number, nodes: readonly Node[]): boolean {
  const isCode = (other: Node | undefined): boolean => ['code', 'signature', 'table'].includes(other?.kind ?? '');
  const isLeadIn = node.kind === 'paragraph' && node.text.endsWith(':') && isCode(nodes[index + 1]);
  return !isCode(node) && !(isLeadIn && nodes.slice(0, index).some(({ kind }) => kind === 'paragraph'));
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

/** Another signature may give the same keyword another meaning, so only text that belongs to none is a fallback. */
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
  const isShared = terms.length === 1 || !overload.usage.start.next.values().next().value?.isKeyword;
  return isShared ? terms[0] : undefined;
}

function footer(manual: Manual, { page }: Passage, notes: readonly (string | undefined)[]): string {
  return [...notes, `[CMake manual](${manual.address(page)})`].filter(Boolean).join(' · ');
}
