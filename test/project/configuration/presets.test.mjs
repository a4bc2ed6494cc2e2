import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { nodeSystem } from '../../../server/src/node/system.ts';
import { Workspace } from '../../../server/src/project/workspace/workspace.ts';
import { findings } from '../../../server/src/rules/index.ts';
import { CMAKE, since } from '../../support/cmake.mjs';
import { parser } from '../../support/parser.mjs';
import { scratch } from '../../support/scratch.mjs';
import { open } from '../../support/workspace.mjs';

const presetsFile = (configurePresets, rest) => JSON.stringify({ version: 9, configurePresets, ...rest });
const isHost = { type: 'equals', lhs: '${hostSystemName}', rhs: 'Plan9' };

const CONDITIONS = {
  never: false,
  const: { type: 'const', value: true },
  equals: isHost,
  notEquals: { ...isHost, type: 'notEquals' },
  inList: { type: 'inList', string: '${presetName}', list: ['a', 'inList'] },
  notInList: { type: 'notInList', string: '$env{LENS_GIVEN}', list: ['given'] },
  matches: { type: 'matches', string: 'a{2}', regex: '^a{2}${dollar}' },
  notMatches: { type: 'notMatches', string: 'd', regex: '\\d' },
  anyOf: { type: 'anyOf', conditions: [isHost, true] },
  allOf: { type: 'allOf', conditions: [true, isHost] },
  empty: { type: 'allOf', conditions: [] },
  not: { type: 'not', condition: isHost },
};

const PROJECT = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
get_cmake_property(names CACHE_VARIABLES)
list(FILTER names INCLUDE REGEX "^(X_|CMAKE_INSTALL_PREFIX|CMAKE_TOOLCHAIN_FILE)")
foreach(name IN LISTS names)
  get_property(type CACHE \${name} PROPERTY TYPE)
  get_property(help CACHE \${name} PROPERTY HELPSTRING)
  if(NOT name MATCHES "^X_")
    set(help "")
  endif()
  message(STATUS "@\${name}|\${type}|\${\${name}}|\${help}")
