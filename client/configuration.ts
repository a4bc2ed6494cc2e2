import * as vscode from 'vscode';
import type { ConfigurationChoice } from '../server/src/lsp/protocol.ts';
import { about, isListFile, SECTION, type Server } from './server.ts';

const PICK = 'cmakeLens.selectConfiguration';

/** The status bar item for the active file's configuration, and the picker behind it. */
export function showConfiguration(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('configuration', vscode.StatusBarAlignment.Right, 101);
  item.name = 'CMake Lens Configuration';
  item.command = PICK;

  async function update(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isListFile(document)) return item.hide();
    const status = await server.ask('cmakeLens/configuration', about(document));
    if (!status || document !== vscode.window.activeTextEditor?.document) return;
    item.text = `$(eye) ${withoutIcons(status.label)}`;
    item.tooltip = `CMake Lens: ${status.description}\n${status.root}\nClick to select another configuration.`;
    item.show();
  }

  return [
    item,
    server.onChanged(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.commands.registerCommand(PICK, () => pick(server)),
  ];
}

async function pick(server: Server): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const choices =
    document && isListFile(document) && (await server.ask('cmakeLens/configurationChoices', about(document)));
  if (!choices) return void vscode.window.showInformationMessage('Open a CMake file to select its configuration.');
  const picked = await vscode.window.showQuickPick(choices.flatMap(toItems), {
    placeHolder: 'Select the configuration whose values CMake Lens shows',
    matchOnDescription: true,
  });
  const settings = vscode.workspace.getConfiguration(SECTION, document.uri);
  for (const [name, value] of Object.entries(picked?.choice?.settings ?? {})) {
    const wanted = value ?? settings.inspect(name)?.defaultValue;
    // A reset must still hide a value that the user has set for all projects.
    const reset = value === null && settings.inspect(name)?.globalValue === undefined;
    if (settings.get(name) !== wanted) await settings.update(name, reset ? undefined : wanted, targetFor(document));
  }
}

function toItems(
  choice: ConfigurationChoice,
  index: number,
  all: readonly ConfigurationChoice[],
): (vscode.QuickPickItem & { choice?: ConfigurationChoice })[] {
  const item = {
    label: `$(${choice.current ? 'check' : 'blank'}) ${withoutIcons(choice.label)}`,
    description: withoutIcons(choice.description ?? ''),
    choice,
  };
  if (choice.group === all[index - 1]?.group) return [item];
  return [{ label: choice.group, kind: vscode.QuickPickItemKind.Separator }, item];
}

function targetFor(document: vscode.TextDocument): vscode.ConfigurationTarget {
  if (vscode.workspace.getWorkspaceFolder(document.uri)) return vscode.ConfigurationTarget.WorkspaceFolder;
  return vscode.workspace.workspaceFolders ? vscode.ConfigurationTarget.Workspace : vscode.ConfigurationTarget.Global;
}

/** In a label, VS Code would draw `$(name)` as an icon. */
function withoutIcons(text: string): string {
  return text.replace(/\$\((?=[\w~-]+\))/g, '\\$$(');
}
