import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { INSTALLATION } from '../../support/cmake.mjs';

/** `out` after the commands, or the code of the problem that they raise. */
function outcome(version, commands) {
  const { analysis, shown } = analyse(`${commands}\nmessage("\${out}")`, {
    installation: { ...INSTALLATION, version },
  });
  return analysis.all('problem').at(0)?.code ?? shown[0][0];
}

describe('data commands follow the version of the installation', () => {
  /** The commands, what CMake 3.25.1 makes of them, and what 4.3.1 does. */
  for (const [commands, old, current] of [
    ['set(L "a;;b")\nlist(LENGTH L out)', '2', '3'],
    ['string(REGEX MATCH "a*" out b)', 'invalid-arguments', ''],
    ['string(REGEX REPLACE "a*" - out b)', 'invalid-arguments', '-b-'],
    ['string(REGEX REPLACE "(a)|b" "<\\\\1>" out b)', 'invalid-arguments', '<>'],
    ['string(REGEX MATCH "((((((((((a))))))))))" out a)', 'invalid-arguments', 'a'],
    ['string(REGEX MATCH ".+" out "a;;b")', 'a;;b', 'a;b'],
    ['string(REGEX QUOTE out a.)', 'invalid-arguments', 'a\\.'],
    ['string(JSON out GET_RAW true)', 'invalid-arguments', 'true'],
    ['file(TO_CMAKE_PATH "//a///b" out)', '/a//b', '//a/b'],
    ['set(P a/..)\ncmake_path(GET P STEM out)', '.', '..'],
    ['cmake_path(CONVERT :a TO_CMAKE_PATH_LIST out)', ';a', 'a'],
    ['file(MAKE_DIRECTORY d RESULT out)', '', '0'],
  ]) {
    it(commands.replaceAll('\n', ' '), () => {
      assert.deepEqual([outcome('3.25.1', commands), outcome('4.3.1', commands)], [old, current]);
    });
  }
});
