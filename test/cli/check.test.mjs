import assert from 'node:assert/strict';
import fs from 'node:fs';
import { rewrite } from '../../server/src/cli/rewrite.ts';
import { cli } from '../support/cli.mjs';
import { scratch } from '../support/scratch.mjs';

const HEAD = 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n';
const OVERWRITE = `${HEAD}set(A 1) # cmake-lens: readonly\nmessage(\${A})\n\tset(A 2)\n`;

const diagnostics = (root, ...argv) => JSON.parse(cli(root, 'check', '--format=json', ...argv).out).diagnostics;

describe('cmake-lens check', () => {
  it('exits with 1 for a warning, and 0 for anything milder', () => {
    const statusWith = (severity) => {
      const settings = JSON.stringify({ rules: { 'readonly-overwrite': severity } });
      return cli(scratch({ 'CMakeLists.txt': OVERWRITE, '.cmake-lens.json': settings }), 'check').status;
    };
    assert.deepEqual(['error', 'warning', 'information', 'off'].map(statusWith), [1, 1, 0, 0]);
  });

  it('goes on past a fault in the settings', () => {
    const root = scratch({
      'CMakeLists.txt': HEAD,
      '.cmake-lens.json': '{"preset": "gone", "rules": {"lost-rite": "off"}, "fresh": 1}',
    });
    const { status, err } = cli(root, 'check');
    assert.equal(status, 0);
    assert.match(err, /^cmake-lens: .cmake-lens.json: .*"fresh".*\n.*"gone".*\n.*"lost-rite".*\nNo problems found.\n$/);
  });

  it('checks each project of a folder, and a file only once', () => {
    const root = scratch({
      'a/CMakeLists.txt': OVERWRITE,
      'a/unused.cmake': 'oops',
      'b/CMakeLists.txt': OVERWRITE,
      'loose.cmake': 'oops',
    });
    const filesOf = (...paths) => diagnostics(root, ...paths).map(({ file }) => file.slice(root.length + 1));
    assert.deepEqual(filesOf('.', 'a', 'a/CMakeLists.txt'), ['a/CMakeLists.txt', 'b/CMakeLists.txt', 'loose.cmake']);
    assert.deepEqual(filesOf('a/unused.cmake'), ['a/unused.cmake']);
  });

  it('goes on past a file that it cannot read', () => {
    const root = scratch({
      'a/CMakeLists.txt': '',
      'b.cmake': Buffer.from('\uFEFFset(A)', 'utf16le'),
      'c/CMakeLists.txt': OVERWRITE,
    });
    fs.truncateSync(`${root}/a/CMakeLists.txt`, 20 * 2 ** 20);
    const { status, out, err } = cli(root, 'check', '--format=json');
    assert.deepEqual(
      [status, JSON.parse(out).diagnostics.map(({ code }) => code)],
      [2, ['analysis-limit', 'readonly-overwrite']],
    );
    assert.match(err, /a\/CMakeLists.txt is larger than 16 MB.*b.cmake is encoded as UTF-16/s);
  });

  it('puts the mark under the place, after tabs and wide letters', () => {
    const { out } = cli(scratch({ 'CMakeLists.txt': `${HEAD}\tset(A "日本" READONLY)` }), 'check');
    assert.match(out, /^CMakeLists.txt:3:13: warning: .* \[readonly-keyword\]\n/);
    assert.deepEqual(out.split('\n').slice(1, 3), [
      '    3 |     set(A "日本" READONLY)',
      '      |                  ^~~~~~~~',
    ]);
  });

  it('cuts a very long line around the place', () => {
    const { out } = cli(scratch({ 'CMakeLists.txt': `${HEAD}set(A ${'x '.repeat(5000)}READONLY)` }), 'check');
    const [, line, mark] = out.split('\n');
    assert.ok(line.length < 200 && line.indexOf('READONLY') === mark.indexOf('^'));
  });

  it('writes JSON', () => {
    const root = scratch({ 'CMakeLists.txt': OVERWRITE });
    const [{ message, ...rest }, ...others] = diagnostics(root);
    const place = { file: `${root}/CMakeLists.txt`, line: 5, column: 6, endLine: 5, endColumn: 7 };
    assert.deepEqual([rest, others], [{ ...place, code: 'readonly-overwrite', severity: 'warning' }, []]);
    assert.match(message, /^Variable A is read-only/);
  });

  it('writes SARIF', () => {
    const root = scratch({ 'a b/CMakeLists.txt': OVERWRITE });
    const { version, runs } = JSON.parse(cli(root, 'check', '--format', 'sarif').out);
    const [{ ruleId, ruleIndex, level, locations, relatedLocations }] = runs[0].results;
    assert.deepEqual([version, level, runs[0].tool.driver.rules[ruleIndex].id], ['2.1.0', 'warning', ruleId]);
    assert.deepEqual(locations[0].physicalLocation, {
      artifactLocation: { uri: 'a%20b/CMakeLists.txt', uriBaseId: '%SRCROOT%' },
      region: { startLine: 5, startColumn: 6, endLine: 5, endColumn: 7 },
    });
    assert.equal(relatedLocations[0].physicalLocation.region.startLine, 3);
    assert.equal(runs[0].originalUriBaseIds['%SRCROOT%'].uri, `file://${root}/`);
    for (const rule of runs[0].tool.driver.rules) assert.ok(rule.fullDescription.text && rule.help.text, rule.id);
  });

  it('tells where the findings are once there are more than GitHub shows', () => {
    const annotations = (count) => {
      const root = scratch({ 'CMakeLists.txt': HEAD + 'message(SEND_ERROR no)\n'.repeat(count) });
      return cli(root, 'check', '--format', 'github').out.trimEnd().split('\n');
    };
    assert.equal(annotations(10).length, 10);
    const [notice, ...errors] = annotations(11);
    assert.match(notice, /^::notice title=cmake-lens::GitHub shows only 10 .* all 11 findings\.$/);
    assert.equal(errors.length, 11);
    assert.match(errors[10], /^::error file=CMakeLists.txt,line=13,.*::CMakeLists.txt:13:\d+: CMake reports/);
  });

  describe("keeps users' text as text", () => {
    const ODD = '\x1b[2J \x9b \u202e \\n::error::x ##[error]y 100% [a](b) {0}';
    let root;
    before(() => (root = scratch({ '::a,b/CMakeLists.txt': `${HEAD}set(A "${ODD}")\nmessage(FATAL_ERROR "\${A}")` })));

    for (const line of [
      'check',
      'check --format=json',
      'check --format=sarif',
      'values',
      'values --format=json',
      'explain A',
    ]) {
      it(`in ${line}`, () => {
        const { out } = cli(root, ...line.split(' '));
        assert.ok(out.includes('100%'), out);
        assert.doesNotMatch(out, /[^\P{C}\n]|^\s*::|##\[/mu);
      });
    }

    it('in annotations', () => {
      const { out } = cli(root, 'check', '--format=github');
      assert.match(
        out,
        /^::error file=[^:,]+,line=4,endLine=4,col=\d+,endColumn=\d+,title=fatal-message::\P{C}*100%25\P{C}*\n$/u,
      );
    });

    it('in SARIF, where brackets and braces have a meaning', () => {
      const { text } = JSON.parse(cli(root, 'check', '--format=sarif').out).runs[0].results[0].message;
      assert.ok(text.includes('\\[a\\] (b) {{0}}'), text);
    });

    it('and whole in JSON', () => {
      assert.equal(JSON.parse(cli(root, 'values', '--format=json').out).reads[0].value, ODD.replace('\\n', '\n'));
    });
  });
});

describe('cmake-lens check --fix', () => {
  const saved = (body) => Buffer.from(`\xef\xbb\xbf# caf\xe9\n${HEAD}${body}`.replaceAll('\n', '\r\n'), 'latin1');
  const [BROKEN, MENDED] = [saved('set(A 1 READONLY)\n'), saved('# cmake-lens: readonly\nset(A 1)\n')];

  it('keeps the encoding, the line ends, the permissions and a link', () => {
    const root = scratch({ 'real.txt': BROKEN });
    fs.chmodSync(`${root}/real.txt`, 0o664);
    fs.symlinkSync('real.txt', `${root}/CMakeLists.txt`);
    assert.deepEqual(cli(root, 'check', '--fix'), {
      status: 0,
      out: '',
      err: 'Fixed 1 problem in 1 file.\nNo problems found.\n',
    });
    assert.deepEqual(fs.readFileSync(`${root}/real.txt`), MENDED);
    assert.equal(fs.statSync(`${root}/real.txt`).mode & 0o777, 0o664);
    assert.deepEqual(
      [fs.readdirSync(root), fs.readlinkSync(`${root}/CMakeLists.txt`)],
      [['CMakeLists.txt', 'real.txt'], 'real.txt'],
    );
  });

  it('replaces the file in one step', () => {
    const root = scratch({ 'CMakeLists.txt': BROKEN });
    const reader = fs.openSync(`${root}/CMakeLists.txt`);
    cli(root, 'check', '--fix');
    assert.deepEqual([fs.readFileSync(reader), fs.readFileSync(`${root}/CMakeLists.txt`)], [BROKEN, MENDED]);
    fs.closeSync(reader);
  });

  it('leaves a read-only file, and still reports its problems', () => {
    const root = scratch({ 'CMakeLists.txt': BROKEN });
    fs.chmodSync(`${root}/CMakeLists.txt`, 0o444);
    const { status, out, err } = cli(root, 'check', '--fix');
    assert.deepEqual([status, fs.readFileSync(`${root}/CMakeLists.txt`)], [2, BROKEN]);
    assert.match(out + err, /readonly-keyword.*is left as it is: it is read-only/s);
  });

  it('leaves a file that has changed since it was read', () => {
    const path = `${scratch({ file: 'newer' })}/file`;
    assert.throws(() => rewrite(path, { from: 'older', to: 'fixed' }), /has changed/);
    assert.equal(fs.readFileSync(path, 'utf8'), 'newer');
  });

  it('touches only the files asked about', () => {
    const root = scratch({
      'CMakeLists.txt': saved('set(B 1 READONLY)\ninclude(a.cmake)\n'),
      'a.cmake': 'set(A 1 READONLY)',
    });
    cli(root, 'check', '--fix', 'a.cmake');
    assert.deepEqual(
      diagnostics(root).map(({ file }) => file),
      [`${root}/CMakeLists.txt`],
    );
  });
});

describe('cmake-lens check --script', () => {
  it('checks a script that is outside the working directory', () => {
    const root = scratch({ 'here/README': '', 'there/s.cmake': 'message(FATAL_ERROR stop)\n' });
    assert.match(cli(`${root}/here`, 'check', '-P', '../there/s.cmake').out, /CMake stops here: stop/);
  });
});
