/** The requests that show values: hover, inlay hints, semantic tokens, inactive code and the two trees. */
import {
  type ClientCapabilities,
  HoverRequest,
  InlayHintRequest,
  type SemanticTokens,
  SemanticTokensBuilder,
  SemanticTokensRangeRequest,
  SemanticTokensRequest,
} from 'vscode-languageserver';
import { earlyDocumentationAt } from '../../features/documentation/documentation.ts';
import { hoverAt, isAboutItsCommand } from '../../features/hover/hover.ts';
import type { Hover } from '../../features/hover/parts.ts';
import { commandLink } from '../../features/markdown.ts';
import { TOKEN_MODIFIERS, TOKEN_TYPES, semanticTokens } from '../../features/outline/semantic-tokens.ts';
import { cacheChanges } from '../../features/values/cache-changes.ts';
import { historyAt } from '../../features/values/explain.ts';
import { inactiveRegions } from '../../features/values/inactivity.ts';
import { inlayHints } from '../../features/values/inlay-hints.ts';
import { propertyHistoryAt } from '../../features/values/property-history.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { looksLikePlaceholder } from '../../queries/templates.ts';
import { commandAt } from '../../syntax/locate.ts';
import type { Span } from '../../syntax/tree.ts';
import { type Area, type Document, markup, onDocument, onPosition, rangeOf, spanOf } from '../handler.ts';
import { type ExperimentalCapabilities, customRequest } from '../protocol.ts';
import { treeOf } from '../trees.ts';

export const VALUES: Area = {
  capabilities: () => ({
    hoverProvider: true,
    inlayHintProvider: true,
    semanticTokensProvider: {
      legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [...TOKEN_MODIFIERS] },
      full: true,
      range: true,
    },
  }),
  handlers: [
    onPosition(HoverRequest.type, (document, offset, _, { client }) => {
      const { preview, file } = document;
      const hover = (preview && earlyDocumentationAt(preview, file, offset)) ?? analysedHover(document, offset, client);
      if (!hover) return null;
      const contents = markup(hover.markdown, client.textDocument?.hover?.contentFormat);
      return { contents, range: rangeOf(file.source, hover.span) };
    }),
    onDocument(InlayHintRequest.type, ({ snapshot, file }, { range }) => {
      const hints = snapshot.settings.inlayHints ? inlayHints(snapshot, file, spanOf(file.source, range)) : [];
      return hints.map(({ offset, label }) => ({ position: file.source.positionAt(offset), label: `=${label}` }));
    }),
    onDocument(SemanticTokensRequest.type, (document) => tokens(document, { start: 0, end: Infinity })),
    onDocument(SemanticTokensRangeRequest.type, (document, { range }) =>
      tokens(document, spanOf(document.file.source, range)),
    ),
    onDocument(customRequest('cmakeLens/inactiveRegions'), ({ snapshot, file }) => {
      const regions = snapshot.settings.dimInactiveCode ? inactiveRegions(snapshot, file) : [];
      return regions.map((region) => rangeOf(file.source, region));
    }),
    onPosition(customRequest('cmakeLens/history'), ({ snapshot, file }, offset, _, context) => {
      const history = historyAt(snapshot, file, offset) ?? propertyHistoryAt(snapshot, file, offset);
      return history ? treeOf(history, context) : null;
    }),
    onDocument(customRequest('cmakeLens/cacheChanges'), ({ snapshot }, _, context) =>
      treeOf(cacheChanges(snapshot), context),
    ),
  ],
};

function analysedHover(document: Document, offset: number, client: ClientCapabilities): Hover | undefined {
  const { file } = document;
  if (!commandAt(file, offset))
    return looksLikePlaceholder(file, offset) ? hoverAt(document.snapshot, file, offset) : undefined;
  const hoverIn = (snapshot: Snapshot): Hover | undefined =>
    hoverAt(snapshot, file, offset, configureLink(document, snapshot, client));
  const early = document.snapshotAt(offset, 'values');
  return (isAboutItsCommand(early, file, offset) ? hoverIn(early) : undefined) ?? hoverIn(document.snapshot);
}

function configureLink(
  document: Document,
  { configuration }: Snapshot,
  client: ClientCapabilities,
): string | undefined {
  const { configureCommand }: ExperimentalCapabilities = client.experimental ?? {};
  if (!configureCommand || configuration.configured || !document.choices.invocation) return undefined;
  return commandLink('Configure now', configureCommand, document.uri);
}

function tokens({ snapshot, file }: Document, span: Span): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { start, end, type, modifiers } of semanticTokens(snapshot, file, span)) {
    const { line, character } = file.source.positionAt(start);
    const bits = modifiers.reduce((sum, modifier) => sum | (1 << TOKEN_MODIFIERS.indexOf(modifier)), 0);
    builder.push(line, character, end - start, TOKEN_TYPES.indexOf(type), bits);
  }
  return { data: builder.build().data };
}
