import { packageCMakeToolsStandIn } from './cmake-tools-stand-in.mjs';
import { PROJECT, useEditor } from './editor.mjs';

describe('VS Code beside CMake Tools', () => {
  const editor = useEditor({ extensions: async (scratch) => [await packageCMakeToolsStandIn(scratch)] });

  it('follows its preset', async () => {
    const { workbench } = editor;
    await editor.openProject(PROJECT);
    await workbench.line(6, /FLAVOUR\}.*mint/);
    await workbench.command('Select the Lemon Preset');
    await workbench.line(6, /FLAVOUR\}.*lemon/);
  });
});
