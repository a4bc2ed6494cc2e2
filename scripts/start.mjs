// Opens examples/ in VS Code with the extension loaded or, without VS Code, prints its values and warnings.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const EDITORS = ['code', 'code-insiders', 'codium'];
const MAC_EDITOR = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';

const root = path.resolve(fileURLToPath(import.meta.url), '../..');
const examples = path.join(root, 'examples');

if (!openEditor()) {
  console.log('VS Code did not open, so here is what it would show for examples/.');
  print('Values, as on hover', 'values');
  print('Warnings, for the mistakes made there on purpose', 'check');
}

function openEditor() {
  const { platform, env } = process;
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return false;
  const args = [`--extensionDevelopmentPath=${root}`, examples, path.join(examples, 'CMakeLists.txt')];
  // On Windows the editor's command is a batch file, which only a shell can start.
  const start = (editor) =>
    platform === 'win32'
      ? spawnSync(`${editor} "${args.join('" "')}"`, { shell: true, stdio: 'ignore' })
      : spawnSync(editor, args, { stdio: 'ignore' });
  const opened = [...EDITORS, ...(platform === 'darwin' ? [MAC_EDITOR] : [])].some((one) => start(one).status === 0);
  if (opened) console.log('Opened examples/ in VS Code. Hover a variable in CMakeLists.txt, or press F12 on it.');
  return opened;
}

function print(title, command) {
  console.log(`\n${title} (cmake-lens ${command} examples):\n`);
  const program = path.join(root, 'dist/cmake-lens.cjs');
  const { status } = spawnSync(process.execPath, [program, command, 'examples'], { cwd: root, stdio: 'inherit' });
  // Status 1 only says that check found the warnings.
  if (status !== 0 && status !== 1) process.exit(status ?? 2);
}
