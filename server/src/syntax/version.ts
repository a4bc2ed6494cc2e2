import type { Structure } from './blocks.ts';
import type { Content } from './convert.ts';
import type { SourceText } from './source.ts';
import type { Command, ListFile, Span, Statement, SyntaxProblem } from './tree.ts';

/** A list file, with what the next reparse needs to know about it. */
export class Version implements ListFile {
  readonly source: SourceText;
  /** The text of this version. `source.text` changes with each edit, and this does not. */
  readonly text: string;
  readonly content: Content;
  readonly commands: readonly Command[];
  readonly comments: readonly Span[];
  readonly body: readonly Statement[];
  readonly errors: readonly SyntaxProblem[];
  /** Whether an editable file has taken over its commands, and so may move them. */
  owned = false;

  constructor(source: SourceText, content: Content, { body, errors }: Structure) {
    this.source = source;
    this.text = source.text;
    this.content = content;
    this.commands = content.commands;
    this.comments = content.comments;
    this.body = body;
    this.errors = [...content.errors, ...errors].sort((a, b) => a.start - b.start);
  }
}