endforeach()
message(STATUS "@\${CMAKE_BINARY_DIR}|$ENV{E_A}|$ENV{E_B}")
project(P NONE)`,
  'tool.cmake': '',
  'presets/base.json': presetsFile([
    {
      name: 'base',
      hidden: true,
      generator: 'Unix Makefiles',
      binaryDir: 'out/../b/${presetName}',
      cacheVariables: { X_FIRST: 'base', X_GONE: 'base', X_DIR: '${fileDir}', X_ENV: '$env{E_A}' },
      environment: { E_A: '<$env{E_B}>', E_B: 'base' },
    },
    { name: 'off', hidden: true, condition: false },
    { name: 'shield', hidden: true, inherits: 'off', condition: null },
  ]),
  'CMakePresets.json': presetsFile(
    [
      { name: 'second', hidden: true, binaryDir: 'no', cacheVariables: { X_FIRST: 'second', X_SECOND: 'second' } },
      {
        name: 'rich',
        inherits: ['base', 'second'],
        installDir: 'stage/./${presetName}',
        toolchainFile: 'tool.cmake',
        environment: { E_B: '$penv{LENS_GIVEN}${pathListSep}$env{LENS_GIVEN}' },
        cacheVariables: {
          X_GONE: null,
          X_TRUE: true,
          X_OBJECT: { value: false },
          X_TYPED: { type: 'PATH', value: 'a\\b//c/;;d/' },
          X_ODD_TYPE: { type: 'bool', value: ' on ' },
          X_MACROS: '${sourceDir} ${sourceParentDir} ${sourceDirName} ${generator} ${hostSystemName}',
          X_LITERAL: '$ $$ $${sourceDir} $e${sourceDir} $other{x} ${dollar}{x} $env',
          CMAKE_INSTALL_PREFIX: '/loses',
        },
      },
      { name: 'disabled', inherits: 'off' },
      { name: 'shielded', inherits: 'off', condition: null },
      { name: 'past-shield', inherits: ['shield', 'off'] },
      { name: 'vendor', cacheVariables: { X: '$vendor{ide.x}' } },
      ...Object.entries(CONDITIONS).map(([name, condition]) => ({ name, condition })),
    ],
    { include: ['${fileDir}/presets/base.json', 'presets/../presets/base.json'] },
  ),
  'CMakeUserPresets.json': presetsFile([{ name: 'mine', inherits: 'rich', cacheVariables: { X_GONE: 'back' } }]),
};

since('3.30').describe('presets, against real CMake', () => {
  let root;
  const cmake = (...args) => execFileSync(CMAKE, args, { cwd: root, encoding: 'utf8', stdio: 'pipe' });
  const workspaceWith = (settings) =>
    new Workspace({ parser, system: nodeSystem(), folders: [root], settings, notify: assert.fail });

  before(() => {
    root = scratch(PROJECT);
    process.env.LENS_GIVEN = 'given';
  });
  after(() => delete process.env.LENS_GIVEN);

  it('offers the presets that CMake lists', () => {
    const listed = [...cmake('--list-presets').matchAll(/^ {2}"(.*?)"/gm)].map(([, name]) => name);
    const offered = workspaceWith({}).choices(`${root}/CMakeLists.txt`).presets;
    assert.deepEqual(offered.map(({ name }) => name).sort(), listed.sort());
  });

  const defines = { X_FIRST: "'quoted '", 'X_TRUE:STRING': 'a=b:c  ', 'X_FILE:FILEPATH': '~/x/', X_BLANK: ' ' };
  for (const [preset, given] of [
    ['rich', {}],
    ['mine', defines],
  ]) {
    it(`starts with the cache that CMake starts with for "${preset}"`, () => {
      const workspace = workspaceWith({ preset, defines: given, cmakePath: CMAKE });
      const { cache, binaryDirectory, environment } = workspace.snapshot(`${root}/CMakeLists.txt`).configuration;
      const ours = [...cache].map(([name, { type, value, help }]) =>
        [name, type, value, name.startsWith('X_') ? help : ''].join('|'),
      );
      ours.push([binaryDirectory, environment.get('E_A'), environment.get('E_B')].join('|'));
      const output = cmake('--preset', preset, ...Object.entries(given).map(([key, value]) => `-D${key}=${value}`));
      assert.deepEqual(ours.sort(), [...output.matchAll(/^-- @(.*)/gm)].map(([, line]) => line).sort());
      assert.ok(fs.existsSync(`${binaryDirectory}/CMakeCache.txt`));
    });
  }
});

since('4.5').describe('presets of version 12 and 13', () => {
  it('expand ${fileDir} in the file that it stands in, and ${configurePresetName}', () => {
    const declaring = (name, version, rest) =>
      presetsFile(
        [{ name, binaryDir: 'b', cacheVariables: { [`X_${name}`]: '${fileDir} $${fileDir}' }, ...rest?.fields }],
        { version, include: rest?.include },
      );
    const root = scratch({
      'CMakeLists.txt': 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)',
      'old/presets.json': declaring('old', 11),
      'new/presets.json': declaring('new', 12),
      'CMakePresets.json': declaring('top', 13, {
        fields: { inherits: ['old', 'new'], cacheVariables: { X_top: '${configurePresetName}' } },
        include: ['old/presets.json', 'new/presets.json'],
      }),
    });
    const workspace = new Workspace({ parser, system: nodeSystem(), settings: { preset: 'top' }, notify: assert.fail });
    const { cache } = workspace.snapshot(`${root}/CMakeLists.txt`).configuration;
    execFileSync(CMAKE, ['--preset', 'top'], { cwd: root, stdio: 'pipe' });
    const theirs = fs.readFileSync(`${root}/b/CMakeCache.txt`, 'utf8').match(/^X_.*/gm);
    assert.deepEqual([...cache].map(([name, { type, value }]) => `${name}:${type}=${value}`).sort(), theirs);
  });
});

describe("a preset's warnings and errors", () => {
  const CASES = [
    { warnings: { dev: false } },
    { inherits: 'p0', warnings: { deprecated: true } },
    { errors: { dev: true }, cacheVariables: { CMAKE_WARN_DEPRECATED: 'OFF' } },
    { errors: { dev: false, deprecated: true } },
  ];

  it('give the cache entries that real CMake gives, and no finding', () => {
    const root = scratch({
      'CMakeLists.txt': 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)',
      'CMakePresets.json': presetsFile(
        CASES.map((fields, n) => ({ name: `p${n}`, binaryDir: `b${n}`, ...fields })),
        { version: 6 },
      ),
    });
    for (const n of CASES.keys()) {
      const snapshot = new Workspace({
        parser,
        system: nodeSystem(),
        settings: { preset: `p${n}`, cmakePath: CMAKE },
      }).snapshot(`${root}/CMakeLists.txt`);
      execFileSync(CMAKE, ['--preset', `p${n}`], { cwd: root, stdio: 'pipe' });
      const theirs = fs
        .readFileSync(`${root}/b${n}/CMakeCache.txt`, 'utf8')
        .match(/^CMAKE_(?:SUPPRESS|WARN|ERROR)_.*/gm);
      const ours = [...snapshot.configuration.cache].map(([name, { type, value }]) => `${name}:${type}=${value}`);
      assert.deepEqual(ours.sort(), theirs.sort());
      assert.deepEqual(findings(snapshot, { onFault: assert.fail }), []);
    }
  });
});

describe('presets', () => {
  function load(content, options, files) {
    const text = Array.isArray(content) ? presetsFile(content) : content;
    const project = open(
      { 'CMakeLists.txt': 'project(P NONE)', 'CMakePresets.json': text, ...files },
      { cmake: false, ...options },
    );
    const names = project.workspace.choices(project.path).presets.map(({ name }) => name);
    return { ...project, names, messages: project.notices.map(({ message }) => message) };
  }

  const FAULTS = [
    [{ inherits: 'absent' }, /"bad" is left out: there is no preset "absent" to inherit from/],
    [{ inherits: 'bad' }, /"bad" inherits from itself/],
    [{ binaryDir: '${nope}' }, /there is no macro \$\{nope\}/],
    [{ binaryDir: '${sourceDir' }, /is not closed/],
    [{ environment: { A: '$env{B}', B: '$env{A}' } }, /\$env\{A\} refers to itself/],
    [{ condition: { type: 'maybe' } }, /no known "type"/],
    [{ condition: { type: 'matches', string: '', regex: '(' } }, /regular expression/],
    [{ name: 'good' }, /two presets named "good"/],
    [{ name: 7 }, /has no "name"/],
  ];
  for (const [fields, message] of FAULTS) {
    it(`reports ${JSON.stringify(fields)} and keeps the other presets`, () => {
      const { names, messages } = load([{ name: 'good' }, { name: 'bad', ...fields }]);
      assert.deepEqual([names, messages.length], [['good'], 1]);
      assert.match(messages[0], message);
    });
  }

  it('leaves out only the cache variable that is malformed', () => {
    const { snapshot, messages } = load([{ name: 'p', cacheVariables: { A: 17, B: '17' } }], {
      settings: { preset: 'p' },
    });
    assert.deepEqual([...snapshot.configuration.cache.keys()], ['B']);
    assert.match(messages.join(), /In the preset "p", "A" in "cacheVariables" must be a string/);
  });

  it('stops macros that keep doubling', () => {
    const doubling = Array.from({ length: 60 }, (_, n) => [`E${n + 1}`, `$env{E${n}}$env{E${n}}`]);
    const { messages } = load([{ name: 'p', environment: { E0: 'x', ...Object.fromEntries(doubling) } }]);
    assert.match(messages.join(), /expand without end/);
  });

  it('reports an include that is missing or circular', () => {
    const { names, messages } = load(presetsFile([{ name: 'p' }], { include: ['gone.json', 'CMakePresets.json'] }));
    assert.deepEqual(names, ['p']);
    assert.deepEqual(messages, [
      'An "include" is left out: there is no file "/project/gone.json".',
      'The file includes itself.',
    ]);
  });

  it('reads a BOM and CRLF, and names UTF-16 as the cause', () => {
    const text = `\uFEFF${presetsFile([{ name: 'débug' }]).replaceAll(',', ',\r\n')}`;
    assert.deepEqual(load(text).names, ['débug']);
    assert.match(load(Buffer.from(text, 'utf16le')).messages.join(), /UTF-16/);
  });

  for (const text of ['', ' \r\n', '\uFEFF']) {
    it(`names ${JSON.stringify(text)} as an empty file`, () => {
      assert.deepEqual(load(text).messages, [
        'The file is empty, which CMake refuses. Write {"version": 3}, or delete it.',
      ]);
    });
  }

  it('says why the chosen preset cannot be used', () => {
    const presets = [
      { name: 'a' },
      { name: 'h', hidden: true },
      { name: 'w', condition: { ...isHost, rhs: 'Windows' } },
    ];
    const why = (preset) => load(presets, { platform: 'Linux', settings: { preset } }).messages.join();
    assert.equal(why('h'), 'The preset "h" is hidden. The presets are "a".');
    assert.match(why('w'), /is disabled by its condition on Linux/);
    assert.match(why('z'), /"z" does not exist/);
    assert.deepEqual(load(presets, { settings: { platform: 'Windows' } }).names, ['a', 'w']);
  });

  describe('with an environment variable that we do not have', () => {
    const preset = {
      name: 'p',
      binaryDir: 'b',
      condition: { type: 'equals', lhs: '$env{SDK}', rhs: '/sdk' },
      toolchainFile: '$env{SDK}/t.cmake',
      environment: { A: '$penv{SDK}', B: 'b', C: null },
    };
    const settings = { preset: 'p' };
    const toolchainOf = ({ snapshot }) => snapshot.configuration.cache.get('CMAKE_TOOLCHAIN_FILE').value;

    it('keeps the preset, with unknown values', () => {
      const project = load([preset], { settings });
      assert.equal(toolchainOf(project), null);
      assert.deepEqual(
        [...project.snapshot.configuration.environment],
        [
          ['A', undefined],
          ['B', 'b'],
        ],
      );
    });

    it('takes the value from the last run', () => {
      const cache = { 'b/CMakeCache.txt': 'CMAKE_TOOLCHAIN_FILE:FILEPATH=/sdk/t.cmake\n' };
      assert.equal(toolchainOf(load([preset], { settings }, cache)), '/sdk/t.cmake');
    });

    it('keeps our environment from an untrusted workspace', () => {
      const environment = { SDK: '/sdk' };
      assert.equal(toolchainOf(load([preset], { settings, environment })), '/sdk/t.cmake');
      assert.equal(toolchainOf(load([preset], { settings, environment, trusted: false })), null);
    });
  });

  it('hands on an architecture unless it is external', () => {
    const presets = [
      { name: 'vs', architecture: 'x64', toolset: { value: 'v143', strategy: 'external' } },
      { name: 'p', inherits: 'vs', toolset: 'v142' },
    ];
    const { cache } = load(presets, { settings: { preset: 'p' } }).snapshot.configuration;
    assert.deepEqual(
      [...cache].map(([name, { value }]) => [name, value]),
      [['CMAKE_GENERATOR_PLATFORM', 'x64']],
    );
  });
});
