import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { nodeSystem } from '../../../server/src/node/system.ts';
import { Workspace } from '../../../server/src/project/workspace/workspace.ts';
import { CMAKE } from '../../support/cmake.mjs';
import { parser } from '../../support/parser.mjs';
import { scratch } from '../../support/scratch.mjs';
import { open } from '../../support/workspace.mjs';

/** The files of an installation, as far as they are looked at. */
function installed(prefix, version, { program = 'cmake', share = `cmake-${version.split('.', 2).join('.')}` } = {}) {
  return {
    [`${prefix}/bin/${program}`]: `\0usage\u00003.5.0\0_merged_${version}\0${version.split('.', 2).join('.')}.0\0`,
    [`${prefix}/share/${share}/Modules/CMake.cmake`]: '',
  };
}

function find(files, { PATH = '', ...options } = {}) {
  const { snapshot, notices } = open(
    { 'CMakeLists.txt': 'project(P NONE)', ...files },
    { cmake: false, platform: 'Linux', environment: { PATH }, ...options },
  );
  return { ...snapshot.configuration.installation, notices };
}

function agreesOnItself(cmakePath) {
  const root = scratch({ 'CMakeLists.txt': 'message(STATUS "${CMAKE_COMMAND}|${CMAKE_ROOT}|${CMAKE_VERSION}")' });
  const workspace = new Workspace({ parser, system: nodeSystem(), settings: { cmakePath }, notify: assert.fail });
  const { installation } = workspace.snapshot(`${root}/CMakeLists.txt`).configuration;
  const said = execFileSync(cmakePath, ['-P', `${root}/CMakeLists.txt`], { encoding: 'utf8' });
  assert.equal(`-- ${installation.command}|${installation.root}|${installation.version}\n`, said);
}

