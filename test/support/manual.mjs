import { existsSync, readFileSync, readdirSync } from 'node:fs';

/** As much of a host as it takes to read a manual. */
export const DISK = {
  bytes: (path) => (existsSync(path) ? readFileSync(path, 'latin1') : undefined),
  entries: (path) => (existsSync(path) ? readdirSync(path) : undefined),
};
