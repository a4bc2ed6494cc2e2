import { inlineText, restyle } from '../../reference/inline.ts';
import type { Node } from '../../reference/rst.ts';
import { codeSpan, fenced } from '../markdown.ts';

/** The opening of a passage as Markdown: whole blocks, until about `maxLength` characters are spent. */
export function excerpt(nodes: readonly Node[], maxLength: number): string {
  const blocks: string[] = [];
  let previous: Node | undefined;
  let length = 0;
  for (const node of nodes) {
    if (node.kind === 'heading' && previous) break;
    const markdown = node.kind === 'heading' ? '' : toMarkdown(node);
    if (markdown === '') continue;
    const continuesList = previous !== undefined && isListed(previous) && isListed(node);
    const promised = continuesList || isLeadIn(blocks.at(-1) ?? '');
    if (previous && length + markdown.length > (promised ? 1.5 * maxLength : maxLength) && length >= MIN_EXCERPT) {
      if (continuesList) blocks.push(`${blocks.pop()}\n- …`);
      break;
    }
    blocks.push(continuesList ? `${blocks.pop()}\n${markdown}` : markdown);
    length += markdown.length;
    previous = node;
  }
  return withoutLeadIn(blocks).join('\n\n');
}

/** Inline markup as Markdown. */
function inlineMarkdown(text: string): string {
  return restyle(text, { code: codeSpan, text: escapeProse });
}

/** A version note alone is no description, so the block after it is shown whatever its length. */
const MIN_EXCERPT = 40;
/** The length of an excerpt from a term's definition or from a list item. */
const NESTED_EXCERPT_LENGTH = 160;
const LANGUAGES = new Set(['cmake', 'c', 'c++', 'json', 'xml']);

const NOTES = new Map<string, (argument: string) => string>([
  ['versionadded', (version) => `*New in ${escapeProse(version)}.*`],
  ['versionchanged', (version) => `*Changed in ${escapeProse(version)}.*`],
  ['deprecated', (version) => `**Deprecated since ${escapeProse(version)}.**`],
  ['note', (start) => `**Note:** ${inlineMarkdown(start)}`],
  ['warning', (start) => `**Warning:** ${inlineMarkdown(start)}`],
]);

function toMarkdown(node: Node): string {
  switch (node.kind) {
    case 'heading':
    case 'paragraph':
      return inlineMarkdown(node.text).replace(/^(\d*)([#>+=.)-])/, '$1\\$2');
    case 'table':
      return '';
    case 'code': {
      const text = node.language === 'parsed-literal' ? inlineText(node.text) : node.text;
      return text && fenced(text, LANGUAGES.has(node.language) ? node.language : 'text');
    }
    case 'signature':
      return fenced(node.text, 'cmake');
    case 'item':
      return `${/\d/.test(node.text) ? node.text : '-'} ${nestedExcerpt(node.body)}`;
    case 'term':
      return `- ${inlineMarkdown(node.text)}: ${nestedExcerpt(node.body)}`;
    case 'directive': {
      const label = NOTES.get(node.name)?.(node.text).trim();
      return label === undefined ? '' : `${label} ${nestedExcerpt(node.body)}`.trim();
    }
  }
}

/** An excerpt for use inside a list. It is on one line, so that it needs no indentation. */
function nestedExcerpt(body: readonly Node[]): string {
  const prose = body
    .flatMap((node) => (node.kind === 'item' ? node.body : [node]))
    .filter(({ kind }) => kind === 'paragraph' || kind === 'directive');
  return excerpt(prose, NESTED_EXCERPT_LENGTH).replaceAll('\n\n', ' ');
}

function isListed({ kind }: Node): boolean {
  return kind === 'item' || kind === 'term';
}

function isLeadIn(markdown: string): boolean {
  return markdown.endsWith(':');
}

/** Drops a last sentence that announces what is not shown. */
function withoutLeadIn(blocks: readonly string[]): readonly string[] {
  const last = blocks.at(-1);
  if (last === undefined || !isLeadIn(last)) return blocks;
  const before = last.slice(0, last.lastIndexOf('. ') + 1);
  if (before !== '') return blocks.with(-1, before);
  return blocks.length > 1 ? withoutLeadIn(blocks.slice(0, -1)) : [`${last.slice(0, -1)}.`];
}

/** Escapes reStructuredText prose for Markdown. Asterisks stay, since both write emphasis with them. */
function escapeProse(text: string): string {
  return text
    .replace(/(?<=\w)_(?=[\s.,)]|$)/g, '')
    .replace(/ {2,}/g, ' ')
    .replace(/[\\`<[\]&~]|(?<![A-Za-z\d])_/g, '\\$&');
}
