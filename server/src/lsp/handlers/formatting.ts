import { DocumentFormattingRequest, DocumentOnTypeFormattingRequest } from 'vscode-languageserver';
import { indentNewLine, indentOpenedCommand } from '../../features/typing/indentation.ts';
import { format } from '../../node/formatting.ts';
import { SourceText } from '../../syntax/source.ts';
import { type Area, onDocument, onPosition, rangeOf } from '../handler.ts';

const UNTRUSTED = "Formatting needs a trusted workspace, since a formatter may run the project's style file as code.";

export const FORMATTING: Area = {
  capabilities: () => ({
    documentFormattingProvider: true,
    documentOnTypeFormattingProvider: { firstTriggerCharacter: '\n', moreTriggerCharacter: ['('] },
  }),
  handlers: [
    onDocument(DocumentFormattingRequest.type, async ({ path, file, settings }, _params, context) => {
      if (settings.formatter === 'off') return null;
      // A copy, since the buffer may be edited while the formatter runs.
      const source = new SourceText(path, file.source.text);
      const result = context.trusted
        ? await format(source, settings)
        : ({ kind: 'refused', reason: UNTRUSTED } as const);
      if (result.kind === 'edits')
        return result.edits.map((edit) => ({ range: rangeOf(source, edit), newText: edit.text }));
      // Editors hide a failed formatting request.
      context.warn(result.reason);
      return null;
    }),
    onPosition(DocumentOnTypeFormattingRequest.type, ({ file }, offset, { ch, options }) => {
      const unit = options.insertSpaces ? ' '.repeat(options.tabSize) : '\t';
      const edit = ch === '(' ? indentOpenedCommand(file, offset) : indentNewLine(file, offset, unit);
      return edit ? [{ range: rangeOf(file.source, edit), newText: edit.text }] : [];
    }),
  ],
};