describe('the CMake installation', () => {
  const launcher = fileURLToPath(new URL('../../../node_modules/.bin/cmake', import.meta.url));
  const PROGRAMS = {
    'the reference CMake': CMAKE,
    "npm's launcher": launcher,
    "the system's CMake": '/usr/bin/cmake',
  };
  for (const [name, cmakePath] of Object.entries(PROGRAMS)) {
    it(`is what ${name} says it is`, function () {
      if (!fs.existsSync(cmakePath)) this.skip();
      agreesOnItself(cmakePath);
    });
  }

  for (const name of ['the reference CMake', "the system's CMake"]) {
    it(`is what ${name} says it is when it is started through links`, function () {
      if (process.platform !== 'linux' || !fs.existsSync(PROGRAMS[name])) this.skip();
      const prefix = path.join(fs.realpathSync(PROGRAMS[name]), '../..');
      const root = scratch({ 'stale/share/cmake-3.1/Modules/CMake.cmake': '' });
      for (const [link, target] of Object.entries({
        prefix,
        'folder/bin': `${prefix}/bin`,
        'program/bin/cmake': '../../prefix/bin/cmake',
        'farm/bin/cmake': `${prefix}/bin/cmake`,
        'farm/share': `${prefix}/share`,
        'farm/bin/renamed': 'cmake',
        'chain/bin/cmake': `${root}/farm/bin/cmake`,
        'stale/bin/cmake': `${prefix}/bin/cmake`,
      })) {
        fs.mkdirSync(path.dirname(`${root}/${link}`), { recursive: true });
        fs.symlinkSync(target, `${root}/${link}`);
      }
      for (const start of ['prefix', 'folder', 'program', 'farm', 'chain', 'stale'])
        agreesOnItself(`${root}/${start}/bin/cmake`);
      agreesOnItself(`${root}/farm/bin/renamed`);
    });
  }

  it('comes from the setting, else the cache, else PATH', () => {
    const files = { ...installed('/a', '3.20.1'), ...installed('/b', '3.21.2'), ...installed('/c', '3.22.3') };
    const cached = {
      ...files,
      'build/CMakeCache.txt': 'CMAKE_COMMAND:INTERNAL=/b/bin/cmake\nCMAKE_ROOT:INTERNAL=/b/share/cmake-3.9',
    };
    const PATH = 'relative:/none:/c/bin:/a/bin';
    assert.equal(find(cached, { PATH, settings: { cmakePath: '/a' } }).version, '3.20.1');
    assert.equal(find(cached, { PATH }).version, '3.21.2');
    assert.equal(find(files, { PATH }).version, '3.22.3');
  });

  it('may be absent', () => assert.deepEqual(find({}), { notices: [] }));

  it('is looked for elsewhere, with a message, if the setting is wrong', () => {
    const { version, notices } = find(installed('/a', '3.20.1'), {
      PATH: '/a/bin',
      settings: { cmakePath: '/z/cmake' },
    });
    assert.deepEqual([version, notices[0].message], ['3.20.1', 'There is no CMake installation at "/z/cmake".']);
  });

  it('is not misled by the root that another version left behind', () => {
    const files = { '/a/share/cmake-4.1/Modules/CMake.cmake': '', ...installed('/a', '3.31.6-msvc6') };
    const { root, version } = find(files, { PATH: '/a/bin' });
    assert.deepEqual([root, version], ['/a/share/cmake-3.31', '3.31.6-msvc6']);
  });

  it('takes the version from the release notes if the program does not show it', () => {
    const notes = {
      '/a/share/cmake/Help/release/3.9.rst': '',
      '/a/share/cmake/Help/release/3.28.rst': '3.28.1\n------\n\n3.28.2, 3.28.10\n-------\n',
    };
    const files = { ...installed('/a', '3.28.1', { share: 'cmake' }), ...notes, '/a/bin/cmake': 'packed' };
    assert.equal(find(files, { PATH: '/a/bin' }).version, '3.28.10');
  });

  const site = '/venv/lib/python3.12/site-packages/cmake/data';
  const bundle = '/Applications/CMake.app/Contents';
  const windows = { platform: 'Windows', root: 'C:/project' };
  const LAYOUTS = [
    ['a link', '/opt/c', { '/usr/bin/cmake': { target: '/opt/c/bin/cmake' } }, { PATH: '/usr/bin' }],
    ['a launcher from PyPI', site, { '/venv/bin/cmake': '#!python' }, { PATH: '/venv/bin' }],
    ['a launcher from Snap', '/snap/cmake/current', { '/snap/bin/cmake': '' }, { PATH: '/snap/bin' }],
    ['a macOS bundle that is not on PATH', bundle, {}, { platform: 'macOS' }],
    ['a macOS bundle in the setting', bundle, {}, { settings: { cmakePath: '/Applications/CMake.app' } }],
    ["Windows's PATH", 'D:/My Tools', {}, { ...windows, PATH: 'C:\\Windows;"d:\\My Tools\\bin\\"' }],
    ['Program Files', 'C:/Program Files/CMake', {}, windows],
    [
      'PyPI on Windows',
      'C:/v/Lib/site-packages/cmake/data',
      { 'C:/v/Scripts/cmake.exe': '' },
      { ...windows, PATH: 'C:\\v\\Scripts' },
    ],
  ];
  for (const [name, prefix, files, options] of LAYOUTS) {
    it(`is found through ${name}`, () => {
      const program = options.platform === 'Windows' ? 'cmake.exe' : 'cmake';
      assert.deepEqual(find({ ...installed(prefix, '3.30.2', { program }), ...files }, options), {
        command: `${prefix}/bin/${program}`,
        root: `${prefix}/share/cmake-3.30`,
        version: '3.30.2',
        notices: [],
      });
    });
  }

  it("is the newest Visual Studio's if there is no other, with Microsoft's form of the version", () => {
    const inside = (folder) => `${folder}/Common7/IDE/CommonExtensions/Microsoft/CMake/CMake`;
    const older = inside('C:/Program Files (x86)/Microsoft Visual Studio/2019/BuildTools');
    const newer = inside('C:/Program Files/Microsoft Visual Studio/18/Community');
    const files = installed(older, '3.20.21032501-MSVC_2', { program: 'cmake.exe' });
    assert.equal(find(files, windows).version, '3.20.21032501-MSVC_2');
    const both = { ...files, ...installed(newer, '4.1.1-msvc1', { program: 'cmake.exe' }) };
    assert.equal(find(both, windows).command, `${newer}/bin/cmake.exe`);
  });

  it('is never one that an untrusted workspace names or holds', () => {
    const files = {
      ...installed('/usr', '3.20.1'),
      ...installed('/other', '3.21.0'),
      ...installed('/project/tools', '3.22.0'),
      '.cmake-lens.json': '{"cmakePath": "/other/bin/cmake"}',
      'build/CMakeCache.txt': 'CMAKE_COMMAND:INTERNAL=/other/bin/cmake',
    };
    const { version, notices } = find(files, { PATH: '/project/tools/bin:/usr/bin', trusted: false });
    assert.equal(version, '3.20.1');
    assert.match(notices[0].message, /"cmakePath" is ignored, because the workspace is not trusted/);
  });
});
