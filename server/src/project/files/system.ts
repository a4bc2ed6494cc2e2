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
  /** Is told the top file before each analysis, so that the project can be named if the memory runs out. */
  willAnalyse?(entry: string): void;
}

/** Each method throws an error with a `code`, as `node:fs` does, if it cannot answer. */
export interface FileSystem {
  /** Returns undefined if the path does not exist. */
  status(path: string): Status | undefined;
  /** Returns the part of the buffer that was filled, which is all of it unless the file ends first. */
  read(path: string, offset: number, buffer: Buffer): Buffer;
  list(directory: string): string[];
  /** In the file system's own order. */
  listUnsorted(directory: string): string[];
  realPath(path: string): string;
}

export interface Status {
  /** For a link, the kind of its target. Undefined if the link is broken or circular. */
  readonly kind: FileKind | undefined;
  readonly size: number;
  /** A text that changes whenever the content may have changed. */
  readonly stamp: string;
  readonly linkTarget?: string;
}
