import assert from 'node:assert/strict';
import { code } from './commands/support.mjs';
import { analyse } from '../support/analyse.mjs';
import { INSTALLATION } from '../support/cmake.mjs';

/** CMake 4 has dropped these OLD behaviours, so the answers are those that CMake 3.25.1 gave. */
describe('conditions in CMake 3', () => {
  for (const [policy, condition, old, current] of [
    ['CMP0054', '"word" STREQUAL "text"', 'yes', 'no'],
    ['CMP0054', '"word"', 'yes', 'no'],
    ['CMP0054', '"%{name}" MATCHES "^t"', 'yes', 'no'],
    ['CMP0054', '"NOT" 0', 'yes', 'error'],
    ['CMP0054', '[[word]] STREQUAL text', 'yes', 'no'],
    ['CMP0057', 'text IN_LIST word', 'error', 'yes'],
    ['CMP0139', 'a//b PATH_EQUAL a/b', 'error', 'yes'],
  ]) {
    it(`${policy}: if(${condition})`, () => {
      const outcomes = ['OLD', 'NEW'].map((status) => {
        const text = `cmake_policy(SET ${policy} ${status})\nset(word text)\nset(name word)
          if(${condition})\nmessage(yes)\nelse()\nmessage(no)\nendif()`;
        const { analysis, shown } = analyse(code(text), { installation: { ...INSTALLATION, version: '3.25.1' } });
        return analysis.all('problem').length > 0 ? 'error' : shown.flat().join();
      });
      assert.deepEqual(outcomes, [old, current]);
    });
  }
});
