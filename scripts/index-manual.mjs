// Rewrites server/src/reference/index.json from the manual of the newest CMake:
// TEST_CMAKE=path/to/cmake npm run index-manual
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { buildIndex } from '../server/src/reference/indexing.ts';
import { Pages } from '../server/src/reference/pages.ts';
import { INSTALLATION } from '../test/support/cmake.mjs';
import { DISK } from '../test/support/manual.mjs';

const filepath = fileURLToPath(new URL('../server/src/reference/index.json', import.meta.url));
const json = JSON.stringify(buildIndex(new Pages(DISK, INSTALLATION.root)), null, 2);
writeFileSync(filepath, await format(json, { ...(await resolveConfig(filepath)), filepath }));
