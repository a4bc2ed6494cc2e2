import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cmakeCommandNames, isCMakeCommand, moduleOfCommand } from '../../server/src/reference/commands.ts';
import index from '../../server/src/reference/index.json' with { type: 'json' };
import { buildIndex } from '../../server/src/reference/indexing.ts';
import { manualOf } from '../../server/src/reference/manual.ts';
import { Pages } from '../../server/src/reference/pages.ts';
import { descendants } from '../../server/src/reference/rst.ts';
import { cmakeVariableNames, isCMakeVariable, isReadOnlyBuiltIn } from '../../server/src/reference/variables.ts';
import { CMAKE, INSTALLATION, cmakeIsAtLeast, since } from '../support/cmake.mjs';
import { DISK } from '../support/manual.mjs';

describe('the bundled index', () => {
  since('4.5').it('is what `npm run index-manual` would write', () => {
    assert.deepEqual(index, buildIndex(new Pages(DISK, INSTALLATION.root)));
  });

  it('has the commands that CMake lists, each with a signature', () => {
    const listed = execFileSync(CMAKE, ['--help-command-list'], { encoding: 'utf8' }).trim().split(/\s+/);
    const names = cmakeCommandNames().filter((name) => cmakeIsAtLeast('4.5') || listed.includes(name));
    assert.deepEqual(names.sort(), listed.sort());
    for (const name of listed) assert.ok(index.commands[name][0].startsWith(`${name}(`), name);
  });

  since('4.5').it('leads from each name to its page', () => {
    const manual = manualOf(DISK, INSTALLATION);
    for (const [folder, titles] of Object.entries(index.titles)) {
      for (const title of titles)
        assert.ok(existsSync(`${INSTALLATION.root}/Help/${manual.passage(folder, title).page}.rst`), title);
    }
  });

  it('holds only names and signatures', () => {
    const names = [...Object.values(index.titles), ...Object.values(index.variables), index.expressions].flat();
    for (const name of names) assert.match(name, /^[\w<>-]+$/);
    const signatures = [index.commands, ...Object.values(index.moduleCommands)].flatMap(Object.values).flat();
    for (const signature of signatures) assert.match(signature, /^\w+\([^#]*\)$/);
  });

  it('tells commands from other names', () => {
    assert.ok(isCMakeCommand('target_sources'));
    for (const name of ['check_include_file', '__proto__', 'constructor']) assert.ok(!isCMakeCommand(name), name);
    assert.equal(moduleOfCommand('check_include_file'), 'CheckIncludeFile');
    assert.equal(moduleOfCommand('constructor'), undefined);
  });
});

describe("CMake's variables", () => {
  it('are known by name and by pattern', () => {
    const own = `WIN32 PROJECT_VERSION CMAKE_CXX_FLAGS CMAKE_Fortran_FLAGS_DEBUG CMAKE_MATCH_1 ARGN ARGV12
      CMAKE_POLICY_DEFAULT_CMP0077 CMAKE_DISABLE_FIND_PACKAGE_ZLIB CMAKE_INSTALL_LIBDIR CMAKE_REQUIRED_FLAGS`;
    for (const name of own.split(/\s+/)) assert.ok(isCMakeVariable(name), name);
  });

  it('do not take in names that only look alike', () => {
    const others = 'MY_VERSION FOO_ROOT CMAKE_CXX_STANDRAD CMAKE_MY_FLAGS CMAKE_MATCH_X ENV CACHE __proto__';
    for (const name of others.split(' ')) assert.ok(!isCMakeVariable(name), name);
  });

  it('are spelled out for the languages asked for', () => {
    const names = cmakeVariableNames(['Fortran']);
    assert.ok(names.includes('CMAKE_Fortran_FLAGS_RELEASE'));
    assert.ok(!names.includes('CMAKE_CXX_FLAGS_RELEASE'));
    assert.deepEqual(
      names.filter((name) => name.includes('<')),
      [],
    );
  });

  since('4.3').it('are read-only only where the manual says so', () => {
    const manual = manualOf(DISK, INSTALLATION);
    const readOnly = cmakeVariableNames(['C']).filter(isReadOnlyBuiltIn);
    assert.ok(readOnly.includes('CMAKE_SOURCE_DIR') && readOnly.includes('CMAKE_C_LINK_MODE'));
    for (const name of readOnly) {
      const { nodes } = manual.passage('variable', manual.names('variable').find(name));
      const text = descendants(nodes)
        .map((node) => node.text)
        .join(' ');
      assert.match(text, /read-only|Modifying \S+ has undefined behavior|should never be (modified|set)/, name);
    }
  });

  it('are not read-only if a toolchain file may set them', () => {
    for (const name of ['CMAKE_GENERATOR_TOOLSET', 'CMAKE_CXX_COMPILER']) assert.ok(!isReadOnlyBuiltIn(name), name);
  });
});
