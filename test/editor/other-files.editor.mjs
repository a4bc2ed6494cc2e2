import assert from 'node:assert/strict';
import { PANEL, PROJECT, STATUS, useEditor } from './editor.mjs';
import { eventually } from './workbench.mjs';

describe('VS Code beyond the file in view', () => {
  const editor = useEditor({ settings: { 'files.defaultLanguage': 'cmake' } });

  it('lists the overwrites in closed files once a variable is marked read-only', async () => {
    const { workbench } = editor;
    await editor.openProject({
      'CMakeLists.txt': 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n\nset(ABI 2)\nadd_subdirectory(net)\n',
      'net/CMakeLists.txt': 'message(STATUS ${ABI})\nset(ABI 3)\nmessage(STATUS ${ABI})\n',
    });
    await workbench.until(() => workbench.command('Focus on Problems View'), PANEL, /No problems/);
    await workbench.goTo(3, 1);
    await workbench.type('# cmake-lens: readonly');
    await workbench.shows(PANEL, /CMakeLists\.txt\s*net.*ABI is read-only/s);
    await workbench.press('Shift+Home', 'Delete');
    await workbench.shows(PANEL, /No problems/);
  });

  it("opens a diagnostic's own section of the manual, rendered", async () => {
    const { workbench, page } = editor;
    await editor.openProject(PROJECT);
    await workbench.hover(7, 6, /readonly-overwrite/);
    await workbench.clickInHover('readonly-overwrite');
    await eventually(async () => {
      const headings = await Promise.all(
        page.frames().map((frame) => frame.locator('.markdown-body h1').allInnerTexts()),
      );
      assert.deepEqual(headings.flat(), ['readonly-overwrite']);
    });
  });

  it("follows a hover's link in an untitled file", async () => {
    const { workbench } = editor;
    await editor.openProject(PROJECT);
    await editor.page.locator('.tabs-container').dblclick({ position: { x: 500, y: 10 } });
    await workbench.shows(STATUS, /Not part of a build/);
    await workbench.type('\nset(GREETING 1)\nmessage(${GREETING})');
    await workbench.hover(3, 13, /Untitled-1:2/);
    await workbench.clickInHover('Untitled-1:2');
    await workbench.shows(STATUS, /Ln 2, Col 1\b/);
    assert.equal(await editor.page.locator('.tab').count(), 2);
  });

  it('highlights a template, and shows the value of a placeholder', async () => {
    const { workbench, page } = editor;
    const files = {
      'CMakeLists.txt':
        'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\nset(ABI 42)\nconfigure_file(config.cmake.in config.cmake @ONLY)\n',
      'config.cmake.in': 'message(plain @ABI@)\n',
    };
    await editor.openProject(files, 'config.cmake.in');
    await workbench.hover(1, 17, /ABI.*42/s);
    const colourOf = (text) =>
      page
        .locator('.view-line span span', { hasText: text })
        .first()
        .evaluate((node) => node.ownerDocument.defaultView.getComputedStyle(node).color);
    await eventually(async () => {
      assert.equal(new Set([await colourOf('message'), await colourOf('plain'), await colourOf('ABI')]).size, 3);
    });
  });
});
