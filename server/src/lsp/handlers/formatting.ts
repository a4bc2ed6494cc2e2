import { DocumentFormattingRequest } from 'vscode-languageserver';
import { format } from '../../node/formatting.ts';
import { SourceText } from '../../syntax/source.ts';
import { type Area, onDocument, rangeOf } from '../handler.ts';

const UNTRUSTED = "Formatting needs a trusted workspace, since a formatter may run the project's style file as code.";

export const FORMATTING: Area = {
  capabilities: () => ({ documentFormattingProvider: true }),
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
  ],
};
