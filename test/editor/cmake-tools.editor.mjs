import { packageCMakeToolsStandIn } from './cmake-tools-stand-in.mjs';
import { CONFIGURATION, CONFIGURE_NOW, PROJECT, STATUS, useEditor } from './editor.mjs';

const settings = (values) => ({ '.vscode/settings.json': JSON.stringify(values) });

describe('VS Code beside CMake Tools', () => {
  const editor = useEditor({ extensions: async (scratch) => [await packageCMakeToolsStandIn(scratch)] });

  it('follows its preset, with as many listeners after twenty configures as before', async () => {
    const { workbench } = editor;
    await editor.openProject(PROJECT);
    await workbench.line(6, /FLAVOUR\}.*mint/);
    await workbench.shows(STATUS, /configures: 0, listeners: 3\./);
    await workbench.command('Configure Twenty Times');
    await workbench.command('Select the Lemon Preset');
    await workbench.line(6, /FLAVOUR\}.*lemon/);
    await workbench.shows(CONFIGURATION, /out\/build\/lemon/);
    await workbench.shows(STATUS, /configures: 20, listeners: 3\./);
  });

  it('lets its arguments win over the preset, and still indents', async () => {
    const { workbench } = editor;
    await editor.openProject({ ...PROJECT, ...settings({ 'cmake.configureArgs': ['-DFLAVOUR=cherry'] }) });
    await workbench.line(6, /FLAVOUR\}.*cherry/);
    await workbench.goTo(13, 1);
    await workbench.type('if(WIN32)\n');
    await workbench.line(14, /^ {2}$/);
    await workbench.type('endif(');
    await workbench.line(14, /^endif\(/);
  });

  it('takes its settings for its source directory alone, and leaves the configure to it', async () => {
    const { workbench } = editor;
    const text = 'project(P C)\nmessage(${CMAKE_BUILD_TYPE} ${GIVEN} $ENV{PLACE} ${CMAKE_SIZEOF_VOID_P})\n';
    const files = {
      'app/CMakeLists.txt': text,
      'demo/CMakeLists.txt': 'project(Demo NONE)\ninclude(demo.cmake)\n',
      'demo/demo.cmake': 'message("<${GIVEN}>")\n',
      ...settings({
        'cmake.sourceDirectory': '${workspaceFolder}/app',
        'cmake.configureSettings': { GIVEN: true },
        'cmake.environment': { PLACE: 'here' },
      }),
    };
    await editor.openProject(files, 'app/CMakeLists.txt');
    await workbench.line(2, /TYPE\}.*Debug.*GIVEN\}.*TRUE.*PLACE\}.*here/);
    await workbench.until(() => editor.page.locator(CONFIGURE_NOW).click(), STATUS, /configures: 1,/);
    await workbench.openFile('demo.cmake');
    await workbench.hover(1, 14, /GIVEN.*not set/s);
    await workbench.shows(CONFIGURATION, /^\s*build \(not configured\)/);
  });
});
