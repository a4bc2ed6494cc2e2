import assert from 'node:assert/strict';
import { documentationAt, variableDocumentation } from '../../../server/src/features/documentation/documentation.ts';
import { open } from '../../support/workspace.mjs';

const OFF = { settings: { builtInDocumentation: false } };

function hover(files, options) {
  const { snapshot, file, offset } = open(files, options);
  return documentationAt(snapshot, file, offset)?.markdown;
}

describe("CMake's documentation", () => {
  const CASES = [
    [
      'a command',
      'op$0tion(A "")',
      /^```cmake\noption\(<variable>[^]*boolean option[^]*v4\.3\/command\/option\.html\)$/,
    ],
    ['the subcommand of a call', 'LI$0ST(REVERSE a)', /^```cmake\nlist\(REVERSE <list>\)\n```\n\nReverses/],
    ['a subcommand', 'string(REGEX RE$0PLACE a b c d)', /string\(REGEX REPLACE[^]*substitute/],
    ['a command whose subcommand is missing', 'li$0st(', /Operations on[^]*list\(LENGTH[^]*…/],
    ['a cache entry', 'se$0t(A b CACHE BOOL "")', /<docstring>[^]*Sets the given cache[^]*FORCE/],
    ['a keyword', 'message(FATAL$0_ERROR a)', /^`FATAL_ERROR` · `message\(\)`\n\n.*stop processing/],
    ['an operator', 'if(A AND B IN$0_LIST C)', /if\(<variable\|string> IN_LIST/],
    ['a connective', 'if(A)\nelseif(A A$0ND B)\nendif()', /if\(<cond1> AND <cond2>\)/],
    ['a property', 'set_target_properties(a PROPERTIES A b OUTPUT$0_NAME c)', /^`OUTPUT_NAME` · target property/],
    ['a property by its scope', 'set_property(TEST a PROPERTY LAB$0ELS b)', /^`LABELS` · test property/],
    ['a property with a pattern', 'get_target_property(v a C_CLANG$0_TIDY)', /^`<LANG>_CLANG_TIDY`/],
    ['a module', 'include(CheckInclude$0File)', /· module[^]*Defines `check_include_file\(\)`/],
    ['a package', 'find_package(ZL$0IB)', /^`FindZLIB` · module[^]*zlib/],
    ['a policy', 'cmake_policy(SET CMP00$077 NEW)', /honors normal variables[^]*`OLD`[^]*`NEW`[^]*New in 3\.13/],
    ['a policy in a condition', 'if(POLICY CMP00$077)', /^`CMP0077` · policy/],
    ['a generator expression', 'set(A "$<BUILD_INT$0ERFACE:${B}>")', /^`\$<BUILD_INTERFACE:\.\.\.>`/],
    [
      "a module's command",
      'include(FetchContent)\nFetchContent_Decl$0are(a)',
      /records the options[^]*From `FetchContent`/,
    ],
    ["a keyword of a module's command", 'FetchContent_Declare(a GIT_T$0AG b)', /branch name, tag/],
  ];
  for (const [name, text, expected] of CASES) it(`describes ${name}`, () => assert.match(hover(text), expected));

  it('says nothing of a word that only looks like something', () => {
    const texts = [
      'message(STATUS OUTPUT$0_NAME)',
      'set_target_properties(a PROPERTIES FOLDER OUTPUT$0_NAME)',
      'set_target_properties(a PROPERTIES __pro$0to__ b)',
      'find_package(ZL$0IB CONFIG)',
      'include(../command/se$0t)',
      'set(A) # se$0t',
    ];
    for (const text of texts) assert.equal(hover(text), undefined, text);
  });

  it("says nothing of a module that the project's own hides", () => {
    const text = 'set(CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})\nfind_package(ZL$0IB)';
    assert.equal(hover({ 'CMakeLists.txt': text, 'FindZLIB.cmake': '' }), undefined);
  });

  it('has the signature and a link when CMake is not installed', () => {
    assert.equal(
      hover('list(REV$0ERSE a)', { cmake: false }),
      '```cmake\nlist(REVERSE <list>)\n```\n\n[CMake manual](https://cmake.org/cmake/help/latest/command/list.html)',
    );
  });

  it('can be turned off', () => {
    for (const [, text] of CASES) assert.equal(hover(text, OFF), undefined, text);
    assert.equal(variableDocumentation(open('', OFF).snapshot, 'WIN32', 'variable'), undefined);
  });
});

describe("a variable's documentation", () => {
  const about = (name, text = 'project(demo NONE)', namespace = 'variable') =>
    variableDocumentation(open(text).snapshot, name, namespace);

  it('is found by name, by pattern, in a module and for the environment', () => {
    assert.match(about('CMAKE_BUILD_TYPE'), /^Specifies the build type/);
    assert.match(about('CMAKE_CXX_FLAGS_DEBUG'), /CMAKE_LANG_FLAGS_DEBUG\.html/);
    assert.match(about('CMAKE_INSTALL_LIBDIR'), /libraries[^]*module\/GNUInstallDirs\.html/);
    assert.match(about('CC', '', 'environment'), /compiling `C`/);
  });

  it('has no fenced block, which would pass for the value', () => {
    assert.doesNotMatch(about('CMAKE_MESSAGE_INDENT'), /```/);
  });

  it('covers a name that begins with a project or a package only if there is one', () => {
    assert.match(about('demo_SOURCE_DIR'), /PROJECT-NAME_SOURCE_DIR/);
    assert.equal(about('other_SOURCE_DIR'), undefined);
    assert.match(about('ZLIB_LIBRARIES', 'project(demo NONE)\nfind_package(ZLIB)'), /link to zlib/);
    assert.equal(about('ZLIB_LIBRARIES'), undefined);
  });
});

describe("the project's documentation", () => {
  const commented = (comment, options) => hover(`${comment}\nfunction(greet who)\nendfunction()\ngr$0eet(a)`, options);

  it('is the signature, the comment above and the place', () => {
    const expected = [
      '```cmake\ngreet(<who>)\n```',
      'Says hello to someone.',
      'Politely.',
      'Function defined at [CMakeLists.txt:9](file:///project/CMakeLists.txt#L9)',
    ];
    const comment =
      '# Licence.\n\n#######\n# Says hello\n# to someone.\n#\n# Politely.\n# cmake-lens: ignore lost-write';
    assert.equal(commented(comment, OFF), expected.join('\n\n'));
  });

  it('keeps the layout of a comment that has one', () => {
    assert.ok(commented('#[[.rst:\nUsage:\n  greet(you)\n#]]').includes('```text\nUsage:\n  greet(you)\n```'));
  });

  it('stays text', () => {
    assert.ok(commented('# ![a](b) <img> *c*').includes('!\\[a\\](b) \\<img\\> \\*c\\*'));
    assert.ok(commented('# a\n#   ```\n#   b').includes('````text\na\n  ```\n  b\n````'));
  });

  it('is shown at the definition too', () => {
    assert.match(hover('# Waves.\nmacro(wa$0ve)\nendmacro()'), /wave\(\)[^]*Waves\.[^]*Macro defined/);
  });

  it("takes the place of CMake's for a command that the project redefines", () => {
    const redefinition = '# Mine.\nmacro(option)\nendmacro()\n';
    assert.match(hover(`${redefinition}opt$0ion(A "")`), /Mine\./);
    assert.match(hover(`opt$0ion(A "")\n${redefinition}`), /boolean option/);
  });
});
