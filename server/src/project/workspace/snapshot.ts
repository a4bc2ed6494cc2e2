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
  /** For a file that no run reaches, that file's alone; `configuration.mode` tells. */
  readonly analysis: Analysis;
  readonly configuration: Configuration;
  /** For people: `Fresh configure, Linux, preset "debug"`. */
  readonly description: string;
  /** The editor's or the command line's, over those of `.cmake-lens.json`. */
  readonly settings: Settings;
  readonly host: Host;
  file(path: string): ListFile | undefined;
  /** Whether the file is the project's own: neither CMake's, nor a package's, nor in a build directory. */
  isOwn(path: string): boolean;
}
