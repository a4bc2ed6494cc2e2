/** Markdown in which the project's text stays text: it can open no link, image, HTML tag or fence. */
import { uriOfPath } from '../project/files/uris.ts';
import { printable } from '../values/render.ts';

/** Escapes prose and puts it on one line. URLs and mail addresses become code, or the editor would link them. */
export function escapeText(text: string): string {
  return printable(text.trim().replace(/\s+/g, ' '))
    .split(' ')
    .map((word) => (ADDRESS.test(word) ? codeSpan(word) : word.replace(MARKUP, '\\$&')))
    .join(' ')
    .replace(BLOCK_MARKER, (marker) => `${marker.slice(0, -1)}\\${marker.at(-1)}`);
}

export function codeSpan(text: string): string {
  const shown = printable(text) || ' ';
  const ticks = '`'.repeat(longestTickRun(shown) + 1);
  const padding = /^[` ]|[` ]$/.test(shown) && shown.trim() ? ' ' : '';
  return ticks + padding + shown + padding + ticks;
}

export function fenced(text: string, language = 'text'): string {
  const fence = '`'.repeat(Math.max(3, longestTickRun(text) + 1));
  return `${fence}${language}\n${text.split(/\r?\n/).map(printable).join('\n')}\n${fence}`;
}

/** A link to a line of a file. `line` counts from 1. */
export function fileLink(label: string, path: string, line: number): string {
  return `[${escapeText(label)}](${uriOfPath(path)}#L${line})`;
}

/** A link that runs a command of the editor with one argument. */
export function commandLink(label: string, command: string, argument: string): string {
  const query = encodeURIComponent(JSON.stringify([argument]))
    .replaceAll('(', '%28')
    .replaceAll(')', '%29');
  return `[${escapeText(label)}](command:${command}?${query})`;
}

/** Joins lines with hard line breaks, so that they form one paragraph. */
export function lines(texts: readonly (string | undefined)[]): string {
  return texts.filter(Boolean).join('  \n');
}

export function paragraphs(texts: readonly (string | undefined)[]): string {
  return texts.filter(Boolean).join('\n\n');
}

const ADDRESS = /:\/\/|www\.|@|mailto:|xmpp:/i;
/** An underscore within a word is plain, and most names have one. `$(` begins one of VS Code's icons. */
const MARKUP = /[\\`*[\]<>&~|]|\$(?=\()|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const BLOCK_MARKER = /^(?:[#+=-]|\d+[.)](?= |$))/;

function longestTickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}
