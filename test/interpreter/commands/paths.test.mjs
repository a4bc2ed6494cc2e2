import assert from 'node:assert/strict';
import fc from 'fast-check';
import { LexicalPath } from '../../../server/src/text/lexical-path.ts';
import { collapse, isAbsolute, relativePath, withActualCase } from '../../../server/src/text/paths.ts';
import { analyse } from '../../support/analyse.mjs';
import { agreesOnEach, quoted, rejectsEach, samples, textOf } from './scripts.mjs';

const path = textOf(['/', '/', '/', 'a', 'b', '.', '..', 'x.y', ' ', '\\', ':'], 7).filter(
  // On Windows, two slashes begin the name of a server, which must not be looked up. No file name has a colon.
  (text) => !(process.platform === 'win32' ? /^[/\\]{2}|:/ : /^\/\/+$/).test(text),
);

/** The commands, with `%1` and `%2` as random paths. */
function agreesOnRandomPaths(commands, runs) {
  return agreesOnEach(
    samples(fc.tuple(fc.constantFrom(...commands), path, path), runs).map(([command, first, second]) =>
      `set(P %1)\n${command}`.replace(/%[12]/g, (mark) => quoted(mark === '%1' ? first : second)),
    ),
  );
}

describe('cmake_path()', () => {
  const components = 'ROOT_NAME ROOT_DIRECTORY ROOT_PATH FILENAME EXTENSION STEM RELATIVE_PART PARENT_PATH'.split(' ');

  it('takes random paths apart', () =>
    agreesOnRandomPaths(
      [
        ...[...components, 'EXTENSION LAST_ONLY', 'STEM LAST_ONLY'].map((name) => `cmake_path(GET P ${name} out)`),
        ...components.map((name) => `cmake_path(HAS_${name} P out)`),
        'cmake_path(IS_ABSOLUTE P out)',
        'cmake_path(IS_RELATIVE P out)',
        'cmake_path(IS_PREFIX P %2 out)',
        'cmake_path(IS_PREFIX P %2 NORMALIZE out)',
        'cmake_path(COMPARE %1 EQUAL %2 out)',
        'cmake_path(COMPARE %1 NOT_EQUAL %1 out)',
      ],
      600,
    ));

  it('finds the stem of a name that is all dots', () =>
    agreesOnEach(['.', '..', '...', '....'].map((name) => `set(P ${name})\ncmake_path(GET P STEM out)`)));

  it('changes random paths', () =>
    agreesOnRandomPaths(
      [
        ...[
          'APPEND P',
          'APPEND P %2',
          'APPEND Unset %1 %2',
          'APPEND_STRING P %2',
          'REMOVE_FILENAME P',
          'REPLACE_FILENAME P %2',
          'REMOVE_EXTENSION P',
          'REMOVE_EXTENSION P LAST_ONLY',
          'REPLACE_EXTENSION P %2',
          'REPLACE_EXTENSION P LAST_ONLY %2',
          'NORMAL_PATH P',
          'RELATIVE_PATH P BASE_DIRECTORY %2',
          'ABSOLUTE_PATH P BASE_DIRECTORY %2',
          'ABSOLUTE_PATH P NORMALIZE',
        ].map((request) => `cmake_path(${request} OUTPUT_VARIABLE out)`),
        'cmake_path(SET out %1)',
        'cmake_path(SET out NORMALIZE %1)',
        'cmake_path(NATIVE_PATH P NORMALIZE out)',
        'cmake_path(CONVERT %1 TO_CMAKE_PATH_LIST out)',
        'cmake_path(CONVERT "a;b//c/." TO_NATIVE_PATH_LIST out NORMALIZE)',
      ],
      800,
    ));

  it('rejects what CMake rejects', () =>
    rejectsEach(
      `cmake_path(GET /a/b FILENAME out)
       cmake_path(GET P SIZE out)
       cmake_path(GET P FILENAME LAST_ONLY out)
       cmake_path(GET P FILENAME "")
       cmake_path(SET out a b)
       cmake_path(SET out NORMALIZE)
       cmake_path(NORMAL_PATH P out)
       cmake_path(APPEND P OUTPUT_VARIABLE)
       cmake_path(COMPARE a LESS b out)`,
      'set(P a)',
    ));
});

