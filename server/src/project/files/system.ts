import type { HostSystem } from '../../analysis/configuration.ts';
import type { FileKind } from '../../analysis/host.ts';
import type { Platform } from '../../text/paths.ts';

/** Everything that the analysis learns from the machine. There is no way to write, run or connect. */
export interface System {
  readonly platform: Platform;
  /** Undefined on a system that is none of the three platforms. */
  readonly hostSystem: HostSystem | undefined;
  readonly fileSystem: FileSystem;
  readonly environment: Readonly<Record<string, string | undefined>>;
}

/** Each method throws an error with a `code`, as `node:fs` does, if it cannot answer. */
export interface FileSystem {
  /** Undefined if nothing is there. */
  status(path: string): Status | undefined;
  /** Gives the part of the buffer that it has filled, which is all of it unless the file ends. */
  read(path: string, offset: number, buffer: Buffer): Buffer;
  list(directory: string): string[];
  realPath(path: string): string;
}

export interface Status {
  /** Of what a link leads to. Undefined if it leads nowhere, or in a circle. */
  readonly kind: FileKind | undefined;
  readonly size: number;
  /** Differs whenever the content may. */
  readonly stamp: string;
  readonly linkTarget?: string;
}
