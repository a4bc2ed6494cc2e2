import assert from 'node:assert/strict';
import fs from 'node:fs';
import { CONFIGURATION, PANEL, PROJECT, STATUS, useEditor } from './editor.mjs';
import { eventually } from './workbench.mjs';

const TO_THE_WRITE = { from: 'CMakeLists.txt', to: 'parts.cmake', line: 3 };

describe('VS Code with the extension', () => {
  const editor = useEditor();
  let workbench;

  function serverProcesses() {
    const commandOf = (id) => fs.readFileSync(`/proc/${id}/cmdline`, 'utf8');
    return fs.readdirSync('/proc').filter((id) => {
      try {
        return /^\d/.test(id) && commandOf(id).includes(editor.scratch) && commandOf(id).includes('cmake-lens.cjs');
      } catch {
        return false; // It has just ended.
      }
    });
  }

  before(async () => {
    ({ workbench } = editor);
    await editor.openProject(PROJECT);
  });
  beforeEach(async () => {
    // Where a click left it, the pointer would bring up hovers of its own.
    await editor.page.mouse.move(0, 0);
    // Several tests expect a jump into this file, so its cursor must not be at their target already.
    await workbench.openFile('parts.cmake');
    await workbench.goTo(1, 1);
    await workbench.openFile('CMakeLists.txt');
  });

  it('shows the value on hover, as text', async () => {
    await workbench.hover(6, 20, /core\s+net\s+\[x\]\(command:y\)/);
    assert.equal(await editor.page.locator('.monaco-hover a[data-href^="command:y"]').count(), 0);
  });

  it("follows a hover's link to the write", async () => {
    const follow = async () => {
      await workbench.hover(6, 20, /parts\.cmake:3/);
      await editor.page.locator('.monaco-hover:visible a', { hasText: 'parts.cmake:3' }).click();
    };
    await workbench.jumps(follow, TO_THE_WRITE);
  });

  it('goes to the write with F12', async () => {
    const ask = async () => {
      await workbench.goTo(5, 14);
      await workbench.press('F12');
    };
    await workbench.jumps(ask, TO_THE_WRITE);
  });

  it('warns on overwriting a read-only variable', () => workbench.hover(7, 6, /Variable ABI is read-only/));

  it('shows inlay hints, and toggles them', async () => {
    await workbench.line(6, /FLAVOUR\}.*plain/);
    await workbench.command('CMake Lens: Toggle Inline Values');
    await workbench.line(6, /FLAVOUR\}"\)$/);
    await workbench.command('CMake Lens: Toggle Inline Values');
    await workbench.line(6, /FLAVOUR\}.*plain/);
  });

  it('dims inactive code', async () => {
    const opacity = (text) =>
      editor.page
        .locator('.view-line span span', { hasText: text })
        .first()
        .evaluate((node) => Number(node.ownerDocument.defaultView.getComputedStyle(node).opacity));
    // A line that has just been drawn anew has no style, which reads as 0.
    await eventually(async () => assert.deepEqual([await opacity('breath'), await opacity('hello')], [0.55, 1]));
  });

  it("opens a variable's history, whose entries are links", async () => {
    await workbench.goTo(6, 20);
    await workbench.command('CMake Lens: Why Does It Have This Value?');
    await workbench.shows(PANEL, /PARTS at.*parts\.cmake:3.*CMakeLists\.txt:5/s);
    // The rows move while the panel is laid out, so a click can land on a neighbour.
    const row = editor.page.locator(`${PANEL} .monaco-list-row`, { hasText: 'parts.cmake:3' }).first();
    await workbench.jumps(() => row.click(), TO_THE_WRITE);
  });

  it('picks another configuration, and lists what it changes in the cache', async () => {
    await workbench.shows(STATUS, /build \(not configured\)/);
    const item = editor.page.locator(CONFIGURATION);
    const pick = async () => {
      await workbench.press('Escape');
      await item.click();
      await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'lemon' }).first().click();
    };
    await workbench.until(pick, STATUS, /lemon/);
    await workbench.line(6, /FLAVOUR\}.*lemon/);
    await workbench.command('CMake Lens: Show Cache Entries That Differ');
    await workbench.shows(PANEL, /FLAVOUR.*lemon.*plain/s);
  });

  it('renames a variable', async () => {
    const input = editor.page.locator('input.rename-input:focus');
    await eventually(async () => {
      await workbench.goTo(11, 7);
      await workbench.press('F2');
      await input.fill('salute');
      await input.press('Enter');
    });
    await workbench.line(11, /^set\(salute hello\)/);
    await workbench.line(12, /\$\{salute\}/);
  });

  it('completes a variable, with its value', async () => {
    await workbench.goTo(13, 1);
    await editor.page.keyboard.type('message(${PART');
    // Enter would break the line if the list had closed meanwhile.
    await eventually(async () => {
      await workbench.until(() => workbench.press('Control+Space'), '.suggest-widget .focused', /PARTS.*core/s);
      await editor.page.locator('.suggest-widget .focused .label-name', { hasText: 'PARTS' }).click();
    });
    await workbench.line(13, /^message\(\$\{PARTS\}/);
  });

  it('applies a quick fix, which removes the warning', async () => {
    const offer = async () => {
      await workbench.goTo(7, 6);
      await workbench.press('Control+.');
    };
    await workbench.until(offer, '.action-widget .focused', /Remove this set\(\)/);
    await workbench.press('Enter');
    await workbench.line(7, /^if\(FLAVOUR/);
    await eventually(async () => assert.equal(await editor.page.locator('.squiggly-warning').count(), 0));
  });

  it('restarts the server, and answers again', async () => {
    const [old] = serverProcesses();
    await workbench.command('CMake Lens: Restart Server');
    await eventually(() =>
      assert.deepEqual(
        serverProcesses().map((id) => id === old),
        [false],
      ),
    );
    await workbench.hover(6, 20, /core\s+net/);
  });

  it('opens its log', async () => {
    // The text cannot be checked: the editor's logger is a native module, which is not built here.
    await eventually(async () => {
      await workbench.command('CMake Lens: Show Log');
      assert.equal(await editor.page.locator(`${PANEL} select:visible`).first().inputValue(), 'CMake Lens');
    });
  });
});
