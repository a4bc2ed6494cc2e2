import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { BUILD_COMMANDS } from '../../server/src/interpreter/commands/build.ts';
import { DATA_COMMANDS } from '../../server/src/interpreter/commands/data.ts';
import { isBuiltIn } from '../../server/src/interpreter/commands/index.ts';
import { INSTALLATION } from '../support/cmake.mjs';

const DOCUMENTED = readdirSync(`${INSTALLATION.root}/Help/command`)
  .filter((file) => /^[a-z_]+\.rst$/.test(file))
  .map((file) => file.replace('.rst', ''));

describe("the commands in CMake's manual", () => {
  it('are all built in', () => {
    assert.ok(DOCUMENTED.length > 100);
    assert.deepEqual(
      DOCUMENTED.filter((name) => !isBuiltIn(name)),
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
