import * as vscode from 'vscode';
import { followCMakeTools } from './cmake-tools.ts';
import { showConfiguration } from './configuration.ts';
import { offerConfigure } from './configure.ts';
import { dimInactiveCode } from './dimming.ts';
import { openUntitledLinks } from './links.ts';
import { showManual } from './manual.ts';
import { SECTION, Server } from './server.ts';
import { showComparisons } from './comparisons.ts';
import { showTrees } from './trees.ts';

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context.asAbsolutePath('dist/cmake-lens.cjs')));
  context.subscriptions.push(
    server,
    ...showConfiguration(server),
    ...showTrees(server),
    ...showComparisons(server),
    ...dimInactiveCode(server),
    ...followCMakeTools(server),
    offerConfigure(server),
    openUntitledLinks(),
    showManual(context.asAbsolutePath('docs')),
    vscode.commands.registerCommand('cmakeLens.toggleInlayHints', toggleInlayHints),
    vscode.commands.registerCommand('cmakeLens.showLog', () => server.log.show()),
    vscode.commands.registerCommand('cmakeLens.restart', () => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** Changes the setting at the level that decides it. */
async function toggleInlayHints(): Promise<void> {
  const settings = vscode.workspace.getConfiguration(SECTION, vscode.window.activeTextEditor?.document.uri);
  const levels = settings.inspect('inlayHints');
  let target = vscode.ConfigurationTarget.Global;
  if (levels?.workspaceValue !== undefined) target = vscode.ConfigurationTarget.Workspace;
  if (levels?.workspaceFolderValue !== undefined) target = vscode.ConfigurationTarget.WorkspaceFolder;
  await settings.update('inlayHints', !settings.get('inlayHints'), target);
}
