import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { PROJECT, STATUS, useEditor } from './editor.mjs';

describe('VS Code in an untrusted workspace', () => {
  const editor = useEditor({ trust: 'ask', settings: { 'security.workspace.trust.startupPrompt': 'never' } });

  it('shows values, but reads nothing outside the workspace', async () => {
    const { workbench, scratch } = editor;
    fs.writeFileSync(path.join(scratch, 'outside.txt'), 'private');
    const reading = 'file(READ ../outside.txt OUTSIDE)\nmessage(${OUTSIDE})\n';
    await editor.openProject({ ...PROJECT, 'CMakeLists.txt': PROJECT['CMakeLists.txt'] + reading });
    await workbench.shows(STATUS, /Restricted Mode/);
    await workbench.hover(6, 20, /core\s+net/);
    await workbench.hover(14, 12, /OUTSIDE.*‹/s);
    assert.doesNotMatch(await workbench.text('.monaco-hover'), /private/);
  });

  it('does not offer to run CMake', async () => {
    const { workbench } = editor;
    await editor.openProject({ 'CMakeLists.txt': 'project(P C)\nmessage(${CMAKE_C_COMPILER_VERSION})\n' });
    await workbench.hover(2, 14, /CMAKE_C_COMPILER_VERSION.*‹/s);
    assert.doesNotMatch((await workbench.text('.monaco-hover')) + (await workbench.text(STATUS)), /Configure now/);
  });
});
