import type { TreeCursor } from 'web-tree-sitter';
import type { Span } from './tree.ts';

/** A part of a command, placed from the command's start. Types are the grammar's. */
export interface Token extends Span {
  readonly type: string;
}

/** The child tokens of the command under the tree cursor. The cursor ends where it began. */
export function childTokens(cursor: TreeCursor): Token[] {
  const tokens: Token[] = [];
  const base = cursor.startIndex;
  for (let more = cursor.gotoFirstChild(); more; more = cursor.gotoNextSibling()) {
    tokens.push({ type: cursor.nodeType, start: cursor.startIndex - base, end: cursor.endIndex - base });
  }
  cursor.gotoParent();
  return tokens;
}

/** The children that a `plain_command` would have, without a call into wasm for each. */
export function plainTokens(command: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < command.length; start++) {
    const first = command[start];
    if (first === '(' || first === ')') {
      tokens.push({ type: first, start, end: start + 1 });
    } else if (first !== ' ' && first !== '\n' && first !== '\t' && first !== '\r') {
      const pattern = first === '"' ? QUOTED : WORD;
      pattern.lastIndex = start;
      pattern.test(command);
      const type = start === 0 ? 'name' : first === '"' ? 'quoted_argument' : 'unquoted_argument';
      tokens.push({ type, start, end: pattern.lastIndex });
      start = pattern.lastIndex - 1;
    }
  }
  return tokens;
}

const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const WORD = /[^ \t\r\n()]+/y;
