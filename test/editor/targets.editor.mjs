import { execFileSync } from 'node:child_process';
import { PANEL, useEditor } from './editor.mjs';

const PROJECT = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(Demo CXX)
include(core.cmake)
add_executable(app main.cpp)
target_link_libraries(app PRIVATE core)
target_compile_definitions(app PRIVATE $<$<CONFIG:Debug>:TRACE>)
`,
  'core.cmake': 'add_library(core core.cpp)\n\ntarget_compile_options(core PUBLIC -fno-exceptions)\n',
  'core.cpp': '',
  'main.cpp': '',
};

describe('targets in VS Code', () => {
  const editor = useEditor();
  const row = (text) => editor.page.locator(`${PANEL} .monaco-list-row`, { hasText: text }).last();

  before(() => editor.openProject(PROJECT));
  beforeEach(async () => {
    await editor.page.mouse.move(0, 0);
    await editor.workbench.openFile('CMakeLists.txt');
  });

  it('shows the result of a generator expression by configuration', () =>
    editor.workbench.hover(6, 60, /Debug: TRACE/));

  it('sums up a target', () => editor.workbench.hover(5, 36, /Passes on 1 option\s+Used by app/));

  it('lists the options of a target, and goes to the line that added one', async () => {
    const { workbench } = editor;
    await workbench.command('CMake Lens: Show Targets');
    await workbench.command('View: Toggle Maximized Panel');
    await workbench.shows(PANEL, /-fno-exceptions\s*core\.cmake:3 · via core/);
    await row('via core').locator('.monaco-tl-twistie').click();
    await workbench.shows(PANEL, /app links to core\s*CMakeLists\.txt:5/);
    await row('via core').click();
    await workbench.shows('.tab.active', /core\s*\.cmake/);
    await workbench.shows('.statusbar', /Ln 3,/);
  });

  describe('comparisons', () => {
    before(async () => {
      const text = `${PROJECT['CMakeLists.txt']}option(FAST "" OFF)\nif(FAST)\n  target_compile_options(core PUBLIC -O3)\nendif()\n`;
      const folder = await editor.openProject({ ...PROJECT, 'CMakeLists.txt': text });
      for (const line of ['init -q', 'add .', '-c user.name=t -c user.email=t@example.com commit -qm first']) {
        execFileSync('git', line.split(' '), { cwd: folder });
      }
    });

    it('shows what another value of an option would change', async () => {
      await editor.workbench.goTo(7, 2);
      await editor.workbench.command('CMake Lens: What If…');
      await editor.workbench.shows(PANEL, /With FAST=ON[^]*\+ -O3\s*in core and app · CMakeLists\.txt:9/);
    });

    it('compares unsaved text with HEAD', async () => {
      await editor.workbench.openFile('CMakeLists.txt');
      await editor.workbench.goTo(11, 1);
      await editor.workbench.type('add_compile_definitions(NEW)');
      await editor.workbench.command('CMake Lens: Show What My Changes Do');
      await editor.workbench.shows(PANEL, /Compared with HEAD[^]*\+ NEW\s*in core and app · CMakeLists\.txt:11/);
    });
  });
});
