import * as vscode from 'vscode';
import type { Requests } from '../server/src/lsp/protocol.ts';
import { about, type Server } from './server.ts';
import { TreeView } from './trees.ts';

/** The view of what a change does to the build. A comparison takes two analyses, so it is made only when asked for. */
export function showComparisons(server: Server): vscode.Disposable[] {
  const view = new TreeView('cmakeLens.changes', '');

  async function compare(params: Requests['cmakeLens/compare']['params']): Promise<void> {
    const progress = { location: vscode.ProgressLocation.Window, title: 'Comparing the builds' };
    const tree = await vscode.window.withProgress(progress, () => server.ask('cmakeLens/compare', params));
    if (!(await view.show(async () => tree)))
      void vscode.window.showInformationMessage('The comparison was interrupted. Try it again.');
  }

  async function whatIf({ document, selection }: vscode.TextEditor): Promise<void> {
    const { line, character } = selection.active;
    const entry = await server.ask('cmakeLens/alternatives', { ...about(document), position: { line, character } });
    if (!entry)
      return void vscode.window.showInformationMessage('Put the cursor on an option() or another cache entry.');
    const { name, values } = entry;
    const title = `What if ${name} were…`;
    const value =
      values.length === 1
        ? values[0]
        : await (values.length > 0
            ? vscode.window.showQuickPick(values, { title })
            : vscode.window.showInputBox({ title }));
    if (value !== undefined) await compare({ ...about(document), define: { name, value } });
  }

  return [
    view,
    vscode.commands.registerTextEditorCommand('cmakeLens.showChanges', ({ document }) => void compare(about(document))),
    vscode.commands.registerTextEditorCommand('cmakeLens.whatIf', (editor) => void whatIf(editor)),
  ];
}
