import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { BUILD_COMMANDS } from '../../server/src/interpreter/commands/build.ts';
import { DATA_COMMANDS } from '../../server/src/interpreter/commands/data.ts';
import { isBuiltIn } from '../../server/src/interpreter/commands/index.ts';
import { cmakeCommandNames } from '../../server/src/reference/commands.ts';
import { analyse } from '../support/analyse.mjs';
import { CMAKE } from '../support/cmake.mjs';

describe("the commands in CMake's manual", () => {
  it('are all built in', () => {
    assert.deepEqual(
      cmakeCommandNames().filter((name) => !isBuiltIn(name)),
      [],
    );
  });

  it('are refused in a script if CMake has them only for projects', () => {
    const names = cmakeCommandNames().filter((name) => !/^(?:ctest_|end|else)/.test(name));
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
