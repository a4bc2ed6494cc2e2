/**
 * What a file in handlers/ is written against. A handler takes all it needs from the project before it returns.
 * The shell orders the requests, interrupts analyses, and logs whatever a handler throws. During an analysis it tries
 * the requests that wait, and puts off those that ask for a snapshot, so a handler has no effects before it does.
 */
import type {
  ClientCapabilities,
  Location,
  MarkupContent,
  MarkupKind,
  Position,
  Range,
  RequestType,
  ServerCapabilities,
} from 'vscode-languageserver';
import { ErrorCodes, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Choices } from '../project/configuration/choices.ts';
import type { Settings } from '../project/configuration/settings.ts';
import type { Preview, Snapshot } from '../project/workspace/snapshot.ts';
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
  /** The buffer or the file. Undefined if there is none, or it cannot be read. */
  document(uri: string): Document | undefined;
  /** One for each project that has an open file or is a workspace folder. */
  snapshots(): Snapshot[];
  /** As the client spells it, if the file is open. */
  uri(path: string): string;
  /** Null unless the file is open. */
  version(path: string): number | null;
  location(source: Source, span: Span): Location;
  /** Shows the user a message. */
  warn(message: string): void;
  /** For a fault that the handler gets past, such as one in a single rule. */
  logFault(what: string, fault: unknown): void;
}

export interface Document {
  readonly uri: string;
  readonly path: string;
  /** Parsed on first use. Needs no analysis. */
  readonly file: ListFile;
  /** Analysed on first use, which the shell may interrupt by an exception: do not catch around it. */
  readonly snapshot: Snapshot;
  /** The snapshot's, without the analysis. */
  readonly settings: Settings;
  readonly choices: Choices;
  /** Only until the project's first analysis is done, which may take seconds. */
  readonly preview: Preview | undefined;
}

export function onRequest<Params, Result>(
  type: RequestType<Params, Result, unknown>,
  answer: (params: Params, context: Context) => NoInfer<Result>,
): Handler {
  return { method: type.method, answer };
}

/** For a request with a `textDocument`. The answer is null if there is no such document. */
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

/** For a request with a `textDocument` and a `position`, which is handed over as an offset. */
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

/** Always inside the text. */
export function rangeOf(source: Source, { start, end }: Span): Range {
  return { start: source.positionAt(start), end: source.positionAt(Math.max(start, end)) };
}

export function spanOf(source: Source, { start, end }: Range): Span {
  return { start: source.offsetAt(start), end: source.offsetAt(end) };
}

/** `accepted` is the client's list for that feature, such as `client.textDocument?.hover?.contentFormat`. */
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
