// The set-up that the *.editor.mjs files share. `npm run test:editor` runs them all, and `npx mocha FILE` runs one.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CHECKOUT, launch } from './code-server.mjs';
import { Workbench } from './workbench.mjs';

export const STATUS = '.statusbar';
export const PANEL = '.part.panel';
/** The status bar item that shows the configuration. */
export const CONFIGURATION = '.statusbar-item[id$="cmake-lens.configuration"]';
export const CONFIGURE_NOW = '.statusbar-item[id$="cmake-lens.configure"]';

/** A small project, in which line 6 of CMakeLists.txt reads a list and a cache entry, and line 7 gets a warning. */
export const PROJECT = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(Demo NONE)
set(FLAVOUR plain CACHE STRING "How it tastes")
include(parts.cmake)
list(APPEND PARTS "[x](command:y)")
message(STATUS "\${PARTS} \${FLAVOUR}")
set(ABI 3)
if(FLAVOUR STREQUAL "mint")
  message(STATUS "fresh breath")
endif()
set(greeting hello)
message(STATUS \${greeting})
`,
  'parts.cmake': '# cmake-lens: readonly\nset(ABI 2)\nset(PARTS core net)\n',
  'CMakePresets.json': JSON.stringify({
    version: 3,
    configurePresets: ['mint', 'lemon'].map((name) => ({ name, cacheVariables: { FLAVOUR: name } })),
  }),
};

/**
 * Gives the enclosing `describe` a VS Code of its own with the packaged extension. The result's `page`, `workbench` and
 * `scratch` exist once the suite has begun.
 *
 * Options: `settings`, the user's; `trust: 'ask'`, to open folders untrusted; `extensions`, a function from a scratch
 * folder to more .vsix files.
 */
export function useEditor({ extensions = () => [], ...options } = {}) {
  let running;
  let projects = 0;
  const editor = {
    /** Writes the files to a new folder and opens it with one of them in view. Returns the folder. */
    async openProject(files, shown = 'CMakeLists.txt') {
      const folder = path.join(editor.scratch, `project ${++projects}`);
      for (const [name, text] of Object.entries(files)) {
        fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
        fs.writeFileSync(path.join(folder, name), text);
      }
      await running.open(folder, shown);
      await editor.workbench.shows(CONFIGURATION, /·/);
      return folder;
    },
  };

  before(async function () {
    this.timeout(900_000);
    editor.scratch = temporaryFolder();
    const more = await extensions(editor.scratch);
    running = await launch(path.join(editor.scratch, 'editor'), { extensions: [packaged(), ...more], ...options });
    editor.page = running.page;
    editor.workbench = new Workbench(running.page);
  });

  afterEach(async function () {
    if (this.currentTest.state !== 'failed') return;
    const picture = path.join(os.tmpdir(), `cmake-lens ${this.currentTest.title.replace(/[^\w ]/g, '')}.png`);
    await editor.page.screenshot({ path: picture });
    console.error(`The window at the failure: ${picture}`);
  });

  after(() => running?.close());
  return editor;
}

let vsix;

/** Packages the extension once for all suites. */
function packaged() {
  if (!vsix) {
    vsix = path.join(temporaryFolder(), 'cmake-lens.vsix');
    execFileSync('npm', ['run', 'package', '--', '--out', vsix], { cwd: CHECKOUT, stdio: 'pipe' });
  }
  return vsix;
}

function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cmake-lens-editor-')));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
