import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { CONFIGURATION, CONFIGURE_NOW, PANEL, PROJECT, useEditor } from './editor.mjs';
import { eventually } from './workbench.mjs';

const FILES = {
  ...PROJECT,
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(Demo C)
include(CheckTypeSize)
check_type_size(char CHAR_SIZE)
message(STATUS "\${CHAR_SIZE} \${FLAVOUR} \${GIVEN} $ENV{PLACE}")
`,
};

describe('the configuration in VS Code', () => {
  const editor = useEditor({ settings: { 'cmakeLens.defines': { GIVEN: 'given' } } });

  async function openPicker() {
    const click = async () => {
      await editor.workbench.press('Escape');
      await editor.page.locator(CONFIGURATION).click();
    };
    await editor.workbench.until(click, '.quick-input-list', /Set an environment variable/);
  }

  async function select(label, status) {
    await openPicker();
    await editor.workbench.pick(label);
    await editor.workbench.shows(CONFIGURATION, status);
  }

  it('is picked with one tick for each choice, and configured from the hover', async () => {
    const { workbench, page } = editor;
    const folder = await editor.openProject(FILES);
    await select('lemon', /out\/build\/lemon \(not configured\)/);
    await select('Any machine', /any machine/);
    await openPicker();
    const ticked = await workbench.text('.quick-input-list .label-name:has(.codicon-check)');
    assert.match(ticked, /^\s*Automatic\s+lemon\s+Any machine\s+Linux$/);

    await workbench.pick('Set an environment variable…');
    await workbench.shows('.quick-input-message', /environment variable/);
    await workbench.type('PLACE=here\n');
    await workbench.shows(CONFIGURATION, /\$PLACE/);
    await workbench.line(5, /PLACE\}.*here/);

    await workbench.hover(5, 22, /Configure now/);
    assert.equal(fs.existsSync(path.join(folder, 'out')), false);
    await workbench.clickInHover('Configure now');
    await workbench.shows(PANEL, /-- 1 lemon given here/);
    await workbench.line(5, /CHAR_SIZE\}\W*1 /);
    await workbench.shows(CONFIGURATION, /out\/build\/lemon ·/);
    await eventually(async () => assert.equal(await page.locator(CONFIGURE_NOW).count(), 0));
  });

  it('is configured from the status bar', async () => {
    const { workbench, page } = editor;
    await editor.openProject(FILES);
    await eventually(() => page.locator(CONFIGURE_NOW).click());
    await workbench.shows(CONFIGURATION, /^\s*build · Linux/);
  });
});
