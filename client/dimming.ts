import * as vscode from 'vscode';
import { about, isListFile, type Server, toRange } from './server.ts';

export function dimInactiveCode(server: Server): vscode.Disposable[] {
  const dimmed = vscode.window.createTextEditorDecorationType({
    opacity: '0.55',
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  async function update(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const regions = isListFile(document) ? await server.ask('cmakeLens/inactiveRegions', about(document)) : [];
    if (regions !== undefined && version === document.version)
      editor.setDecorations(dimmed, (regions ?? []).map(toRange));
  }

  const updateAll = (): void => vscode.window.visibleTextEditors.forEach(update);
  return [dimmed, server.onChanged(updateAll), vscode.window.onDidChangeVisibleTextEditors(updateAll)];
}
