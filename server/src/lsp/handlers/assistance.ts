/** Completion and signature help. */
import {
  type ClientCapabilities,
  type CompletionItem,
  CompletionItemKind,
  CompletionRequest,
  CompletionResolveRequest,
  InsertTextFormat,
  type Range,
  SignatureHelpRequest,
  type SignatureInformation,
} from 'vscode-languageserver';
import { completionsAt } from '../../features/completion/completion.ts';
import type { Completion } from '../../features/completion/item.ts';
import { documentationOf, isTopic } from '../../features/documentation/documentation.ts';
import { type Signature, signatureHelpAt } from '../../features/signature/signature-help.ts';
import { type Area, type Document, markup, onPosition, onRequest, rangeOf } from '../handler.ts';

export const ASSISTANCE: Area = {
  capabilities: () => ({
    completionProvider: { triggerCharacters: ['{', '/', '<'], resolveProvider: true },
    signatureHelpProvider: { triggerCharacters: ['('], retriggerCharacters: [' '] },
  }),
  handlers: [
    onPosition(CompletionRequest.type, (document, offset, _, { client }) => {
      const snapshot = document.snapshotAt(offset, 'names');
      const { items, span, incomplete } = completionsAt(snapshot, document.file, offset);
      const range = rangeOf(document.file.source, span);
      const hasSnippets = client.textDocument?.completion?.completionItem?.snippetSupport;
      const usable = items.filter(({ kind }) => hasSnippets || kind !== 'block');
      return {
        isIncomplete: incomplete || !snapshot.analysis.isComplete,
        items: usable.map((item, index) => toItem(item, index, range, document, client)),
      };
    }),

    onRequest(CompletionResolveRequest.type, (item, context) => {
      const { uri, topic, offset }: { uri?: unknown; topic?: unknown; offset?: unknown } = item?.data ?? {};
      const document = typeof uri === 'string' ? context.document(uri) : undefined;
      if (!document || !isTopic(topic)) return item;
      const snapshot = typeof offset === 'number' ? document.snapshotAt(offset, 'names') : document.snapshot;
      const markdown = documentationOf(snapshot, topic);
      const formats = context.client.textDocument?.completion?.completionItem?.documentationFormat;
      return markdown ? { ...item, documentation: markup(markdown, formats) } : item;
    }),

    onPosition(SignatureHelpRequest.type, (document, offset, _, { client }) => {
      const help = signatureHelpAt(document.snapshotAt(offset, 'names'), document.file, offset);
      if (!help) return null;
      const signatures = help.signatures.map((signature) => toInformation(signature, client));
      return { signatures, activeSignature: help.active, activeParameter: signatures[help.active].activeParameter };
    }),
  ],
};

const KINDS: Readonly<Record<Completion['kind'], CompletionItemKind>> = {
  command: CompletionItemKind.Function,
  block: CompletionItemKind.Snippet,
  keyword: CompletionItemKind.Keyword,
  variable: CompletionItemKind.Variable,
  target: CompletionItemKind.Class,
  property: CompletionItemKind.Property,
  module: CompletionItemKind.Module,
  policy: CompletionItemKind.Constant,
  expression: CompletionItemKind.Operator,
  directory: CompletionItemKind.Folder,
  file: CompletionItemKind.File,
};

function toItem(
  { label, kind, detail, insertion, sideEdit, topic }: Completion,
  index: number,
  range: Range,
  { uri, file }: Document,
  client: ClientCapabilities,
): CompletionItem {
  const support = client.textDocument?.completion?.completionItem;
  const snippet = support?.snippetSupport ? insertion?.snippet : undefined;
  return {
    label,
    kind: KINDS[kind],
    detail,
    labelDetails: support?.labelDetailsSupport && detail ? { description: detail } : undefined,
    sortText: String(index).padStart(4, '0'),
    filterText: kind === 'block' ? insertion?.text : undefined,
    insertTextFormat: snippet === undefined ? undefined : InsertTextFormat.Snippet,
    textEdit: { range, newText: snippet ?? insertion?.text ?? label },
    additionalTextEdits: sideEdit && [{ range: rangeOf(file.source, sideEdit), newText: sideEdit.text }],
    data: topic && { uri, topic, offset: file.source.offsetAt(range.start) },
  };
}

function toInformation(signature: Signature, client: ClientCapabilities): SignatureInformation {
  const { label, parameters, activeParameter, documentation, parameterDocumentation } = signature;
  const support = client.textDocument?.signatureHelp?.signatureInformation;
  const shown = (markdown: string): SignatureInformation['documentation'] =>
    markdown ? markup(markdown, support?.documentationFormat) : undefined;
  return {
    label,
    documentation: shown(documentation),
    parameters: parameters.map(({ start, end }, index) => ({
      label: support?.parameterInformation?.labelOffsetSupport ? [start, end] : label.slice(start, end),
      documentation: index === activeParameter ? shown(parameterDocumentation) : undefined,
    })),
    // A client that cannot be told "none" highlights nothing for an index past the end.
    activeParameter: activeParameter ?? (support?.noActiveParameterSupport ? null : parameters.length),
  };
}
