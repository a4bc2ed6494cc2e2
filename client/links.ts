/** Makes the links work that VS Code would drop, or would open as plain text. */
import * as vscode from 'vscode';

const OPEN = 'cmakeLens.openLink';

export function openLinks(): vscode.Disposable {
  return vscode.commands.registerCommand(OPEN, async (link: string) => {
    const uri = vscode.Uri.parse(link);
    if (isManualSection(uri)) return vscode.commands.executeCommand('markdown.showPreviewToSide', uri);
    const line = Number(uri.fragment.slice('L'.length)) - 1;
    // Opening an untitled document that has been closed would create a new one.
    const document = vscode.workspace.textDocuments.find((open) => `${open.uri}` === `${uri.with({ fragment: '' })}`);
    return document && vscode.window.showTextDocument(document, { selection: new vscode.Range(line, 0, line, 0) });
  });
}

/** Converts a URI from the server. A section of the manual, to which a diagnostic links, is to open rendered. */
export function uriFromServer(link: string): vscode.Uri {
  const uri = vscode.Uri.parse(link);
  return isManualSection(uri) ? vscode.Uri.parse(commandLink(link)) : uri;
}

/** Lets a hover link to untitled documents and to these commands, and to no other command. */
export function enableLinks(markdown: vscode.MarkdownString, commands: readonly string[]): void {
  markdown.value = markdown.value.replace(/(?<=(?<!\\)\]\()untitled:[^\s)]+#L\d+(?=\))/g, commandLink);
  markdown.isTrusted = { enabledCommands: [OPEN, ...commands] };
}

function isManualSection({ scheme, path, fragment }: vscode.Uri): boolean {
  return scheme === 'file' && path.endsWith('.md') && fragment !== '';
}

function commandLink(link: string): string {
  return `command:${OPEN}?${encodeURIComponent(JSON.stringify([link]))}`;
}
