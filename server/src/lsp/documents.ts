import type { DidChangeTextDocumentParams, TextDocumentItem } from 'vscode-languageserver';
import { pathOfUri, uriOfPath } from '../project/files/uris.ts';
import type { Workspace } from '../project/workspace/workspace.ts';

/** Feeds the editor's buffers to the workspace, and remembers how the editor names and numbers them. */
export class Documents {
  readonly #open = new Map<string, { readonly uri: string; version: number }>();

  constructor(private readonly workspace: Workspace) {}

  open({ uri, version, text }: TextDocumentItem): void {
    const path = pathOfUri(uri);
    this.#open.set(path, { uri, version });
    this.workspace.open(path, text);
  }

  /** Applies an edit. Returns false if the document is not open. */
  change({ textDocument, contentChanges }: DidChangeTextDocumentParams): boolean {
    const path = pathOfUri(textDocument.uri);
    const document = this.#open.get(path);
    if (!document) return false;
    document.version = textDocument.version;
    for (const change of contentChanges) {
      this.workspace.edit(path, 'range' in change ? change.range : undefined, change.text);
    }
    return true;
  }

  close(uri: string): void {
    const path = pathOfUri(uri);
    if (this.#open.delete(path)) this.workspace.close(path);
  }

  uri(path: string): string {
    return this.#open.get(path)?.uri ?? uriOfPath(path);
  }

  version(path: string): number | null {
    return this.#open.get(path)?.version ?? null;
  }

  get paths(): string[] {
    return [...this.#open.keys()];
  }
}
