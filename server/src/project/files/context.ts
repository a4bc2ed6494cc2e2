import type { Access } from './access.ts';
import type { Disk } from './disk.ts';
import type { System } from './system.ts';
import type { View } from './view.ts';

/** What the readers of configuration files work with. */
export interface Context {
  readonly system: System;
  /** The disk without the limits of `access`. Use it only to find CMake. */
  readonly disk: Disk;
  readonly access: Access;
  readonly view: View;
  report(notice: Notice): void;
}

/** Something that the user should know about the configuration. The analysis goes on without the part at fault. */
export interface Notice {
  readonly message: string;
  /** The file to mend, if there is one. */
  readonly file?: string;
  /** The setting that asks for something that is not there. */
  readonly unmet?: 'preset' | 'cmakePath';
}
