import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Fit, fit } from '../../reference/matching.ts';
import type { ListFile, Span } from '../../syntax/tree.ts';
import { overloadSummary, parameterSummary } from '../documentation/articles.ts';
import { commentOn } from '../documentation/comments.ts';
import { type CallSite, callAt, manualFor } from './call-site.ts';

export interface SignatureHelp {
  /** The signatures that fit the arguments typed so far. */
  readonly signatures: readonly Signature[];
  readonly active: number;
}

export interface Signature {
  readonly label: string;
  /** The parameters, as spans of the label. */
  readonly parameters: readonly Span[];
  readonly activeParameter: number | undefined;
  /** Markdown, which may be empty. */
  readonly documentation: string;
  readonly parameterDocumentation: string;
}

export function signatureHelpAt(snapshot: Snapshot, file: ListFile, offset: number): SignatureHelp | undefined {
  const call = callAt(snapshot, file, offset);
  const fits = call ? fit(call.usages, call.words, call.index) : [];
  if (!call || fits.length === 0) return undefined;
  const signatures = fits.map((found): Signature => {
    const parameters = [...new Map(found.usage.parameters.map(({ span }) => [span.start, span])).values()];
    const active = parameters.findIndex(({ start }) => start === found.parameter?.span.start);
    const activeParameter = active < 0 ? undefined : active;
    return { label: found.usage.signature, parameters, activeParameter, ...describe(snapshot, call, found) };
  });
  return { signatures, active: fits.findIndex(({ distance }) => distance === 0) };
}

type Description = Pick<Signature, 'documentation' | 'parameterDocumentation'>;

function describe(snapshot: Snapshot, { name, definition }: CallSite, { usage, parameter }: Fit): Description {
  if (definition) return { documentation: commentOn(snapshot, definition), parameterDocumentation: '' };
  const manual = manualFor(snapshot);
  const overload = manual.overloads(name).find((candidate) => candidate.usage === usage);
  if (!overload || !snapshot.settings.builtInDocumentation) return { documentation: '', parameterDocumentation: '' };
  const words = parameter ? [parameter.text, ...(parameter.isKeyword ? [] : [parameter.after])] : [];
  const summaries = words.map((word) => parameterSummary(manual, name, overload, word));
  return {
    documentation: overloadSummary(manual, name, overload),
    parameterDocumentation: summaries.find(Boolean) ?? '',
  };
}
