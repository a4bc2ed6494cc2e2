import { pathToFileURL } from 'node:url';
import { type Diagnostic, DiagnosticSeverity, DocumentDiagnosticRequest } from 'vscode-languageserver';
import { type Finding, type Severity, documentationOf, findings } from '../../rules/index.ts';
import { type Area, type Context, type Document, onRequest, rangeOf } from '../handler.ts';

export const DIAGNOSTICS: Area = {
  capabilities: () => ({ diagnosticProvider: { interFileDependencies: true, workspaceDiagnostics: true } }),
  handlers: [
    onRequest(DocumentDiagnosticRequest.type, ({ textDocument }, context) => {
      const document = context.document(textDocument.uri);
      const items = document ? context.holdBack(document.file, diagnosticsIn(document, context)) : [];
      return { kind: 'full', items } as const;
    }),
  ],
};

type AnalysedFile = Pick<Document, 'snapshot' | 'path'>;

export function diagnosticsIn(file: AnalysedFile, context: Context): Diagnostic[] {
  return findingsIn(file, context).map((finding) => toDiagnostic(finding, context));
}

export function findingsIn({ snapshot, path }: AnalysedFile, context: Context): Finding[] {
  const onFault = (code: string, fault: unknown): void => context.logFault(`The rule ${code}`, fault);
  return context.supervise((poll) => findings(snapshot, { path, onFault, poll }));
}

export function toDiagnostic(finding: Finding, context: Context): Diagnostic {
  const { code, message, related, severity, source } = finding;
  return {
    range: rangeOf(source, finding),
    severity: SEVERITIES[severity],
    source: 'cmake-lens',
    code,
    codeDescription: { href: new URL(`../${documentationOf(code)}`, pathToFileURL(__filename)).href },
    message,
    relatedInformation: related.map((other) => ({
      location: context.location(other.source, other),
      message: other.message,
    })),
  };
}

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};
