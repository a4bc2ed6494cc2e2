// Runs the packaged extension in a real VS Code: code-server from npm, shown in the system's Chromium.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

const CODE_SERVER = '4.139.1';
const NODE = { name: `node-${process.platform}-${process.arch}`, version: '24.24.0' };
const CACHE = path.join(
  process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'),
  'cmake-lens',
  `code-server-${CODE_SERVER}`,
);

const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  // Line 1 stays on screen.
  'editor.scrollBeyondLastLine': false,
  'extensions.autoCheckUpdates': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'telemetry.telemetryLevel': 'off',
  // The terminal's text can then be read from the page.
  'terminal.integrated.gpuAcceleration': 'off',
  // An editor or a view that opens late takes the focus.
  'workbench.quickOpen.closeOnFocusLost': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
};

/**
 * Starts the editor with a profile of its own in `scratch`. `extensions` are .vsix files. With `trust: 'ask'` folders
 * open untrusted.
 */
export async function launch(scratch, { extensions, settings, trust }) {
  install();
  const profile = path.join(scratch, 'profile');
  fs.mkdirSync(path.join(profile, 'User'), { recursive: true });
  fs.writeFileSync(path.join(profile, 'User', 'settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));

  const node = path.join(CACHE, 'node_modules', NODE.name, 'bin', 'node');
  const env = { PATH: process.env.PATH, HOME: scratch, EXTENSIONS_GALLERY: '{}' };
  const common = [
    path.join(CACHE, 'node_modules/code-server/out/node/entry.js'),
    ...['--user-data-dir', profile, '--extensions-dir', path.join(scratch, 'extensions')],
    ...['--disable-telemetry', '--disable-update-check'],
  ];
  execFileSync(node, [...common, ...extensions.flatMap((vsix) => ['--install-extension', vsix])], {
    env,
    stdio: 'pipe',
  });

  const serving = [
    '--bind-addr',
    '127.0.0.1:0',
    '--auth',
    'none',
    '--disable-getting-started-override',
    '--disable-proxy',
  ];
  if (trust !== 'ask') serving.push('--disable-workspace-trust');
  const server = spawn(node, [...common, ...serving], { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const endServer = () => server.exitCode ?? server.signalCode ?? process.kill(-server.pid, 'SIGKILL');
  process.once('exit', endServer);
  const host = await listeningAddress(server);

  const browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium || command -v chromium-browser']).toString().trim(),
    args: ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  return {
    page,
    async open(folder, file) {
      const payload = JSON.stringify([['openFile', `vscode-remote://${host}${path.join(folder, file)}`]]);
      await page.goto(`http://${host}/?${new URLSearchParams({ folder, payload })}`, { timeout: 180_000 });
    },
    async close() {
      await browser.close();
      process.off('exit', endServer);
      const exited = once(server, 'exit');
      if (endServer() === true) await exited;
    },
  };
}

/** About 750 MB, so it is kept between runs. */
function install() {
  const stamp = path.join(CACHE, 'installed');
  if (fs.existsSync(stamp)) return;
  const editor = path.join(CACHE, 'node_modules/code-server/lib/vscode');
  const npm = (cwd, ...args) =>
    execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--prefix', cwd, ...args], {
      cwd,
      stdio: 'pipe',
    });
  fs.rmSync(CACHE, { recursive: true, force: true });
  fs.mkdirSync(CACHE, { recursive: true });
  fs.writeFileSync(path.join(CACHE, 'package.json'), '{ "private": true }\n');
  npm(CACHE, '--save-exact', `${NODE.name}@${NODE.version}`, `code-server@${CODE_SERVER}`);
  npm(editor, '--omit=dev');
  fs.rmSync(path.join(editor, 'extensions/copilot'), { recursive: true, force: true });
  fs.writeFileSync(stamp, '');
}

function listeningAddress(server) {
  return new Promise((resolve, reject) => {
    let output = '';
    server.stdout.on('data', (chunk) => {
      output += chunk;
      const address = /listening on http:\/\/([\d.]+:\d+)\//.exec(output)?.[1];
      if (address) resolve(address);
    });
    server.on('exit', () => reject(new Error(`code-server did not start:\n${output}`)));
  });
}
