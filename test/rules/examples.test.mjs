/**
 * Runs examples/<code>.txt. An example begins with `## title` and optional `settings: JSON`, then comes the top
 * CMakeLists.txt, and more files after `=== name`. `#!` ends each line where the rule reports, with the severity if it
 * is not the usual one, or another rule's code, or `"words"` of the message. Nothing else may be reported.
 * `=== fix: Title` or `=== safe fix: Title` gives what that fix makes of the file, without the marks.
 */
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { RULES } from '../../server/src/rules/index.ts';
import { HEADER, applied, check, concerning, withHeader } from './support.mjs';

const MARK = / #!(.*)$/gm;

for (const rule of RULES) {
  describe(rule.code, () => {
    const text = fs.readFileSync(new URL(`examples/${rule.code}.txt`, import.meta.url), 'utf8');
    const examples = text.split(/^## /m).slice(1).map(readExample);

    it('has examples that fire and examples that must not', () => {
      assert.deepEqual(new Set(examples.map(({ marks }) => marks.length > 0)), new Set([true, false]));
    });

    for (const example of examples) it(example.title, () => verify(example, rule));
  });
}

function readExample(text) {
  const [, title, settings, body] = /^(.*)\n(?:settings: (.*)\n)?([^]*)$/.exec(text);
  const [top, ...sections] = body.split(/^=== (.*)\n/m).map((part) => part.replace(/\n+$/, '\n'));
  const example = { title, options: { settings: JSON.parse(settings ?? '{}') }, files: {}, marks: [], fixes: [] };
  const entries = ['CMakeLists.txt', withHeader(top), ...sections];
  for (let index = 0; index < entries.length; index += 2) {
    const [name, content] = entries.slice(index);
    const fix = /^(safe )?fix: (.*)/.exec(name);
    if (fix) example.fixes.push({ title: fix[2], safe: Boolean(fix[1]), content });
    else example.files[name] = content.replace(MARK, '');
    for (const { 1: mark, index: offset } of content.matchAll(MARK)) {
      example.marks.push({ name, line: content.slice(0, offset).split('\n').length, mark: mark.trim() });
    }
  }
  return example;
}

function verify({ files, options, marks, fixes }, rule) {
  const found = concerning(rule.code, check(files, options));
  const expected = marks.map(({ name, line, mark }) => {
    const other = RULES.find(({ code }) => code === mark) ?? rule;
    return `${name}:${line} ${other.code} ${mark === 'information' ? mark : other.severity}`;
  });
  const actual = found.map(({ name, line, code, severity }) => `${name}:${line} ${code} ${severity}`);
  assert.deepEqual(
    actual.toSorted(),
    expected.toSorted(),
    found.map(({ line, message }) => `${line}: ${message}`).join('\n') || 'nothing was reported',
  );
  marks.forEach(({ mark }, index) => {
    const { message } = found[actual.indexOf(expected[index])];
    if (mark.startsWith('"')) assert.ok(message.includes(mark.slice(1, -1)), message);
  });

  const own = found.filter(({ code }) => code === rule.code);
  const offered = own.flatMap((finding) => finding.fixes.map((fix) => ({ ...fix, finding })));
  for (const { title, safe, content } of fixes) {
    const fix = offered.find((one) => one.title === title);
    assert.ok(fix, `${title} is not among: ${offered.map((one) => one.title)}`);
    assert.equal(applied(files, fix)[fix.finding.name].replace(HEADER, ''), content);
    assert.equal(Boolean(fix.safe), safe);
  }
  // Ignoring works alike everywhere, so once for each example is enough.
  const ignoring = offered.filter(({ title }) => title.endsWith('on this line'));
  for (const fix of [...offered.filter(({ title }) => !title.startsWith('Ignore')), ...ignoring.slice(0, 1)]) {
    const after = concerning(rule.code, check(applied(files, fix), options));
    // A fix moves lines, and may bring the next mistake of the same kind to light.
    const gist = ({ code, message }) => code + message.replace(/(line |:)\d+/g, '');
    const count = (list) => list.filter((one) => gist(one) === gist(fix.finding)).length;
    assert.ok(count(after) < count(found), `"${fix.title}" leaves: ${fix.finding.message}`);
    const broken = after.filter(
      ({ severity, code }) => severity === 'error' && !found.some((one) => one.code === code),
    );
    assert.deepEqual(broken.map(gist), [], fix.title);
  }
}
