import assert from 'node:assert/strict';
import { open } from '../support/workspace.mjs';
import { HEADER, findingsOf } from './support.mjs';

const repeated = (count, text) => Array.from({ length: count }, (_, n) => text.replaceAll('#', n)).join('\n');
const chain = (count, body) => `if(0)\n${repeated(count, `elseif(BOARD STREQUAL b#)\n${body}`)}\nendif()`;

const SHAPES = {
  'flags in each elseif()': [(count) => chain(count, 'set(CMAKE_C_FLAGS -m#)')],
  'flags in each if()': [(count) => repeated(count, 'if(B#)\nset(CMAKE_C_FLAGS -m#)\nendif()')],
  'a cache entry in each elseif()': [
    (count) => chain(count, 'set(X # CACHE STRING "")'),
    { defines: { 'X:STRING': 'a' } },
  ],
  'an overwrite in each elseif()': [(count) => `set(X 1)\n${chain(count, 'set(X #)')}`, { readonly: ['X'] }],
  'a constant in each elseif()': [(count) => chain(count, 'set(X #)\nmessage(${X})'), { readonly: ['X'] }],
  "a macro's argument in each elseif()": [(count) => `macro(m BOARD)\n${chain(count, '')}\nendmacro()\nm(a)`],
};

describe('the work of the rules', () => {
  for (const [name, [program, settings]] of Object.entries(SHAPES)) {
    it(`grows in step with ${name}`, () => {
      const [single, double] = [400, 800].map((count) => looksAtCommands(HEADER + program(count), settings));
      assert.ok(double < 2.5 * single, `${single} looks, then ${double}`);
    });
  }
});

/** Unlike time, this count is the same on any machine. */
function looksAtCommands(text, settings) {
  const { snapshot, file } = open(text, { settings, cmake: false });
  let looks = 0;
  for (const command of file.commands) {
    for (const field of ['args', 'source', 'start']) {
      const value = command[field];
      Object.defineProperty(command, field, { get: () => (looks++, value) });
    }
  }
  findingsOf(snapshot);
  return looks;
}
