/** What is added to the server's answers because it names commands that only VS Code has. */
import * as vscode from 'vscode';
import type { Middleware, StaticFeature } from 'vscode-languageclient/node';
import type { ExperimentalCapabilities } from '../server/src/lsp/protocol.ts';
import { enableLinks } from './links.ts';

export const CONFIGURE = 'cmakeLens.configure';

export const MIDDLEWARE: Middleware = {
  async provideHover(document, position, token, next) {
    const hover = await next(document, position, token);
    for (const part of hover?.contents ?? []) if (part instanceof vscode.MarkdownString) enableLinks(part, [CONFIGURE]);
    return hover;
  },

  async provideCompletionItem(document, position, context, token, next) {
    const list = await next(document, position, context, token);
    for (const item of (Array.isArray(list) ? list : list?.items) ?? []) {
      // The parenthesis comes with the completion, so typing it cannot bring up the signature.
      const entersCall = item.insertText instanceof vscode.SnippetString && item.insertText.value.includes('($');
      if (entersCall) item.command = { title: 'Show the signature', command: 'editor.action.triggerParameterHints' };
    }
    return list;
  },
};

export const CAPABILITIES: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = {
      configureCommand: CONFIGURE,
      settingsCommand: 'workbench.action.openSettings',
    } satisfies ExperimentalCapabilities;
  },
  initialize() {},
  getState: () => ({ kind: 'static' }),
  clear() {},
};
