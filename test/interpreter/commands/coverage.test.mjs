import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { BUILD_COMMANDS } from '../../../server/src/interpreter/commands/build.ts';
import { DATA_COMMANDS } from '../../../server/src/interpreter/commands/data.ts';
import { BUILT_INS } from '../../../server/src/interpreter/commands/index.ts';
import { cmakeCommandNames } from '../../../server/src/reference/commands.ts';
import { analyse } from '../../support/analyse.mjs';
import { CMAKE, INSTALLATION } from '../../support/cmake.mjs';
import { agrees } from '../../support/differential.mjs';
import { project } from './support.mjs';

describe("the commands in CMake's manual", () => {
  it('are all built in', () => {
    assert.deepEqual(
      cmakeCommandNames().filter((name) => !BUILT_INS.has(name)),
      [],
    );
  });

  it('are refused in a script if CMake has them only for projects', () => {
    const listed = execFileSync(CMAKE, ['--help-command-list'], { encoding: 'utf8' }).trim().split(/\s+/);
    const names = listed.filter((name) => !/^(?:ctest_|end|else)/.test(name));
    for (const name of names) {
      const outcomes = ['', 'a b', 'a b c', 'a b c d'].map((words) => analyse(`${name}(${words})`));
      const problems = outcomes.flatMap(({ analysis }) => analysis.all('problem'));
      const { stderr } = spawnSync(CMAKE, ['-P', `${outcomes[0].root}/script.cmake`], { encoding: 'utf8' });
      assert.equal(
        problems.some(({ message }) => message.endsWith('cannot be used in a script.')),
        /not scriptable|Unknown CMake command/.test(stderr),
        name,
      );
    }
  });

  const asking = (names) => names.map((name) => `if(COMMAND ${name})\nmessage(${name})\nendif()\n`).join('');

  it('are defined where CMake defines them', () => {
    agrees(asking(cmakeCommandNames()));
    agrees(project(asking(cmakeCommandNames())));
  });

  it('may be defined by a script that lacks them', () =>
    agrees(`macro(add_link_options)\nendmacro()\n${asking(['add_link_options', '_add_link_options'])}`));

  it('are not defined in a version before their first', () => {
    const installation = { ...INSTALLATION, version: '3.18.4' };
    assert.deepEqual(analyse(asking(['cmake_language', 'cmake_path', 'block']), { installation }).shown, [
      ['cmake_language'],
    ]);
  });

  it('may or may not be defined for a file whose use is not known', () => {
    const text = ['ctest_start', 'add_link_options']
      .map((name) => `if(COMMAND ${name})\nmessage(yes)\nelse()\nmessage(no)\nendif()\n`)
      .join('');
    assert.deepEqual(analyse(text, { mode: 'alone' }).shown.flat(), ['yes', 'no', 'yes', 'no']);
  });

  it('are each modelled, or declared with their outputs', () => {
    const handlers = Object.entries({ ...DATA_COMMANDS, ...BUILD_COMMANDS }).flatMap(([name, entry]) =>
      Object.entries(entry.subcommands ?? { '': entry }).map(([subcommand, handler]) => [
        `${name}(${subcommand})`,
        handler,
      ]),
    );
    assert.deepEqual(
      handlers.filter(([, { run, outputs }]) => !run && !outputs).map(([name]) => name),
      [],
    );
  });
});
