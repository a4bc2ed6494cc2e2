// An extension that behaves as Microsoft's CMake Tools does in its api.ts, projectController.ts and extension.ts.
// A project with presets starts with "mint" selected, and any other with a kit and the variant Debug. No CMake is run.
// The status bar shows how often a configure was asked for, and how many listeners the projects' events have.
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');

const status = vscode.window.createStatusBarItem();
const counts = { configures: 0, listeners: 0 };

function count(name, change) {
  counts[name] += change;
  status.text = `configures: ${counts.configures}, listeners: ${counts.listeners}.`;
  status.show();
}

function countedEvent(emitter) {
  return (listener, self, disposables) => {
    count('listeners', 1);
    const subscription = vscode.Disposable.from(emitter.event(listener, self), {
      dispose: () => count('listeners', -1),
    });
    disposables?.push(subscription);
    return subscription;
  };
}

class Project {
  selectionChanged = new vscode.EventEmitter();
  codeModelChanged = new vscode.EventEmitter();
  configured = new vscode.EventEmitter();

  constructor(folder, source) {
    this.folder = folder;
    this.source = source.replace('${workspaceFolder}', folder);
    this.preset = fs.existsSync(path.join(this.source, 'CMakePresets.json')) ? 'mint' : undefined;
  }

  async configure() {
    count('configures', 1);
    this.codeModelChanged.fire();
    this.configured.fire({ exitCode: 0 });
  }

  /** The interface hands out a new object of this kind at every call. */
  wrapper() {
    const preset = () => this.preset;
    return {
      get useCMakePresets() {
        return preset() !== undefined;
      },
      get configurePreset() {
        return preset() && { name: preset(), cacheVariables: { FLAVOUR: preset() } };
      },
      onSelectedConfigurationChanged: countedEvent(this.selectionChanged),
      onCodeModelChanged: countedEvent(this.codeModelChanged),
      onConfigureResult: countedEvent(this.configured),
      getBuildDirectory: async () =>
        preset() ? path.join(this.source, 'out/build', preset()) : path.join(this.folder, 'build'),
      getActiveBuildType: async () => (preset() ? undefined : 'Debug'),
      configure: () => this.configure(),
    };
  }
}

exports.activate = () => {
  const projects = vscode.workspace.workspaceFolders.flatMap(({ uri }) => {
    const sources = vscode.workspace.getConfiguration('cmake', uri).get('sourceDirectory');
    return [sources].flat().map((source) => new Project(uri.fsPath, source));
  });
  const api = {
    onActiveProjectChanged: new vscode.EventEmitter().event,
    async getProject({ fsPath }) {
      const exact = projects.find(({ source, folder }) => source === fsPath || folder === fsPath);
      return (exact ?? projects.find(({ folder }) => fsPath.startsWith(`${folder}/`)))?.wrapper();
    },
  };

  // The real extension replaces the indentation rules of the language with those of C.
  vscode.languages.setLanguageConfiguration('cmake', {
    indentationRules: { increaseIndentPattern: /\{[^}]*$/, decreaseIndentPattern: /^\s*\}/ },
  });
  vscode.commands.registerCommand('standIn.lemon', () => {
    projects[0].preset = 'lemon';
    projects[0].selectionChanged.fire();
  });
  vscode.commands.registerCommand('standIn.configureOften', async () => {
    for (let run = 0; run < 20; run++) {
      await projects[0].configure();
      await new Promise(setImmediate);
    }
  });
  return { getApi: () => api };
};
