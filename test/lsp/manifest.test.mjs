import assert from 'node:assert/strict';
import fs from 'node:fs';
import { SETTINGS } from '../../server/src/project/configuration/settings.ts';

const read = (name) => fs.readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');
const { contributes, capabilities } = JSON.parse(read('package.json'));
const settings = Object.entries(SETTINGS).map(([name, setting]) => [`cmakeLens.${name}`, setting]);

describe('the manifest', () => {
  it("declares exactly the server's settings", () => {
    const expected = settings.map(([name, { type, description, program }]) => [
      name,
      { ...type.schema, markdownDescription: description, scope: program ? 'machine-overridable' : 'resource' },
    ]);
    assert.deepEqual(contributes.configuration.properties, Object.fromEntries(expected));
  });

  it('takes no program from an untrusted workspace', () => {
    const programs = settings.filter(([, { program }]) => program).map(([name]) => name);
    assert.deepEqual(capabilities.untrustedWorkspaces.restrictedConfigurations, programs);
  });

  it('declares exactly the commands and views that the client names', () => {
    const client = fs.readdirSync(new URL('../../client', import.meta.url)).map((name) => read(`client/${name}`));
    const named = client.join('\n').match(/(?<=')cmakeLens\.\w+(?=')/g);
    const declared = [...contributes.commands, ...contributes.views.cmakeLens].map(({ command, id }) => command ?? id);
    assert.deepEqual(new Set(named), new Set(declared));
  });

  it('has a walkthrough whose pictures, commands and settings exist', () => {
    const titles = contributes.commands.map(({ title }) => title);
    for (const { description, media, completionEvents } of contributes.walkthroughs[0].steps) {
      const text = [description, read(media.markdown), ...completionEvents].join('\n');
      for (const [, picture] of text.matchAll(/!\[.*?\]\(\.\.\/(.*?)\)/g)) assert.ok(read(picture));
      for (const [, title] of text.matchAll(/\*\*CMake Lens: (.*?)\*\*/g)) assert.ok(titles.includes(title), title);
      for (const [name] of text.matchAll(/cmakeLens\.\w+/g)) {
        const isCommand = contributes.commands.some(({ command }) => command === name);
        assert.ok(isCommand || name in contributes.configuration.properties, name);
      }
    }
  });

  it('points .cmake-lens.json at its schema', () => {
    const [{ fileMatch, url }] = contributes.jsonValidation;
    assert.equal(fileMatch, '.cmake-lens.json');
    assert.ok(JSON.parse(read(url)).properties.readonly);
  });
});
