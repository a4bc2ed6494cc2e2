import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const slashed = (file) => file.replaceAll('\\', '/');

/** The reference CMake. Its package ships it without the run bit. */
export const CMAKE = slashed(fs.realpathSync(require('cmake-runtime')('cmake')));
fs.chmodSync(CMAKE, 0o755);

const { version } = JSON.parse(fs.readFileSync(path.join(CMAKE, '../../package.json'), 'utf8'));
const root = slashed(path.join(CMAKE, `../../share/cmake-${version.replace(/\.\d+$/, '')}`));

export const INSTALLATION = { command: CMAKE, root, version };
