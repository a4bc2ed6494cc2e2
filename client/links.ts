/** VS Code drops the links in a hover that lead to untitled documents, so those go through a command. */
import * as vscode from 'vscode';

const OPEN = 'cmakeLens.openUntitled';

export function openUntitledLinks(): vscode.Disposable {
  return vscode.commands.registerCommand(OPEN, (link: string) => {
    const uri = vscode.Uri.parse(link);
    const line = Number(uri.fragment.slice('L'.length)) - 1;
    // Opening an untitled document that has been closed would create a new one.
    const document = vscode.workspace.textDocuments.find((open) => `${open.uri}` === `${uri.with({ fragment: '' })}`);
    return document && vscode.window.showTextDocument(document, { selection: new vscode.Range(line, 0, line, 0) });
  });
}

/** Lets a hover link to untitled documents and to these commands, and to no other command. */
export function enableLinks(markdown: vscode.MarkdownString, commands: readonly string[]): void {
  markdown.value = markdown.value.replace(
    /(?<=(?<!\\)\]\()untitled:[^\s)]+#L\d+(?=\))/g,
    // VS Code decodes the query twice.
    (link) => `command:${OPEN}?${encodeURIComponent(encodeURIComponent(JSON.stringify([link])))}`,
  );
  markdown.isTrusted = { enabledCommands: [OPEN, ...commands] };
}
