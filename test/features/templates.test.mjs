import assert from 'node:assert/strict';
import { hoverAt } from '../../server/src/features/hover/hover.ts';
import { definitionAt } from '../../server/src/features/navigation/definition.ts';
import { renameAt } from '../../server/src/features/navigation/references.ts';
import { inactiveRegions } from '../../server/src/features/values/inactivity.ts';
import { inlayHints } from '../../server/src/features/values/inlay-hints.ts';
import { findings } from '../../server/src/rules/index.ts';
import { open } from '../support/workspace.mjs';
import { finds, marked } from './marked.mjs';

const TEMPLATE = 'cmake/Config.cmake.in';
const CONFIGURE = `configure_file(${TEMPLATE} out.cmake)`;
const AT_ONLY = `configure_file(${TEMPLATE} out.cmake @ONLY)`;
const PACKAGE = `include(CMakePackageConfigHelpers)
configure_package_config_file(${TEMPLATE} out.cmake INSTALL_DESTINATION lib PATH_VARS DIR)`;

const project = (top, template) => ({ 'CMakeLists.txt': top, [TEMPLATE]: template });

describe('a placeholder in a template', () => {
  const hover = (top, template) =>
    marked(project(top, template))
      .ask(hoverAt)
      ?.markdown.replace(/\]\(file:.*?\)/g, ']');

  it('shows its value at the call, and names the call', () => {
    const markdown = hover(`set(V 1)\n${AT_ONLY}\nset(V 2)`, 'set(version @$0V@)');
    assert.match(markdown, /```text\n1\n```\n\nSet at \[CMakeLists.txt:3\] +\nFilled in at \[CMakeLists.txt:4\]/);
  });

  it('has the value of each call, and works in a comment and in place of a command', () => {
    const twice = `foreach(V a b)\n  ${AT_ONLY}\nendforeach()`;
    for (const template of ['# @$0V@', '$0@V@', 'set(x ${@$0V@_DIR})'])
      assert.match(hover(twice, template), /\na\nb\n/);
  });

  it('may be a reference, unless the call has @ONLY', () => {
    assert.match(hover(`set(V 1)\n${CONFIGURE}`, 'set(x ${$0V})'), /\n1\n/);
    assert.equal(hover(`set(V 1)\n${AT_ONLY}`, 'set(x @V@ ${$0V})'), undefined);
  });

  it("shows what one of CMake's modules fills in, and leads to the project's call", () => {
    const markdown = hover(`set(DIR include)\n${PACKAGE}`, '@PACKAGE_INIT@\nset(x @$0PACKAGE_DIR@)');
    assert.match(markdown, /\$\{PACKAGE_PREFIX_DIR\}\/include\n[^]*Filled in at \[CMakeLists.txt:5\]/);
  });

  it('is not called unset where no call is known to fill it in', () => {
    assert.match(hover('set(V 1)', 'set(x @$0V@)'), /No `configure_file\(\)` call/);
  });

  it('gets an inlay hint', () => {
    const example = marked(project(`set(V 1)\n${AT_ONLY}`, '$0set(x @V@ ${V})'));
    assert.deepEqual(example.askFile(inlayHints, { start: 0, end: 99 }), [{ offset: 9, label: '1' }]);
  });

  it('gets no inlay hint for a long text of several lines', () => {
    const example = marked(project(`set(DIR include)\n${PACKAGE}`, '$0@PACKAGE_INIT@'));
    assert.deepEqual(example.askFile(inlayHints, { start: 0, end: 99 }), []);
  });

  finds(definitionAt, {
    'leads to the write': project(`set(V 0)\nset(«V» 1)\n${AT_ONLY}\nset(V 2)`, 'if(@$0V@)\nendif()'),
  });

  finds((...place) => renameAt(...place, 'fresh').locations, {
    'is renamed with its variable': project(`set(«V» 1)\n${AT_ONLY}`, 'set(V @«$0V»@ ${V})\r\n# @«V»@'),
  });
});

describe('the code in a template', () => {
  function problems(files) {
    const { snapshot, file, path } = open(files);
    assert.deepEqual(inactiveRegions(snapshot, file), []);
    return findings(snapshot, { path, onFault: (_, error) => assert.fail(error) }).map(({ code }) => code);
  }

  const SOUND = [
    '@PACKAGE_INIT@\nif(@WITH_X@)\n  find_dependency(X)\nendif()\nif("@A@" STREQUAL "b")\n  set(y ${@N@_DIR})\nendif()',
    '@BEGIN@\n  message(a)\nendif()',
    '@COMMAND@(a)\n@PREFIX@_setup()\n@OFF@ set(a b)\n${MORE}\nset(a b) ${MORE}',
  ];

  it('has no false errors and is not dimmed, in a project or outside one', () => {
    for (const text of SOUND) {
      assert.deepEqual(problems(project(AT_ONLY, `$0${text}`)), []);
      assert.deepEqual(problems({ [TEMPLATE]: text }), []);
    }
  });

  it('is not taken for CMake code in a C header that is named like a module', () => {
    const header = '/* Have it? */\n#cmakedefine $0HAVE_X 1\n';
    const files = {
      'CMakeLists.txt': 'set(HAVE_X yes)\nconfigure_file(config.h.cmake config.h)',
      'config.h.cmake': header,
    };
    assert.deepEqual(problems(files), []);
    assert.match(marked(files).ask(hoverAt).markdown, /\nyes\n/);
  });

  it('still has its syntax errors reported', () => {
    assert.deepEqual(problems(project(AT_ONLY, '$0@PACKAGE_INIT@\nset(a @A@)\nif(a)\n')), ['syntax-error']);
  });
});
