import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { sitesOf } from './sites.mjs';

/** What real CMake did in a project's first and second configure, and the build directory between the two. */
export class Recording {
  constructor({ source, cmake, flags, store }) {
    const key = createHash('sha256')
      .update([source, cmake, ...flags].join('\0'))
      .digest('hex');
    const folder = path.join(store, `${path.basename(source)}-${key.slice(0, 8)}`);
    const [trace, saved] = [path.join(folder, 'trace.json'), path.join(folder, 'sites.json')];
    [this.build, this.configured] = [path.join(folder, 'build'), path.join(folder, 'configured')];

    const configure = () => {
      const tracing = ['--trace-expand', '--trace-format=json-v1', `--trace-redirect=${trace}`];
      const run = spawnSync(cmake, ['-S', source, '-B', this.build, ...flags, ...tracing], { maxBuffer: Infinity });
      if (run.status !== 0) throw new Error(`CMake cannot configure ${source}:\n${run.error?.message ?? run.stderr}`);
      return sitesOf(fs.readFileSync(trace, 'utf8'), source);
    };

    if (!fs.existsSync(saved)) {
      fs.rmSync(folder, { recursive: true, force: true });
      fs.mkdirSync(folder, { recursive: true });
      const fresh = configure();
      fs.cpSync(this.build, this.configured, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
      fs.writeFileSync(saved, JSON.stringify({ fresh, configured: configure() }));
      for (const leftOver of [trace, this.build]) fs.rmSync(leftOver, { recursive: true });
    }
    this.sites = JSON.parse(fs.readFileSync(saved, 'utf8'));
  }

  /** Calls `action` with the build directory as that run of CMake found it. */
  withBuildDirectory(mode, action) {
    if (mode === 'fresh') return action(this.build);
    fs.renameSync(this.configured, this.build);
    try {
      return action(this.build);
    } finally {
      fs.renameSync(this.build, this.configured);
    }
  }
}
