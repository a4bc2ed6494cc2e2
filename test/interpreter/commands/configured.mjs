import assert from 'node:assert/strict';
import fs from 'node:fs';
import { gradeOf } from '../../../bench/accuracy/grades.mjs';
import { Recording } from '../../../bench/accuracy/recording.mjs';
import { cli } from '../../support/cli.mjs';
import { CMAKE } from '../../support/cmake.mjs';
import { scratch } from '../../support/scratch.mjs';

/** Nothing that we claim before the first configure is wrong, and all that we claim after it is exact. */
export function agreesOnceConfigured(program, cmake = CMAKE) {
  const { recording, claims } = configure(program, cmake);
  const graded = (mode, isFault) => {
    const claimed = claims(mode);
    assert.ok(recording.sites[mode].length > 0);
    return recording.sites[mode]
      .map((site) => ({ ...site, mode, claim: claimed.get(site.place) }))
      .filter(({ claim, values }) => isFault(gradeOf(claim, values)))
      .map(
        ({ written, values, claim }) =>
          `${mode}: ${written} is ${JSON.stringify(values)}, not ${JSON.stringify(claim?.value)}`,
      );
  };
  assert.deepEqual(
    [...graded('fresh', (grade) => grade === 'wrong'), ...graded('configured', (grade) => grade !== 'exact')],
    [],
  );
}

/** What we claim for the last `${name}` once the project has been configured and these files have been added. */
export function claimAfterAdding(program, files, name) {
  const { source, claims } = configure(program, CMAKE);
  for (const [file, text] of Object.entries(files)) fs.writeFileSync(`${source}/${file}`, text);
  return [...claims('configured').values()].findLast((read) => read.name === name).value;
}

function configure(program, cmake) {
  const source = scratch(program);
  const recording = new Recording({ source, cmake, flags: [], store: scratch() });
  const claims = (mode) =>
    recording.withBuildDirectory(mode, (build) => {
      const { out } = cli(source, 'values', '--format', 'json', '--build-dir', build, '--cmake', cmake);
      return new Map(JSON.parse(out).reads.map((read) => [`${read.file}:${read.line}:${read.column}`, read]));
    });
  return { source, recording, claims };
}
