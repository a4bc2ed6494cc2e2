/** The requests that lead somewhere: definitions, references, rename, links, symbols, folds and calls. */
import {
  CallHierarchyIncomingCallsRequest,
  type CallHierarchyItem,
  CallHierarchyOutgoingCallsRequest,
  CallHierarchyPrepareRequest,
  DeclarationRequest,
  DefinitionRequest,
  DocumentHighlightKind,
  DocumentHighlightRequest,
  DocumentLinkRequest,
  type DocumentSymbol,
  DocumentSymbolRequest,
  FoldingRangeRequest,
  PrepareRenameRequest,
  type Range,
  ReferencesRequest,
  RenameRequest,
  type SymbolInformation,
  SymbolKind,
  type TextEdit,
  type WorkspaceEdit,
  WorkspaceSymbolRequest,
} from 'vscode-languageserver';
import { matches } from '../../features/completion/item.ts';
import { type Caller, incomingCalls, outgoingCalls } from '../../features/navigation/call-hierarchy.ts';
import { callableAt, headerLocation } from '../../features/navigation/callables.ts';
import { declarationAt, definitionAt } from '../../features/navigation/definition.ts';
import { linksIn } from '../../features/navigation/links.ts';
import { type Renaming, referencesAt, renameAt } from '../../features/navigation/references.ts';
import { foldsIn } from '../../features/outline/folding.ts';
import { type OutlineSymbol, documentSymbols, workspaceSymbols } from '../../features/outline/symbols.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { addTo } from '../../queries/building.ts';
import { type Location, commandLocation, describePath, isInFile } from '../../queries/locations.ts';
import { statementSpan } from '../../queries/structure.ts';
import type { Command } from '../../syntax/tree.ts';
import {
  type Area,
  type Context,
  type Document,
  onDocument,
  onPosition,
  onRequest,
  rangeOf,
  refusal,
} from '../handler.ts';

export const NAVIGATION: Area = {
  capabilities: (client) => ({
    definitionProvider: true,
    declarationProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentLinkProvider: {},
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
    callHierarchyProvider: true,
  }),
  handlers: [
    onPosition(DefinitionRequest.type, ({ snapshot, file }, offset, _, context) =>
      definitionAt(snapshot, file, offset).map((found) => context.location(found.source, found)),
    ),
    onPosition(DeclarationRequest.type, ({ snapshot, file }, offset, _, context) =>
      declarationAt(snapshot, file, offset).map((found) => context.location(found.source, found)),
    ),
    onPosition(ReferencesRequest.type, ({ snapshot, file }, offset, params, context) => {
      const isWanted = params.context?.includeDeclaration === false ? isUse(snapshot, file, offset) : () => true;
      return referencesAt(snapshot, file, offset)
        .filter(isWanted)
        .map((found) => context.location(found.source, found));
    }),
    onPosition(DocumentHighlightRequest.type, ({ snapshot, file }, offset) =>
      referencesAt(snapshot, file, offset)
        .filter(({ source }) => source === file.source)
        .map((found) => ({
          range: rangeOf(file.source, found),
          kind: found.role === 'read' ? DocumentHighlightKind.Read : DocumentHighlightKind.Write,
        })),
    ),
    onPosition(PrepareRenameRequest.type, ({ snapshot, file }, offset) =>
      rangeOf(file.source, accepted(renameAt(snapshot, file, offset)).span),
    ),
    onPosition(RenameRequest.type, ({ snapshot, file }, offset, { newName }, context) =>
      replacing(accepted(renameAt(snapshot, file, offset, newName)).locations, newName, context),
    ),
    onDocument(DocumentLinkRequest.type, ({ snapshot, file }, _, context) =>
      linksIn(snapshot, file).map((link) => ({ range: rangeOf(file.source, link), target: context.uri(link.path) })),
    ),
    onDocument(DocumentSymbolRequest.type, ({ snapshot, file }, _, context) => {
      const symbols = documentSymbols(snapshot, file);
      const isNested = context.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
      return isNested ? symbols.map(nestedSymbol) : symbols.flatMap((symbol) => flatSymbols(symbol, context));
    }),
    onRequest(WorkspaceSymbolRequest.type, ({ query }, context) =>
      workspaceSymbols(
        context.snapshots(),
        context.filesDefining((name) => matches(name, query)),
        query,
      ).flatMap((symbol) => flatSymbols({ ...symbol, children: [] }, context)),
    ),
    onDocument(FoldingRangeRequest.type, ({ file }) =>
      foldsIn(file).map(({ first, last, kind }) => ({ startLine: first, endLine: last, kind })),
    ),
    onPosition(CallHierarchyPrepareRequest.type, ({ snapshot, file, uri }, offset, _, context) => {
      const blocks = callableAt(snapshot, file, offset)?.blocks.filter(({ command }) => isInFile(snapshot, command));
      return blocks?.map((block) => callItem(snapshot, block, uri, context)) ?? null;
    }),
    onRequest(CallHierarchyIncomingCallsRequest.type, ({ item }, context) => {
      const found = resolveItem(item, context);
      if (!found || !('kind' in found.caller)) return [];
      return [...incomingCalls(found.snapshot, found.caller)].map(([caller, calls]) => ({
        from: callItem(found.snapshot, caller, found.origin, context),
        fromRanges: calls.map(nameRange),
      }));
    }),
    onRequest(CallHierarchyOutgoingCallsRequest.type, ({ item }, context) => {
      const found = resolveItem(item, context);
      if (!found) return [];
      return [...outgoingCalls(found.snapshot, found.file, found.caller)].map(([callee, calls]) => ({
        to: callItem(found.snapshot, callee, found.origin, context),
        fromRanges: calls.map(nameRange),
      }));
    }),
  ],
};

