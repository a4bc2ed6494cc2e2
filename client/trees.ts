import * as vscode from 'vscode';
import type { Tree, TreeEntry } from '../server/src/lsp/protocol.ts';
import { about, type Server, toRange } from './server.ts';

const ICONS: Record<TreeEntry['kind'], string> = {
  write: 'symbol-variable',
  cache: 'database',
  condition: 'git-branch',
  call: 'call-incoming',
  note: 'info',
  target: 'package',
  group: 'list-flat',
  item: 'symbol-constant',
  link: 'link',
  added: 'diff-added',
  removed: 'diff-removed',
  changed: 'diff-modified',
};

/** With more entries than this, their details start folded, so that the entries themselves fit on the screen. */
const MOST_EXPANDED = 4;
const MOST_IN_OPEN_GROUP = 12;

/** The views of a variable's history, of the changed cache entries and of the targets. All follow later edits. */
export function showTrees(server: Server): vscode.Disposable[] {
  const history = new TreeView('cmakeLens.history', 'The variable is no longer there.');
  const cacheChanges = new TreeView('cmakeLens.cacheChanges', 'The file is no longer there.');
  const targets = new TreeView('cmakeLens.targets', 'The file is no longer there.');
  let cursor: { document: vscode.TextDocument; offset: number } | undefined;

  async function explain({ document, selection }: vscode.TextEditor): Promise<void> {
    const place = { document, offset: document.offsetAt(selection.active) };
    const shown = await history.show(() => {
      const { line, character } = document.positionAt(place.offset);
      return server.ask('cmakeLens/history', { ...about(document), position: { line, character } });
    });
    if (shown) cursor = place;
    else
      void vscode.window.showInformationMessage(
        'Put the cursor on a variable or a property to see why it has its value.',
      );
  }

  function moveCursor({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document !== cursor?.document) return;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength <= cursor.offset) cursor.offset += text.length - rangeLength;
      else cursor.offset = Math.min(cursor.offset, rangeOffset);
    }
  }

  return [
    history,
    cacheChanges,
    targets,
    vscode.commands.registerTextEditorCommand('cmakeLens.explain', (editor) => void explain(editor)),
    vscode.commands.registerTextEditorCommand('cmakeLens.showCacheChanges', ({ document }) => {
      void cacheChanges.show(() => server.ask('cmakeLens/cacheChanges', about(document)));
    }),
    vscode.commands.registerTextEditorCommand('cmakeLens.showTargets', ({ document }) => {
      void targets.show((target) => server.ask('cmakeLens/targets', { ...about(document), target }));
    }),
    vscode.workspace.onDidChangeTextDocument(moveCursor),
    server.onChanged(() => Promise.all([history, cacheChanges, targets].map((view) => view.refresh()))),
  ];
}

/** With the `key` of an entry, it asks for that entry's children. */
type Question = (key?: string) => Promise<Tree | null | undefined>;

export class TreeView implements vscode.TreeDataProvider<TreeEntry>, vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.#changed.event;
  readonly #view: vscode.TreeView<TreeEntry>;
  #question: Question | undefined;
  #tree: Tree = { title: '', entries: [] };

  constructor(
    private readonly id: string,
    private readonly gone: string,
  ) {
    this.#view = vscode.window.createTreeView(id, { treeDataProvider: this, showCollapseAll: true });
    this.#view.onDidChangeVisibility(() => this.refresh());
  }

  /** Reveals the view with the answer to the question. Returns false, and changes nothing, if there is no answer. */
  async show(question: Question): Promise<boolean> {
    const tree = await question();
    if (!tree) return false;
    this.#question = question;
    this.#display(tree);
    await vscode.commands.executeCommand('setContext', `${this.id}.used`, true);
    await vscode.commands.executeCommand(`${this.id}.focus`);
    return true;
  }

  async refresh(): Promise<void> {
    const question = this.#question;
    const tree = this.#view.visible ? await question?.() : undefined;
    if (tree !== undefined && question === this.#question) this.#display(tree ?? { title: this.gone, entries: [] });
  }

  async getChildren(entry?: TreeEntry): Promise<TreeEntry[]> {
    if (entry?.key !== undefined) return [...((await this.#question?.(entry.key))?.entries ?? [])];
    return [...((entry ? entry.children : this.#tree.entries) ?? [])];
  }

  getTreeItem({ label, description, tooltip, kind, location, children, key }: TreeEntry): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const isCrowded =
      (kind === 'group' ? (children?.length ?? 0) : this.#tree.entries.length) >
      (kind === 'group' ? MOST_IN_OPEN_GROUP : MOST_EXPANDED);
    const folding = isCrowded || kind === 'item' ? Collapsed : Expanded;
    return {
      label,
      description,
      tooltip,
      iconPath: new vscode.ThemeIcon(ICONS[kind]),
      collapsibleState: key !== undefined || children?.length ? folding : None,
      command: location && {
        title: 'Go to',
        command: 'vscode.open',
        arguments: [vscode.Uri.parse(location.uri), { selection: toRange(location.range) }],
      },
    };
  }

  dispose(): void {
    vscode.Disposable.from(this.#view, this.#changed).dispose();
  }

  #display(tree: Tree): void {
    // Redrawing would lose the selection. Children that are asked for separately may have changed all the same.
    if (tree.entries.every(({ key }) => key === undefined) && JSON.stringify(tree) === JSON.stringify(this.#tree))
      return;
    this.#tree = tree;
    this.#view.message = tree.title;
    this.#changed.fire();
  }
}
