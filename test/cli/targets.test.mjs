import assert from 'node:assert/strict';
import fs from 'node:fs';
import { cli } from '../support/cli.mjs';
import { PREAMBLE, claimedTargets, configure, project } from '../targets/real-cmake.mjs';

const PAGE = fs.readFileSync(new URL('../../docs/targets.md', import.meta.url), 'utf8');
const EXAMPLE = { 'CMakeLists.txt': /```cmake\n([^]*?)```/.exec(PAGE)[1] };

describe('cmake-lens targets', () => {
  it('prints what the manual shows', () => {
    const source = project(EXAMPLE);
    configure(source, [], `${source}/build`);
    const examples = [...PAGE.matchAll(/^\$ cmake-lens (.*)\n([^]*?)```/gm)];
    assert.ok(examples.length > 0);
    for (const [, line, printed] of examples) assert.equal(cli(source, ...line.split(' ')).out, printed);
  });

  it('gives each item its place and its chain in JSON', () => {
    const source = project(EXAMPLE);
    const [app] = claimedTargets(source, '--target', 'app', '--config', 'Debug');
    const file = `${source}/CMakeLists.txt`;
    assert.deepEqual([app.name, app.type, app.file, app.line], ['app', 'EXECUTABLE', file, 8]);
    assert.deepEqual(app.compile.CXX.definitions, [{ value: 'TRACE', file, line: 5, via: ['net', 'core'] }]);
  });

  it('says when a target may not exist', () => {
    const source = project({ 'CMakeLists.txt': `${PREAMBLE}if(DEFINED ENV{X})\nadd_library(x x.c)\nendif()` });
    const [{ when, sources }] = claimedTargets(source);
    assert.deepEqual([when, sources[0].when], ['DEFINED ENV{X}', undefined]);
  });

  it('names a target that is not there', () => {
    const { status, err } = cli(project(EXAMPLE), 'targets', '--target', 'nope');
    assert.deepEqual([status, err], [2, 'cmake-lens: The project builds no target "nope" in this configuration.\n']);
  });
});
