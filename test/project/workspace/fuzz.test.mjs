import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseCacheFile } from '../../../server/src/project/configuration/cache-file.ts';
import { SETTING_NAMES } from '../../../server/src/project/configuration/settings.ts';
import { open } from '../../support/workspace.mjs';

const OPTIONS = { seed: 7, numRuns: 300 };

const fragments = [
  '${',
  '$env{',
  '$penv{',
  '$vendor{',
  '}',
  '$',
  'sourceDir',
  'a',
  'b',
  '/',
  '..',
  '~',
  '\0',
  '(',
  ':',
  '=',
];
const text = fc.oneof(
  fc.constantFrom(
    'a',
    'b',
    '__proto__',
    'CMakePresets.json',
    'not',
    'anyOf',
    'matches',
    'inList',
    'const',
    'PATH',
    'Windows',
  ),
  fc.array(fc.constantFrom(...fragments), { maxLength: 6 }).map((parts) => parts.join('')),
);

/** JSON of any shape, with the keys that the reader knows. */
function shapes(keys) {
  return fc.letrec((tie) => ({
    object: fc.dictionary(fc.constantFrom(...keys, 'a', '__proto__', 'toString', ''), tie('value'), { maxKeys: 5 }),
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.constantFrom(null, true, false, 1, 9),
      tie('object'),
      fc.array(tie('value'), { maxLength: 3 }),
    ),
  }));
}

/** The bytes of a text, whole or with a piece replaced. */
function damaged(texts) {
  return fc
    .tuple(texts, fc.option(fc.tuple(fc.nat(), fc.nat(5), fc.uint8Array({ maxLength: 4 })), { freq: 2 }))
    .map(([whole, harm]) => {
      const bytes = Buffer.from(whole);
      if (!harm) return bytes;
      const at = harm[0] % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), harm[2], bytes.subarray(at + harm[1])]);
    });
}

/** Whatever the file holds, the configuration is well formed and each notice says something. */
function survives(name, contents, settings) {
  const property = fc.property(contents, (content) => {
    const { snapshot, workspace, path, notices } = open(
      { 'CMakeLists.txt': '', [name]: content },
      { cmake: false, settings },
    );
    const { cache, binaryDirectory, environment } = snapshot.configuration;
    assert.match(binaryDirectory, /^(?:\/|[A-Z]:)/);
    for (const { value } of cache.values()) assert.ok(value === null || typeof value === 'string');
    for (const value of environment.values()) assert.ok(value === null || typeof value === 'string');
    for (const preset of workspace.choices(path).presets) assert.equal(typeof preset.name, 'string');
    for (const { message } of notices) assert.doesNotMatch(message, /undefined|\[object/);
  });
  fc.assert(property, OPTIONS);
}

describe('random input', () => {
  it('does not upset the preset reader', () => {
    const { object, value } = shapes([
      'type',
      'value',
      'string',
      'regex',
      'list',
      'lhs',
      'rhs',
      'condition',
      'conditions',
      'strategy',
    ]);
    const fields = fc.constantFrom(
      'inherits',
      'condition',
      'cacheVariables',
      'environment',
      'binaryDir',
      'installDir',
      'toolchainFile',
      'generator',
      'toolset',
      'hidden',
      'warnings',
    );
    const preset = fc.tuple(fc.constantFrom('a', 'b'), fc.dictionary(fields, fc.oneof(value, object), { maxKeys: 3 }));
    const configurePresets = fc.array(
      preset.map(([name, rest]) => ({ name, ...rest })),
      { minLength: 1, maxLength: 3 },
    );
    const file = fc.record({ version: value, include: value, configurePresets });
    survives('CMakePresets.json', damaged(file.map((content) => JSON.stringify(content))), { preset: 'a' });
  });

  it('does not upset the settings reader', () => {
    survives(
      '.cmake-lens.json',
      damaged(shapes([...SETTING_NAMES, 'version']).object.map((content) => JSON.stringify(content))),
    );
  });

  const names = ['A', 'A-ADVANCED', '"', '//', '#', 'CMAKE_HOME_DIRECTORY', 'CMAKE_COMMAND', 'CMAKE_ROOT', '__proto__'];
  const line = fc.tuple(fc.constantFrom(...names), fc.constantFrom(':INTERNAL=', ':PATH=', '=', ':', ''), text);
  const cacheText = fc.array(line.map((parts) => parts.join(''))).map((lines) => lines.join('\n'));

  it('does not upset the cache reader', () => survives('build/CMakeCache.txt', damaged(cacheText)));

  it('costs a sound cache entry after it nothing', () => {
    const property = fc.property(
      cacheText,
      (before) => parseCacheFile(`${before}\nZ:BOOL=ON`).entries.get('Z').value === 'ON',
    );
    fc.assert(property, OPTIONS);
  });
});
