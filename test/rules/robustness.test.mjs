import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { RULES, refactorings } from '../../server/src/rules/index.ts';
import { open } from '../support/workspace.mjs';
import { HEADER, findingsOf } from './support.mjs';

describe('rules on damaged text', () => {
  it('never throw, and keep every place and edit inside its file', () => {
    const programs = RULES.filter(({ code }) => code !== 'analysis-limit')
      .flatMap(({ code }) =>
        fs.readFileSync(new URL(`examples/${code}.txt`, import.meta.url), 'utf8').split(/^## .*\n/m),
      )
      .map((example) => example.split(/^=== /m)[0].replace(/^settings: .*\n/, ''))
      .filter(Boolean);
    const project = open(HEADER, { cmake: false, settings: { readonly: ['L*'], defines: { BACKEND: 'x' } } });
    const damage = [fc.nat(1000), fc.nat(12), fc.constantFrom('', '"', '(', ')', '${', ' ', '\n', '#', '[[', ';')];
    const property = fc.property(fc.constantFrom(...programs), ...damage, (program, at, length, inserted) => {
      const start = at % program.length;
      const text = HEADER + program.slice(0, start) + inserted + program.slice(start + length);
      project.workspace.edit(project.path, undefined, text);
      const { snapshot, file } = project;
      const found = findingsOf(snapshot);
      const fixes = [...found.flatMap((one) => one.fixes), ...refactorings(snapshot, file, HEADER.length + start)];
      for (const place of [...found, ...found.flatMap((one) => one.related), ...fixes.flatMap((fix) => fix.edits)]) {
        assert.ok(0 <= place.start && place.start <= place.end && place.end <= place.source.text.length);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });
});
