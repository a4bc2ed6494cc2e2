import * as vscode from 'vscode';
import type { ConfigurationChoice, ConfigurationStatus } from '../server/src/lsp/protocol.ts';
import { CONFIGURE } from './middleware.ts';
import { about, isListFile, SECTION, type Server } from './server.ts';

const PICK = 'cmakeLens.selectConfiguration';

/** The status bar items for the active file's configuration, and the picker behind them. */
export function showConfiguration(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('configuration', vscode.StatusBarAlignment.Right, 102);
  item.name = 'CMake Lens Configuration';
  item.command = PICK;
  const offer = vscode.window.createStatusBarItem('configure', vscode.StatusBarAlignment.Right, 101);
  offer.name = 'CMake Lens: Configure Now';
  offer.text = '$(play) Configure now';
  offer.tooltip = 'Some values in this file are known only once CMake has configured the project. Click to run CMake.';
  offer.command = CONFIGURE;

  async function update(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isListFile(document)) return [item, offer].forEach((each) => each.hide());
    const status = await server.ask('cmakeLens/configuration', about(document));
    if (!status || document !== vscode.window.activeTextEditor?.document) return;
    item.text = `$(eye) ${withoutIcons(status.label)}`;
    item.tooltip = `CMake Lens shows the values of this run. Click to select another.\n\n${status.description}`;
    item.show();
    if (status.offersConfigure) offer.show();
    else offer.hide();
  }

  return [
    item,
    offer,
    server.onChanged(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.commands.registerCommand(PICK, () => pick(server)),
  ];
}

interface Row extends vscode.QuickPickItem {
  readonly apply?: (document: vscode.TextDocument) => Promise<void>;
}

async function pick(server: Server): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || !isListFile(document)) {
    return void vscode.window.showInformationMessage('Open a CMake file to select its configuration.');
  }
  const rows = Promise.all([
    server.ask('cmakeLens/configurationChoices', about(document)),
    server.ask('cmakeLens/configuration', about(document)),
  ]).then(([choices, status]) => [...(choices ?? []).flatMap(choiceRows), ...(status ? environmentRows(status) : [])]);
  const picked = await vscode.window.showQuickPick(rows, {
    placeHolder: 'Select the run of CMake whose values are shown',
    matchOnDescription: true,
  });
  await picked?.apply?.(document);
}

function choiceRows(choice: ConfigurationChoice, index: number, all: readonly ConfigurationChoice[]): Row[] {
  const row: Row = {
    label: `$(${choice.current ? 'check' : 'blank'}) ${withoutIcons(choice.label)}`,
    description: withoutIcons(choice.description ?? ''),
    apply: (document) => select(choice, document),
  };
  return choice.group === all[index - 1]?.group ? [row] : [separator(choice.group), row];
}

async function select(choice: ConfigurationChoice, document: vscode.TextDocument): Promise<void> {
  const settings = vscode.workspace.getConfiguration(SECTION, document.uri);
  for (const [name, value] of Object.entries(choice.settings)) {
    const wanted = value ?? settings.inspect(name)?.defaultValue;
    // A reset must still hide a value that the user has set for all projects.
    const reset = value === null && settings.inspect(name)?.globalValue === undefined;
    if (settings.get(name) !== wanted) await settings.update(name, reset ? undefined : wanted, targetFor(document));
  }
}

function environmentRows({ environment }: ConfigurationStatus): Row[] {
  return [
    separator('Environment'),
    ...Object.entries(environment).map(([name, value]): Row => ({
      label: `$(edit) ${withoutIcons(name)}`,
      description: value === null ? 'not set' : withoutIcons(value),
      apply: (document) => editVariable(document, name, value ?? ''),
    })),
    { label: '$(add) Set an environment variable…', apply: (document) => editVariable(document) },
  ];
}

async function editVariable(document: vscode.TextDocument, oldName?: string, oldValue?: string): Promise<void> {
  const assignment = /^\s*([^=\s]+)=(.*)$/;
  const answer = await vscode.window.showInputBox({
    prompt: `An environment variable that CMake is started with.${oldName ? ' Clear the box to take it out.' : ''}`,
    placeHolder: 'NAME=value',
    value: oldName && `${oldName}=${oldValue}`,
    validateInput: (text) => (text === '' || assignment.test(text) ? undefined : 'Write it as NAME=value.'),
  });
  if (answer === undefined || (answer === '' && !oldName)) return;
  const settings = vscode.workspace.getConfiguration(SECTION, document.uri);
  const target = targetFor(document);
  // VS Code merges the tables of all levels, and only the one that is written to may be copied.
  const table = { ...settings.inspect<Record<string, unknown>>('environment')?.[LEVELS[target]] };
  const [, name, value] = assignment.exec(answer) ?? [];
  if (oldName) delete table[oldName];
  if (name) table[name] = value;
  await settings.update('environment', Object.keys(table).length > 0 ? table : undefined, target);
}

const LEVELS = {
  [vscode.ConfigurationTarget.Global]: 'globalValue',
  [vscode.ConfigurationTarget.Workspace]: 'workspaceValue',
  [vscode.ConfigurationTarget.WorkspaceFolder]: 'workspaceFolderValue',
} as const;

function separator(label: string): Row {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

function targetFor(document: vscode.TextDocument): vscode.ConfigurationTarget {
  if (vscode.workspace.getWorkspaceFolder(document.uri)) return vscode.ConfigurationTarget.WorkspaceFolder;
  return vscode.workspace.workspaceFolders ? vscode.ConfigurationTarget.Workspace : vscode.ConfigurationTarget.Global;
}

/** In a label, VS Code would draw `$(name)` as an icon. */
function withoutIcons(text: string): string {
  return text.replace(/\$\((?=[\w~-]+\))/g, '\\$$(');
}
