import type { Analysis } from '../../analysis/analysis.ts';
import type { Configuration } from '../../analysis/configuration.ts';
import type { Host } from '../../analysis/host.ts';
import type { ListFile } from '../../syntax/tree.ts';
import type { Settings } from '../configuration/settings.ts';

/** What is known of a project without an analysis. */
export type Preview = Pick<Snapshot, 'configuration' | 'settings' | 'host'>;

/** A project as it stands now, with its analysis: all that a rule or a feature is given. Stale after any edit. */
export interface Snapshot {
  /** The folder of the top CMakeLists.txt. */
  readonly root: string;
  /** The analysis of the project, or of a single file that is not part of it. `configuration.mode` tells which. */
  readonly analysis: Analysis;
  readonly configuration: Configuration;
  /** For people: `As on a first configure, Linux, preset "debug"`. */
  readonly description: string;
  /** The settings of the editor or the command line, merged over those of `.cmake-lens.json`. */
  readonly settings: Settings;
  readonly host: Host;
  file(path: string): ListFile | undefined;
  /** The workspace's list files that may define a command whose name, in lower case, passes the test, in a run or not. */
  filesDefining(isWanted: (name: string) => boolean): ListFile[];
  /** Whether the file is the project's own: neither CMake's, nor a package's, nor in a build directory. */
  isOwn(path: string): boolean;
}
