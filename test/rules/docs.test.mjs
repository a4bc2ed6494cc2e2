import assert from 'node:assert/strict';
import fs from 'node:fs';
import { RULES, documentationOf, refactorings } from '../../server/src/rules/index.ts';
import { open } from '../support/workspace.mjs';
import { HEADER, applied, check, concerning, withHeader } from './support.mjs';

const read = (name) => fs.readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');

describe('docs/rules.md', () => {
  const page = read('docs/rules.md');
  const sections = sectionsOf(page);

  it('lists every rule with its severity and summary', () => {
    const rows = [...page.matchAll(/^\| \[(.*)\]\(#\1\) *\| (\w+) *\| (.*?) *\|$/gm)].map((match) => match.slice(1));
    assert.deepEqual(
      rows,
      RULES.map(({ code, severity, summary }) => [code, severity, summary]),
    );
  });

  it('has a section where each diagnostic links to, and no other', () => {
    const links = [...sections.keys()].filter((title) => /^[a-z-]+$/.test(title)).map((id) => `docs/rules.md#${id}`);
    assert.deepEqual(
      links,
      RULES.map(({ code }) => documentationOf(code)),
    );
  });

  for (const { code } of RULES) {
    it(`shows the mistake and the mend for ${code}`, () => {
      const blocks = blocksOf(sections.get(code), 'cmake');
      assert.ok(blocks.length >= 2 && blocks.length % 2 === 0);
      blocks.forEach((block, index) => {
        const { reported, marked, codes } = run(block, {}, code);
        assert.deepEqual(reported, marked);
        assert.deepEqual(codes, index % 2 === 0 ? [code] : []);
      });
    });
  }

  it('shows an ignore comment that is needed and works', () => {
    const [block] = blocksOf(sections.get('Turning a rule off'), 'cmake');
    assert.deepEqual(run(block).codes, []);
    assert.deepEqual(run(block.replace('cmake-lens:', '')).codes, ['overwritten-before-read']);
  });
});

describe('docs/read-only.md', () => {
  const page = read('docs/read-only.md');

  for (const [title, section] of sectionsOf(page)) {
    const settings = JSON.parse(blocksOf(section, 'json')[0] ?? '{}');
    for (const block of blocksOf(section, 'cmake')) {
      it(`${title}: reports the marked lines`, () => {
        const { reported, marked, codes } = run(block, settings);
        assert.deepEqual(reported, marked);
        assert.ok(codes.includes('readonly-overwrite'));
      });
    }
  }

  it('shows the guard that the refactoring adds', () => {
    const files = { 'CMakeLists.txt': `${HEADER}set(API_LEVEL 7)\n` };
    const { snapshot, file } = open(files);
    const enforce = refactorings(snapshot, file, HEADER.length).find(({ title }) => title.startsWith('Enforce'));
    assert.ok(page.includes(applied(files, enforce)['CMakeLists.txt'].slice(HEADER.length)));
  });
});

function sectionsOf(page) {
  return new Map([...page.matchAll(/^## (.*)\n((?:(?!## ).*\n)*)/gm)].map((match) => match.slice(1)));
}

function blocksOf(section, language) {
  return [...section.matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap((match) => (match[1] === language ? match[2] : []));
}

function run(block, settings, code) {
  const text = withHeader(block);
  const defines = Object.fromEntries([...text.matchAll(/^# cmake -D (\w+)=(.*)$/gm)].map((match) => match.slice(1)));
  const machine = /--machine (\w+)/.exec(text)?.[1] ?? 'any';
  const parts = ['CMakeLists.txt', ...text.split(/^# In (\S+):\n/m)];
  const files = parts.flatMap((name, index) => (index % 2 === 0 ? [[name, parts[index + 1]]] : []));
  const found = concerning(code, check(Object.fromEntries(files), { settings: { defines, machine, ...settings } }));
  return {
    marked: files.flatMap(([name, content]) =>
      content.split('\n').flatMap((line, index) => (line.includes('# <-') ? `${name}:${index + 1}` : [])),
    ),
    reported: found.map(({ name, line }) => `${name}:${line}`),
    codes: found.map(({ code }) => code),
  };
}