describe('the older path commands', () => {
  it('convert random paths', () =>
    agreesOnRandomPaths(
      [
        ...[
          'DIRECTORY',
          'PATH',
          'NAME',
          'EXT',
          'NAME_WE',
          'LAST_EXT',
          'NAME_WLE',
          'ABSOLUTE',
          'ABSOLUTE BASE_DIR /p/q',
        ].map((component) => `get_filename_component(out %1 ${component})`),
        'file(TO_CMAKE_PATH %1 out)',
        'file(TO_NATIVE_PATH %1 out)',
        'set(Q %2)\nif(WIN32)\nset(D C:)\nendif()\nfile(RELATIVE_PATH out "${D}/${P}" "${D}/${Q}")',
      ],
      800,
    ));

  it('expand the home directory, and keep a cached result', () =>
    agreesOnEach(
      [
        'get_filename_component(out ~/a/../b ABSOLUTE)',
        'file(TO_CMAKE_PATH "~/a:~" out)',
        'file(REAL_PATH ~/absent out EXPAND_TILDE)',
        'get_filename_component(C a/b NAME CACHE)\nget_filename_component(C a/c NAME CACHE)\nset(out $CACHE{C})',
        'set(D D-NOTFOUND)\nget_filename_component(D a/b NAME CACHE)\nset(out "${D} $CACHE{D}")',
      ],
      { before: 'set(ENV{HOME} ${CMAKE_SOURCE_DIR}/home)\nset(ENV{USERPROFILE} ${CMAKE_SOURCE_DIR}/profile)' },
    ));

  it('reject what CMake rejects', () =>
    rejectsEach(`
      get_filename_component(out a STEM)
      get_filename_component(out \${Empty} NAME)
      file(RELATIVE_PATH out a /b)
      file(REAL_PATH a out BASE_DIRECTORY)`));
});

describe('separate_arguments()', () => {
  it('splits random command lines', () => {
    const command = textOf(['a', 'b', ' ', ' ', '\t', '"', "'", '\\', ';'], 9);
    const cases = samples(fc.tuple(fc.constantFrom('', 'UNIX', 'WINDOWS', 'NATIVE'), command), 400);
    return agreesOnEach([
      'separate_arguments(out)',
      'separate_arguments(out UNIX_COMMAND)',
      ...cases.map(([mode, text]) =>
        mode
          ? `separate_arguments(out ${mode}_COMMAND ${quoted(text)})`
          : `set(out ${quoted(text)})\nseparate_arguments(out)`,
      ),
    ]);
  });

  it('rejects what CMake rejects', () =>
    rejectsEach(`
      separate_arguments(out a)
      separate_arguments(out UNIX_COMMAND a b)
      separate_arguments(out UNIX_COMMAND NATIVE_COMMAND a)
      separate_arguments(out UNIX_COMMAND SEPARATE_ARGS a)`));
});

describe('paths on Windows', () => {
  it('are spelled as on the disk, without resolving links', () => {
    const real = { 'c:/p': 'C:/P', 'c:/p/link': 'D:/Target', 'c:/p/link/a.txt': 'D:/Target/A.txt' };
    const spelled = (path, top) => withActualCase(path, (part) => real[part], top);
    assert.equal(spelled('c:/p/link/a.txt'), 'C:/P/link/A.txt');
    assert.equal(spelled('c:/p/new/a.txt'), 'C:/P/new/a.txt');
    assert.equal(spelled('c:/p/link/a.txt', 'C:/p'), 'C:/p/link/A.txt');
  });

  it("are absolute without a drive only if they are the project's own, seen from another system", () => {
    const test = (path) => `set(P "${path}")\ncmake_path(IS_ABSOLUTE P out)\nmessage(\${out})\n`;
    const program = ['/opt/include', 'C:/include', '${CMAKE_SOURCE_DIR}/include'].map(test).join('');
    assert.deepEqual(analyse(program, { platform: 'Windows' }).shown.flat(), ['OFF', 'ON', 'ON']);
  });

  it('have drives, servers and either slash', () => {
    const drive = new LexicalPath('C:\\a\\..\\b/c.d', 'Windows');
    assert.deepEqual([drive.rootName, drive.fileName, drive.normal().text], ['C:', 'c.d', 'C:/b/c.d']);
    assert.deepEqual([drive.join('/x').generic, drive.join('D:/x').generic], ['C:/x', 'D:/x']);
    assert.equal(new LexicalPath('//server/share', 'Windows').parent, '//server/');
    assert.equal(collapse('..\\b', 'C:/a'), 'C:/b');
    assert.equal(relativePath('C:/A/b', 'c:/a/c', 'Windows'), '../c');
    assert.equal(relativePath('C:/a', 'D:/a', 'Windows'), 'D:/a');
    assert.deepEqual([isAbsolute('C:/a', 'Windows'), isAbsolute('C:/a', 'Linux')], [true, false]);
  });
});