const SYMBOL_KINDS: Record<OutlineSymbol['kind'], SymbolKind> = {
  project: SymbolKind.Package,
  function: SymbolKind.Function,
  macro: SymbolKind.Method,
  target: SymbolKind.Class,
  cache: SymbolKind.Property,
  variable: SymbolKind.Variable,
};

function isUse(snapshot: Snapshot, file: Document['file'], offset: number): (found: Location) => boolean {
  const declarations = declarationAt(snapshot, file, offset);
  return (found) => !declarations.some(({ source, start }) => source === found.source && start === found.start);
}

function accepted(renaming: Renaming): Extract<Renaming, { kind: 'possible' }> {
  if (renaming.kind === 'refused') throw refusal(renaming.message);
  return renaming;
}

function replacing(locations: readonly Location[], newText: string, context: Context): WorkspaceEdit {
  const byPath = new Map<string, TextEdit[]>();
  for (const location of locations) {
    const edit = { range: rangeOf(location.source, location), newText };
    addTo(byPath, location.source.path, edit);
  }
  if (!context.client.workspace?.workspaceEdit?.documentChanges) {
    return { changes: Object.fromEntries([...byPath].map(([path, edits]) => [context.uri(path), edits])) };
  }
  const documentChanges = [...byPath].map(([path, edits]) => ({
    textDocument: { uri: context.uri(path), version: context.version(path) },
    edits,
  }));
  return { documentChanges };
}

function nestedSymbol({ name, detail, kind, location, extent, children }: OutlineSymbol): DocumentSymbol {
  const [range, selectionRange] = [rangeOf(location.source, extent), rangeOf(location.source, location)];
  return { name, detail, kind: SYMBOL_KINDS[kind], range, selectionRange, children: children.map(nestedSymbol) };
}

function flatSymbols(symbol: OutlineSymbol, context: Context, containerName?: string): SymbolInformation[] {
  const { name, kind, location, children } = symbol;
  return [
    { name, kind: SYMBOL_KINDS[kind], location: context.location(location.source, location), containerName },
    ...children.flatMap((child) => flatSymbols(child, context, name)),
  ];
}

/** `origin` is the document where the user began: a function in one of CMake's modules belongs to no project. */
function callItem(snapshot: Snapshot, caller: Caller, origin: string, context: Context): CallHierarchyItem {
  if (!('kind' in caller)) {
    const { uri, range } = context.location(caller, { start: 0, end: 0 });
    const name = describePath(snapshot, caller.path);
    return { name, kind: SymbolKind.File, uri, range, selectionRange: range, data: origin };
  }
  const { source, args } = caller.command;
  return {
    name: args.at(0)?.text.trim() || caller.kind,
    kind: SYMBOL_KINDS[caller.kind === 'macro' ? 'macro' : 'function'],
    detail: describePath(snapshot, source.path),
    ...context.location(source, statementSpan(caller)),
    selectionRange: rangeOf(source, headerLocation(caller)),
    data: origin,
  };
}

interface ResolvedItem extends Pick<Document, 'snapshot' | 'file'> {
  readonly caller: Caller;
  readonly origin: string;
}

function resolveItem(item: CallHierarchyItem, context: Context): ResolvedItem | undefined {
  const origin = typeof item.data === 'string' ? item.data : item.uri;
  const [snapshot, file] = [context.document(origin)?.snapshot, context.document(item.uri)?.file];
  if (!snapshot || !file) return undefined;
  const offset = file.source.offsetAt(item.selectionRange.start);
  const caller = item.kind === SymbolKind.File ? file.source : callableAt(snapshot, file, offset)?.blocks[0];
  return caller && { snapshot, file, caller, origin };
}

function nameRange(command: Command): Range {
  return rangeOf(command.source, commandLocation(command));
}
