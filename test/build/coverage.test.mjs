import assert from 'node:assert/strict';
import { BUILD_COMMANDS } from '../../server/src/interpreter/commands/build.ts';
import { DATA_COMMANDS } from '../../server/src/interpreter/commands/data.ts';
import { isBuiltIn } from '../../server/src/interpreter/commands/index.ts';
import { cmakeCommandNames } from '../../server/src/reference/commands.ts';

describe("the commands in CMake's manual", () => {
  it('are all built in', () => {
    assert.deepEqual(
      cmakeCommandNames().filter((name) => !isBuiltIn(name)),
      [],
    );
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
