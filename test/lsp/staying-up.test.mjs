import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { mutate, typeOut } from '../support/every-feature.mjs';
import { startServer } from '../support/server.mjs';

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));
const files = Object.fromEntries(
  fs
    .readdirSync(EXAMPLES, { recursive: true })
    .filter((name) => /(CMakeLists\.txt|\.cmake|Presets\.json)$/.test(name) && !name.startsWith('build'))
    .map((name) => [name, fs.readFileSync(path.join(EXAMPLES, name), 'utf8')]),
);
files['awkward/CMakeLists.txt'] = String.raw`option(FAST "é😀" ON)
macro(each list)
  foreach(item IN LISTS ${'$'}{list})
    list(APPEND seen_${'$'}{item} [=[a]]b]=] "x\
y" $ENV{HOME})
  endforeach()
endmacro()
#[[ a
]] if(NOT (FAST AND $CACHE{FAST}))
  set(A 1 READONLY)
else()
  each(FEATURES)
endif()
`.replaceAll('\n', '\r\n');
files['CMakeLists.txt'] += 'add_subdirectory(awkward)\n';

describe('staying up', () => {
  let server;
  beforeEach(async () => (server = await startServer(files)));
  afterEach(() => server.close());

  for (const name of Object.keys(files).filter((name) => !name.endsWith('.json'))) {
    it(`answers within the document while ${name} is typed out and mutated`, async () => {
      const before = await server.diagnostics(name);
      await typeOut(server, name);
      await mutate(server, name, { seed: 20_240_229, count: 60 });
      assert.deepEqual(await server.diagnostics(name), before);
    });
  }
});
