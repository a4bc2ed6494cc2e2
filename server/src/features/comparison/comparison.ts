/** Compares two versions or two configurations of a project. */
import type { Settings } from '../../project/configuration/settings.ts';
import type { FileSystem } from '../../project/files/system.ts';
import type { Poll } from '../../project/workspace/run.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { Variation, Workspace } from '../../project/workspace/workspace.ts';
import { type Change, cacheChanges, changesBetween } from './changes.ts';
import { analyseSide } from './side.ts';

export interface Question {
  /** The top CMakeLists.txt. */
  readonly entry: string;
  /** Another version of the project, which is shown at the project's own path so that the paths in both agree. */
  readonly base?: { readonly name: string; readonly mount: (buildDirectory: string) => FileSystem };
  /** What differs on the other side. Its `defines` are added to those of both. */
  readonly with: Partial<Pick<Settings, 'defines' | 'preset' | 'platform'>>;
}

export interface Comparison {
  readonly snapshot: Snapshot;
  readonly changes: readonly Change[];
  /** Sentences about errors that CMake would give when it generates. */
  readonly warnings: readonly string[];
}

/** The sides cannot be compared. The message is for the user. */
export class ComparisonError extends Error {}

export function compare(workspace: Pick<Workspace, 'withVariation'>, question: Question, poll?: Poll): Comparison {
  const { entry, base } = question;
  const { preset, platform, defines = [] } = question.with;
  const { configuration } = workspace.withVariation({}, (copy) => copy.preview(entry))!;
  const { binaryDirectory } = configuration;
  const names = [
    base?.name ?? 'The project as it stands',
    base ? 'The changed project' : 'The project with the other settings',
  ];
  const analyse = (wanted: 'all' | 'cache', fresh: boolean): ReturnType<typeof analyseSide>[] => {
    // Both sides build in one place, and know as much of the machine as the side that knows less.
    const shared = (settings: Settings): Settings => ({
      ...settings,
      buildDirectory: binaryDirectory,
      fresh: settings.fresh || fresh,
      machine: platform ? 'any' : settings.machine,
    });
    const changed = (settings: Settings): Settings => ({
      ...shared(settings),
      ...(preset !== undefined && { preset }),
      ...(platform !== undefined && { platform }),
      defines: new Map([...settings.defines, ...defines]),
    });
    const variations: Variation[] = [
      { settings: shared, fileSystem: base?.mount(binaryDirectory) },
      { settings: changed },
    ];
    return variations.map((variation) => analyseSide(workspace, entry, variation, wanted, poll));
  };
  // The cache of one preset or platform does not serve another.
  const sides = analyse('all', preset !== undefined || platform !== undefined);
  sides.forEach(({ error }, index) => {
    if (error) throw new ComparisonError(`${names[index]} would not configure: ${error}`);
  });
  const changes = changesBetween(sides[0], sides[1]);
  if (base && sides[1].snapshot.configuration.configured) {
    const [old, now] = analyse('cache', true);
    const isHidden = ({ name, uncertain }: Change): boolean =>
      !uncertain && !changes.some((change) => change.kind === 'cache' && change.name === name);
    const hidden = old.error || now.error ? [] : cacheChanges(old, now).filter(isHidden);
    changes.unshift(...hidden.map((change): Change => ({ ...change, onlyFresh: true })));
  }
  const warnings = sides.flatMap(({ lateError }, index) =>
    lateError ? [`${names[index]} would fail when CMake generates: ${lateError}`] : [],
  );
  return { snapshot: sides[1].snapshot, changes, warnings };
}
