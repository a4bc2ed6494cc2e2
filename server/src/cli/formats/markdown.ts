import { codeSpan, escapeText, fenced } from '../../features/markdown.ts';
import type { Listing, ListingEntry } from '../../features/values/listing.ts';
import type { Terminal } from '../terminal.ts';

/** GitHub takes comments of up to 65,536 characters. */
const MAX_SECTION_LENGTH = 6000;

/** Prints a comparison as a comment on a pull request. What the project spells is code, so it mentions and links nobody. */
export function printMarkdown({ title, entries }: Listing, terminal: Terminal): void {
  const sections = entries.map(({ label, tooltip: text = label, description, children }) =>
    children ? `**${escapeText(label)}** ${description}\n\n${bullets(children)}` : `> ${codeSpan(text)}`,
  );
  terminal.out(`${[`### ${escapeText(title)}`, ...sections].join('\n\n')}\n`);
}

function bullets(entries: readonly ListingEntry[]): string {
  let room = MAX_SECTION_LENGTH;
  const shown = entries.map(bullet).filter((text) => (room -= text.length + 1) >= 0);
  return [...shown, ...(shown.length < entries.length ? [`- and ${entries.length - shown.length} more`] : [])].join(
    '\n',
  );
}

function bullet({ label, tooltip: text = label, description, children = [] }: ListingEntry): string {
  const details = (description?.split(' · ') ?? []).map((detail) =>
    /^[\w ,]+$/.test(detail) ? escapeText(detail) : codeSpan(detail),
  );
  const lines = children.map((child) => child.label.replace(/^−/, '-'));
  const block = lines.length > 0 ? `\n${fenced(lines.join('\n'), 'diff').replace(/^/gm, '  ')}` : '';
  return `- ${[codeSpan(text), ...details].join(' · ')}${block}`;
}
