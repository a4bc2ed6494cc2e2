/** What the server offers beyond LSP. Every string in it is plain text, never Markdown. */
import type { Location, Range, TextDocumentIdentifier, TextDocumentPositionParams } from 'vscode-languageserver';
import { RequestType } from 'vscode-languageserver';
import type { ListingEntry } from '../features/values/listing.ts';
import type { Followed } from '../project/configuration/followed.ts';
import type { Invocation } from '../project/configuration/invocation.ts';

export type { Followed, Invocation };

/** The client may import only types, so it checks its method names against this table. */
export interface Requests {
  /** The writes that led to the value of a variable or a property. The result is null if neither is at the position. */
  'cmakeLens/history': { params: TextDocumentPositionParams; result: Tree | null };
  /** The cache entries of the document's project that differ from the project's defaults. */
  'cmakeLens/cacheChanges': { params: DocumentParams; result: Tree | null };
  /** The targets of the document's project, without children. With `target`, the lists of that one. */
  'cmakeLens/targets': { params: DocumentParams & { readonly target?: string }; result: Tree | null };
  /** The cache entry at the position and its other values. None are listed if any text will do. */
  'cmakeLens/alternatives': {
    params: TextDocumentPositionParams;
    result: { readonly name: string; readonly values: readonly string[] } | null;
  };
  /** What the buffers do to the build, compared with Git's HEAD. With `define`, what that cache entry would do. */
  'cmakeLens/compare': {
    params: DocumentParams & { readonly define?: { readonly name: string; readonly value: string } };
    result: Tree | null;
  };
  /** The code to dim. */
  'cmakeLens/inactiveRegions': { params: DocumentParams; result: Range[] | null };
  'cmakeLens/configuration': { params: DocumentParams; result: ConfigurationStatus | null };
  'cmakeLens/configurationChoices': { params: DocumentParams; result: ConfigurationChoice[] | null };
  /** How to configure the document's project. The result is null if that cannot be done here. */
  'cmakeLens/invocation': { params: DocumentParams; result: (Invocation & { readonly root: string }) | null };
}

export interface Notifications {
  /** From the server, once edits pause: any earlier answer may be out of date. Sent only if the client asks. */
  'cmakeLens/changed': undefined;
  /**
   * From the client: what another tool has selected for the project whose source directory has the URI `folder`.
   * It replaces the last selection for that folder. Settings win over it.
   */
  'cmakeLens/follow': Followed & { readonly folder: string };
}

/** What `initializationOptions` may hold besides settings. */
export interface StartOptions {
  /** False if the user has not said that they trust the workspace's authors. */
  readonly trusted?: boolean;
  /** Whether the server should send `cmakeLens/changed`. */
  readonly announceChanges?: boolean;
}

/** What a client may declare in its `experimental` capabilities. */
export interface ExperimentalCapabilities {
  /** The client's command for a first configure. Hovers then link to it, with the document's URI as its argument. */
  readonly configureCommand?: string;
  /** The client's command that opens the setting named in its argument. A quick fix then offers `environment`. */
  readonly settingsCommand?: string;
}

export interface DocumentParams {
  readonly textDocument: TextDocumentIdentifier;
}

export interface Tree {
  /** One line above the entries: `LIBS at CMakeLists.txt:12`, or why there are none. */
  readonly title: string;
  readonly entries: readonly TreeEntry[];
}

export interface TreeEntry {
  /** One short line: the value. */
  readonly label: string;
  /** Shown fainter, after the label: `set() at CMakeLists.txt:3`. */
  readonly description?: string;
  /** The text shown on hover, which may have several lines. */
  readonly tooltip?: string;
  /** Chooses the icon. */
  readonly kind: ListingEntry['kind'];
  /** Where a click leads. */
  readonly location?: Location;
  readonly children?: readonly TreeEntry[];
  /** Set if the children are left out: the same request gives them when it has this as its `target`. */
  readonly key?: string;
}

export interface ConfigurationStatus {
  /** For a status bar: `build · Linux`. */
  readonly label: string;
  /** A line for each part of the configuration. */
  readonly description: string;
  /** The folder of the top CMakeLists.txt. */
  readonly root: string;
  /** The `environment` setting, with that of `.cmake-lens.json`. */
  readonly environment: Readonly<Record<string, string | null>>;
  /** Whether a value in the document waits for a first configure that is on offer. */
  readonly offersConfigure: boolean;
}

/** Exactly one choice of each group is current. */
export interface ConfigurationChoice {
  readonly group: string;
  readonly label: string;
  readonly description?: string;
  readonly current: boolean;
  /** The settings that select this choice. Null resets a setting to its default. */
  readonly settings: Readonly<Record<string, string | boolean | null>>;
}

export function customRequest<Method extends keyof Requests>(
  method: Method,
): RequestType<Requests[Method]['params'], Requests[Method]['result'], void> {
  return new RequestType(method);
}
