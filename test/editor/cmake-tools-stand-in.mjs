import fs from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';

const MANIFEST = {
  publisher: 'ms-vscode',
  name: 'cmake-tools',
  version: '0.0.1',
  engines: { vscode: '^1.91.0' },
  main: 'main.js',
  files: ['main.js'],
  activationEvents: ['onLanguage:cmake'],
  contributes: { commands: [{ command: 'standIn.lemon', title: 'Select the Lemon Preset' }] },
};

const MAIN = `const vscode = require('vscode');
exports.activate = () => {
  const changed = new vscode.EventEmitter();
  const project = {
    configurePreset: { name: 'mint' },
    onSelectedConfigurationChanged: changed.event,
    getBuildDirectory: async () => undefined,
  };
  vscode.commands.registerCommand('standIn.lemon', () => {
    project.configurePreset = { name: 'lemon' };
    changed.fire();
  });
  return { getApi: () => ({ getProject: async () => project }) };
};
`;

/** Writes a .vsix with the identity and the interface of CMake Tools, whose preset is "mint", and gives its path. */
export async function packageCMakeToolsStandIn(scratch) {
  const cwd = path.join(scratch, 'stand-in');
  const packagePath = `${cwd}.vsix`;
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, 'package.json'), JSON.stringify(MANIFEST));
  fs.writeFileSync(path.join(cwd, 'main.js'), MAIN);
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}
