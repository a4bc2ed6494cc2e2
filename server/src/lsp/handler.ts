/**
 * The interface for the files in handlers/. The session orders the requests, interrupts analyses and logs whatever a
 * handler throws. During an analysis it also tries the waiting requests, and abandons the attempt when one asks for a
 * snapshot. A handler must therefore have no side effects before it has its snapshot, and must take all it needs from
 * the project before it returns.
 */
import type {
  ClientCapabilities,
  Diagnostic,
  Location,
  MarkupContent,
  MarkupKind,
  Position,
  Range,
  RequestType,
  ServerCapabilities,
} from 'vscode-languageserver';
import { ErrorCodes, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Goal } from '../analysis/goal.ts';
import type { Choices } from '../project/configuration/choices.ts';
import type { Settings } from '../project/configuration/settings.ts';
import type { Preview, Snapshot } from '../project/workspace/snapshot.ts';
import type { Workspace } from '../project/workspace/workspace.ts';
import type { ListFile, Source, Span } from '../syntax/tree.ts';

/** The requests of one area of the product. */
export interface Area {
  capabilities(client: ClientCapabilities): ServerCapabilities;
  readonly handlers: readonly Handler[];
}

export interface Handler {
  readonly method: string;
  answer(params: never, context: Context): unknown;
}

export interface Context {
  readonly client: ClientCapabilities;
  readonly trusted: boolean;
  /** Returns the open buffer or else the saved file, or undefined if neither can be read. */
  document(uri: string): Document | undefined;
  /** Returns a snapshot of each project that has an open file or is one of the few in a workspace folder. */
  snapshots(): Snapshot[];
  /** Returns the workspace's list files that may define a command whose name passes the test. */
  readonly filesDefining: Snapshot['filesDefining'];
  /** For analyses of copies of the workspace. */
  readonly workspace: Pick<Workspace, 'withVariation'>;
  /** Runs long work. It must call `poll` every few milliseconds, which throws if something else has to come first. */
  supervise<Result>(work: (poll: () => void) => Result): Result;
  /** Returns a file's URI, spelled as the client spelled it if the file is open. */
  uri(path: string): string;
  /** Returns the client's version number of an open file, or null for a closed one. */
  version(path: string): number | null;
  location(source: Source, span: Span): Location;
  /** Returns the diagnostics to report now. New ones on the command that is being typed come once typing pauses. */
  holdBack(file: ListFile, diagnostics: Diagnostic[]): Diagnostic[];
  /** Shows the user a message. */
  warn(message: string): void;
  /** Logs an exception that the handler has caught and survives, such as one in a single rule. */
  logFault(what: string, fault: unknown): void;
}

export interface Document {
  readonly uri: string;
  readonly path: string;
  /** The syntax tree, which is parsed on first use and needs no analysis. */
  readonly file: ListFile;
  /** The analysis, which runs on first use. The session interrupts it with an exception, so do not catch around it. */
  readonly snapshot: Snapshot;
  /**
   * Returns a snapshot for a request about one place. Unless the analysis is complete or nearly so, it stops once it has
   * passed that place, and the rest follows in the background.
   */
  snapshotAt(offset: number, wants: Goal['wants']): Snapshot;
  /** The same settings as in `snapshot`, but available without an analysis. */
  readonly settings: Settings;
  readonly choices: Choices;
  /**
   * What is known without an analysis. It is defined only until the first analysis, which may take seconds, is done.
   */
  readonly preview: Preview | undefined;
}

export function onRequest<Params, Result>(
  type: RequestType<Params, Result, unknown>,
  answer: (params: Params, context: Context) => NoInfer<Result>,
): Handler {
  return { method: type.method, answer };
}

/** Declares a handler for a request with a `textDocument`. The answer is null if there is no such document. */
export function onDocument<Params extends { textDocument: { uri: string } }, Result>(
  type: RequestType<Params, Result, unknown>,
  answer: (document: Document, params: Params, context: Context) => NoInfer<Result | Promise<Result>>,
): Handler {
  return {
    method: type.method,
    answer(params: Params, context) {
      if (typeof params?.textDocument?.uri !== 'string') throw missing('textDocument.uri');
      const document = context.document(params.textDocument.uri);
      return document ? answer(document, params, context) : null;
    },
  };
}

/** Declares a handler for a request with a `textDocument` and a `position`, which it receives as an offset. */
export function onPosition<Params extends { textDocument: { uri: string }; position: Position }, Result>(
  type: RequestType<Params, Result, unknown>,
  answer: (document: Document, offset: number, params: Params, context: Context) => NoInfer<Result>,
): Handler {
  return onDocument(type, (document, params, context) => {
    if (![params.position?.line, params.position?.character].every(Number.isInteger)) throw missing('position');
    return answer(document, document.file.source.offsetAt(params.position), params, context);
  });
}

/** Throw this to turn a request down with a reason that the user sees, as a rename may. It is not logged. */
export function refusal(reason: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

/** Converts a span to a range, which is clamped to the text. */
export function rangeOf(source: Source, { start, end }: Span): Range {
  return { start: source.positionAt(start), end: source.positionAt(Math.max(start, end)) };
}

export function spanOf(source: Source, { start, end }: Range): Span {
  return { start: source.offsetAt(start), end: source.offsetAt(end) };
}

/** Returns the Markdown, or plain text if the client's list of formats for the feature, `accepted`, asks for that. */
export function markup(markdown: string, accepted: readonly MarkupKind[] | undefined): MarkupContent {
  const plain = accepted?.includes('plaintext') && !accepted.includes('markdown');
  return plain ? { kind: 'plaintext', value: plainText(markdown) } : { kind: 'markdown', value: markdown };
}

function missing(parameter: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, `The request has no valid ${parameter}.`);
}

const FENCED_OR_CODE_OR_LINK_OR_ESCAPE =
  /^(`{3,}).*\n([^]*?)^\1$\n?|(`+)(.+?)\3|\[((?:\\.|[^\\\]\n])*)\]\([^)\n]*\)|\\([!-/:-@[-`{-~])|\*\*/gm;

function plainText(markdown: string): string {
  return markdown.replace(
    FENCED_OR_CODE_OR_LINK_OR_ESCAPE,
    (_all, _fence, block?: string, _ticks?: string, code?: string, label?: string, escaped?: string) =>
      block ?? code ?? escaped ?? (label ? plainText(label) : ''),
  );
}
