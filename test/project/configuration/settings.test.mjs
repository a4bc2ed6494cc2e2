import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { DEFAULT_SETTINGS, readSettings, SETTINGS } from '../../../server/src/project/configuration/settings.ts';
import { RULES } from '../../../server/src/rules/index.ts';
import { open } from '../../support/workspace.mjs';

const read = (name) => readFileSync(new URL(`../../../${name}`, import.meta.url), 'utf8');

function withFile(content, options) {
  const text = typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content);
  const project = open({ 'CMakeLists.txt': '', '.cmake-lens.json': text }, { cmake: false, ...options });
  const settings = project.workspace.settings(project.path);
  return { ...project, settings, messages: project.notices.map(({ message }) => message) };
}

describe('settings', () => {
  it('reads the defaults of the schemas as the defaults', () => {
    const defaults = Object.entries(SETTINGS).map(([name, { type }]) => [name, type.schema.default]);
    assert.deepEqual(readSettings(Object.fromEntries(defaults), assert.fail), DEFAULT_SETTINGS);
  });

  it('keeps what is valid and names what is not', () => {
    const faults = [];
    const raw = { preset: 3, platform: 'macos', rules: { a: 'Off ', b: 'loud' }, readonly: ['A', 1], defines: [] };
    const settings = readSettings(raw, (message) => faults.push(message));
    assert.deepEqual(settings, {
      ...DEFAULT_SETTINGS,
      platform: 'macOS',
      rules: new Map([['a', 'off']]),
      readonly: ['A'],
    });
    assert.deepEqual(faults, [
      'The setting "preset" must be a string, and is ignored.',
      '"item 2" in the setting "readonly" must be a string, and is ignored.',
      '"b" in the setting "rules" must be one of error, warning, information, hint, off, and is ignored.',
    ]);
  });

  it('reports a wrong editor setting once, however often it is sent', () => {
    const { workspace, notices, root } = open('', { cmake: false, settings: { preset: 3 } });
    workspace.configure({ preset: 3 }, root);
    workspace.configure({ preset: 3, fresh: true });
    assert.equal(notices.length, 1);
  });

  it('are all in the manual', () => {
    const rows = [...read('docs/configuration.md').matchAll(/^\| `(\w+)` +\| `(.*?)` +\| (yes|no) /gm)];
    assert.deepEqual(
      rows.map(([, name, initial, shared]) => [name, JSON.parse(initial), shared === 'yes']),
      Object.entries(SETTINGS).map(([name, { type, shared }]) => [name, type.schema.default, shared]),
    );
  });
});

describe('.cmake-lens.json', () => {
  it('has a schema with the shared settings and the rules', () => {
    const { $schema, $comment, version, ...properties } = JSON.parse(read('schemas/cmake-lens.schema.json')).properties;
    assert.ok($schema && $comment && version);
    const shared = Object.entries(SETTINGS).filter(([, setting]) => setting.shared);
    const expected = Object.fromEntries(
      shared.map(([name, { description, type }]) => [name, { description, ...type.schema }]),
    );
    expected.rules.propertyNames = { enum: RULES.map(({ code }) => code).sort() };
    assert.deepEqual(properties, expected);
  });

  it("reads the manual's example without complaint", () => {
    const { settings, messages } = withFile(/```json\n(.*?)```/s.exec(read('docs/configuration.md'))[1]);
    assert.deepEqual(messages, []);
    assert.equal(settings.rules.get('lost-write'), 'error');
  });

  it("lies below the editor's settings, except those left at their default", () => {
    const file = { buildDirectory: 'team', platform: 'Windows', readonly: ['A'], defines: { A: 1, B: true } };
    const editor = { buildDirectory: 'mine', platform: 'host', readonly: ['B'], defines: { A: 'two' } };
    const { settings } = withFile(file, { settings: editor });
    assert.deepEqual(
      [settings.buildDirectory, settings.platform, settings.readonly, Object.fromEntries(settings.defines)],
      ['mine', 'Windows', ['A', 'B'], { A: 'two', B: 'ON' }],
    );
  });

  const text = '{\n  // Ours.\n  "readonly": ["É_*"],\n}\n';
  for (const [name, saved] of Object.entries({
    'comments and trailing commas': text,
    'a BOM and CRLF': `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'version 1': '{ "version": 1, "readonly": ["É_*"] }',
  })) {
    it(`may have ${name}`, () => {
      const { settings, messages } = withFile(saved);
      assert.deepEqual([settings.readonly, messages], [['É_*'], []]);
    });
  }

  it('is ignored, with the reason, if it is of a newer format', () => {
    const { settings, messages } = withFile({ version: 2, readonly: ['A'] });
    assert.deepEqual(settings.readonly, []);
    assert.match(messages.join(), /format version 2.*update CMake Lens/);
  });

  it('names the place of a syntax error and keeps the rest', () => {
    const { settings, messages } = withFile('{\n"readonly": ["A"]\n"exclude": ["b"]}');
    assert.deepEqual([settings.readonly, settings.exclude], [['A'], ['b']]);
    assert.deepEqual(messages, ['Invalid JSON at line 3, column 1: comma expected.']);
  });

  it('names Latin-1 in a value, and lets it pass in a comment', () => {
    const { messages } = withFile(Buffer.from('// é\n{"exclude": ["é"]}', 'latin1'));
    assert.deepEqual(messages, ['The text at line 2, column 15 is not UTF-8. Save the file as UTF-8.']);
  });

  it('names keys that do not belong there', () => {
    const { settings, messages } = withFile({ 'cmakeLens.readOnly': [], formatterPath: './x' });
    assert.equal(settings.formatterPath, '');
    assert.deepEqual(messages, [
      'There is no setting "cmakeLens.readOnly". Did you mean "readonly"?',
      '"formatterPath" is a personal setting: set it in your editor.',
    ]);
  });

  it('takes __proto__ for an ordinary name', () => {
    assert.deepEqual([...withFile('{"defines": {"__proto__": "x"}}').settings.defines], [['__proto__', 'x']]);
  });

  it('survives deep nesting', () => {
    assert.equal(withFile('['.repeat(200_000)).messages.length, 1);
  });

  it('reports a fault once, and again if it comes back', () => {
    const { workspace, disk, notices, path, pathOf } = withFile({ fresh: 1 });
    const save = (content) => {
      disk.write(pathOf('.cmake-lens.json'), JSON.stringify(content));
      workspace.changed([pathOf('.cmake-lens.json')]);
      workspace.settings(path);
      return notices.length;
    };
    assert.deepEqual([save({ fresh: 1, exclude: [] }), save({}), save({ fresh: 1 })], [1, 1, 2]);
  });
});
