import assert from 'node:assert/strict';
import { useEditor } from './editor.mjs';
import { eventually } from './workbench.mjs';

const HEAD = ['cmake_minimum_required(VERSION 3.25)', 'project(Demo NONE)'];
const SIGNATURE = '.parameter-hints-widget';
const SUGGESTIONS = '.suggest-widget .label-name';

describe('typing in VS Code, with completion on', () => {
  const editor = useEditor({ settings: { 'cmakeLens.inlayHints': false, 'editor.tabSize': 2 } });
  let workbench;
  const holds = (...lines) => workbench.holds(...HEAD, ...lines);

  /** Types the beginning of a word, and accepts the completion once it is the selected one. */
  async function accept(typed, label) {
    await workbench.type(typed);
    await workbench.suggests(label);
    await workbench.press('Enter');
  }

  before(async () => {
    ({ workbench } = editor);
    await editor.openProject({ 'CMakeLists.txt': '', 'core.c': '' });
  });
  beforeEach(async () => {
    await workbench.goTo(1, 1);
    await workbench.press('Control+a', 'Delete');
    await editor.page.keyboard.insertText(`${HEAD.join('\n')}\n`);
    await holds('');
  });

  it('shows the signature of an accepted command, and types over its parenthesis', async () => {
    await accept('add_', 'add_library');
    await workbench.shows(SIGNATURE, /add_library\(<name>/);
    await workbench.type('core\n');
    await holds('add_library(core', '  )');
    await accept('cor', 'core.c');
    await workbench.type(')\n');
    await holds('add_library(core', '  core.c)', '');
  });

  it('makes a new line after a complete keyword, and after a new name', async () => {
    await workbench.type('target_sources(core PRIVATE');
    await workbench.suggests('PRIVATE');
    await workbench.type('\n');
    await holds('target_sources(core PRIVATE', '  )');
    await workbench.type(')\n');
    await holds('target_sources(core PRIVATE', '  )', '');
    await workbench.type('set(P');
    await workbench.shows(SUGGESTIONS, /PROJECT_SOURCE_DIR/);
    await workbench.type('SRC');
    await workbench.shows(SUGGESTIONS, /^$/);
    await workbench.type('\n');
    await holds('target_sources(core PRIVATE', '  )', 'set(PSRC', '  )');
  });

  it("offers the open block's closer first, and outdents what ends a body", async () => {
    // A busy editor drops the indentation of a line on which the user has already typed on.
    await workbench.type('function(f)\n');
    await holds('function(f)', '  ');
    await workbench.type('if(WIN32)\n');
    await holds('function(f)', '  if(WIN32)', '    ');
    await workbench.type('return()\n');
    await holds('function(f)', '  if(WIN32)', '    return()', '    ');
    await accept('el', 'else');
    await workbench.type('\n');
    await holds('function(f)', '  if(WIN32)', '    return()', '  else()', '    ');
    await accept('e', 'endif');
    await workbench.type('\n');
    await accept('e', 'endfunction');
    await holds('function(f)', '  if(WIN32)', '    return()', '  else()', '  endif()', 'endfunction()');
  });

  it('shows no error on the command being typed until typing pauses', async () => {
    const keys = 'no_such_command(a b c d e f g h)';
    // The editor's own clock tells a real pause, as on a busy machine, from an error that came too early.
    const watch = await editor.page.evaluateHandle(() => {
      const { document, MutationObserver } = globalThis;
      const seen = { keys: [], error: undefined };
      document.addEventListener('keydown', () => seen.keys.push(performance.now()), true);
      new MutationObserver(() => {
        if (seen.keys.length > 0 && document.querySelector('.squiggly-error')) seen.error ??= performance.now();
      }).observe(document.body, { childList: true, subtree: true });
      return seen;
    });
    await eventually(async () => assert.equal(await editor.page.locator('.squiggly-error').count(), 0));
    await editor.page.keyboard.type(keys, { delay: 250 });
    await eventually(async () => assert.notEqual((await watch.jsonValue()).error, undefined));
    const { keys: times, error } = await watch.jsonValue();
    const moments = [...times.filter((time) => time < error), error];
    const longestPause = Math.max(...moments.slice(1).map((time, index) => time - moments[index]));
    assert.ok(longestPause > 750, `The error came after pauses of at most ${longestPause} ms.`);
  });
});
