/** One side of a comparison: a run of its own, and all of its results that are compared. */
import { certainlyRuns, writesOf } from '../../analysis/analysis.ts';
import type { Binding, ProblemCode, Step } from '../../analysis/events.ts';
import { StableKeys } from '../../interpreter/machine/stable-keys.ts';
import type { Poll } from '../../project/workspace/run.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Variation, Workspace } from '../../project/workspace/workspace.ts';
import { buildSystemOf, ownLocation, stepOfOrigin } from '../../queries/build.ts';
import { type Location, describeLocation } from '../../queries/locations.ts';
import { ownFiles } from '../../queries/own-files.ts';
import { faultsOf } from '../../targets/errors.ts';
import { type TargetReport, reportOn } from '../../targets/report.ts';
import { withKeysFrom } from '../../values/fresh-keys.ts';
import type { Text } from '../../values/value.ts';

export interface Side {
  readonly snapshot: Snapshot;
  /** The entries that a user can see and set. */
  readonly cache: ReadonlyMap<string, Binding>;
  readonly targets: readonly TargetReport[];
  readonly files: ReadonlyMap<string, Text>;
  /** The steps whose code could not be seen, or at which the analysis hit a limit. */
  readonly gaps: readonly Step[];
  /** Why CMake would stop while it configures. The rest is then empty. */
  readonly error: string | undefined;
  /** Why it would stop when it generates. The lists are still what the project asks for. */
  readonly lateError: string | undefined;
}

/** With `cache`, only the cache is of interest. */
export function analyseSide(
  workspace: Pick<Workspace, 'withVariation'>,
  entry: string,
  variation: Variation,
  wanted: 'all' | 'cache',
  poll?: Poll,
): Side {
  const keys = new StableKeys();
  return withKeysFrom(keys, () =>
    workspace.withVariation(variation, (varied) => {
      const snapshot = varied.snapshot(entry, poll);
      keys.end();
      const { analysis } = snapshot;
      const error = errorOf(snapshot);
      const cache = new Map(error ? [] : [...analysis.cache()].filter(([, binding]) => isVisible(binding)));
      if (error || wanted === 'cache')
        return { snapshot, cache, targets: [], files: new Map(), gaps: [], error, lateError: undefined };
      const system = buildSystemOf(snapshot);
      const targets = system.targets.map(({ target }) => {
        poll?.();
        return reportOn(system, target);
      });
      const gaps = analysis
        .all('problem')
        .filter(({ code, step }) => (code === 'unseen-code' || code === 'analysis-limit') && !step.inactive);
      const [fault] = faultsOf(system);
      const lateError =
        fault &&
        placed(
          snapshot,
          ownLocation(snapshot, fault.origin && stepOfOrigin(snapshot, fault.origin, fault.text)),
          fault.message,
        );
      return {
        snapshot,
        cache,
        targets,
        files: system.build.writtenFiles(),
        gaps: gaps.map(({ step }) => step),
        error,
        lateError,
      };
    }),
  );
}

const STOPPING: readonly ProblemCode[] = [
  'invalid-arguments',
  'unknown-command',
  'missing-file',
  'fatal-message',
  'old-cmake',
];

function errorOf(snapshot: Snapshot): string | undefined {
  if (snapshot.configuration.mode !== 'project' || !snapshot.file(snapshot.configuration.entry))
    return 'it has no CMakeLists.txt that can be read.';
  const files = snapshot.analysis.files();
  const broken = ownFiles(snapshot).find(
    ({ source, errors }) => errors.length > 0 && files.get(source.path) === 'active',
  );
  if (broken) return placed(snapshot, { source: broken.source, ...broken.errors[0] }, broken.errors[0].message);
  const problem = snapshot.analysis
    .all('problem')
    .find(({ code, step }) => STOPPING.includes(code) && certainlyRuns(step));
  return problem && placed(snapshot, ownLocation(snapshot, problem.step), problem.message);
}

function placed(snapshot: Snapshot, location: Location | undefined, message: string): string {
  return `${location ? `${describeLocation(snapshot, location)}: ` : ''}${message.replace(/\s+/g, ' ').trim()}`;
}

function isVisible(binding: Binding): boolean {
  return writesOf(binding).some(
    ({ cache }) => cache !== undefined && cache.type !== 'INTERNAL' && cache.type !== 'STATIC',
  );
}
