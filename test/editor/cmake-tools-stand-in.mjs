import fs from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';

const DEFAULTS = {
  sourceDirectory: '${workspaceFolder}',
  cmakePath: 'cmake',
  configureArgs: [],
  configureSettings: {},
  environment: {},
  configureEnvironment: {},
  exportCompileCommandsFile: true,
};

const MANIFEST = {
  publisher: 'ms-vscode',
  name: 'cmake-tools',
  version: '0.0.1',
  engines: { vscode: '^1.91.0' },
  main: 'main.cjs',
  files: ['main.cjs'],
  activationEvents: ['onLanguage:cmake'],
  contributes: {
    commands: [
      { command: 'standIn.lemon', title: 'Select the Lemon Preset' },
      { command: 'standIn.configureOften', title: 'Configure Twenty Times' },
    ],
    configuration: {
      properties: Object.fromEntries(
        Object.entries(DEFAULTS).map(([name, value]) => [`cmake.${name}`, { default: value, scope: 'resource' }]),
      ),
    },
  },
};

/** Writes a .vsix with the identity of CMake Tools, and gives its path. */
export async function packageCMakeToolsStandIn(scratch) {
  const cwd = path.join(scratch, 'stand-in');
  const packagePath = `${cwd}.vsix`;
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, 'package.json'), JSON.stringify(MANIFEST));
  fs.copyFileSync(new URL('cmake-tools-stand-in.cjs', import.meta.url), path.join(cwd, MANIFEST.main));
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}
