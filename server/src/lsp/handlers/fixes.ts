import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionRequest,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { type Edit, type Finding, refactorings, safeEdits } from '../../rules/index.ts';
import { type Area, type Context, type Document, onDocument, rangeOf, spanOf } from '../handler.ts';
import type { ExperimentalCapabilities } from '../protocol.ts';
import { findingsIn, toDiagnostic } from './diagnostics.ts';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.cmakeLens`;

export const FIXES: Area = {
  // A client that takes only commands cannot be sent edits.
  capabilities: (client) =>
    client.textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL] } }
      : {},
  handlers: [onDocument(CodeActionRequest.type, codeActions)],
};

function codeActions(document: Document, params: CodeActionParams, context: Context): CodeAction[] {
  const { start, end } = spanOf(document.file.source, params.range);
  const only = params.context?.only;
  const isWanted = (kind: string): boolean =>
    only?.some((one) => one === '' || `${kind}.`.startsWith(`${one}.`)) ?? kind !== FIX_ALL;
  const found = findingsIn(document, context);
  const actions: CodeAction[] = [];
  if (isWanted(CodeActionKind.QuickFix)) {
    const touched = found.filter((finding) => finding.start <= end && start <= finding.end);
    actions.push(...touched.flatMap((finding) => quickFixes(finding, context)));
  }
  if (isWanted(CodeActionKind.RefactorRewrite)) {
    for (const { title, edits } of refactorings(document.snapshot, document.file, start)) {
      actions.push({ title, kind: CodeActionKind.RefactorRewrite, edit: toWorkspaceEdit(edits, context) });
    }
  }
  const edits = isWanted(FIX_ALL) ? safeEdits(found) : [];
  if (edits.length > 0)
    actions.push({ title: 'Apply the safe fixes', kind: FIX_ALL, edit: toWorkspaceEdit(edits, context) });
  return actions;
}

function quickFixes(finding: Finding, context: Context): CodeAction[] {
  const diagnostics = [toDiagnostic(finding, context)];
  const fixes = finding.fixes.map(({ title, edits, safe }) => ({
    title,
    kind: CodeActionKind.QuickFix,
    diagnostics,
    isPreferred: safe,
    edit: toWorkspaceEdit(edits, context),
  }));
  const { settingsCommand }: ExperimentalCapabilities = context.client.experimental ?? {};
  if (finding.code !== 'missing-dependency' || !settingsCommand) return fixes;
  const title = 'Open the "environment" setting';
  const command = { title, command: settingsCommand, arguments: ['cmakeLens.environment'] };
  return [{ title, kind: CodeActionKind.QuickFix, diagnostics, command }, ...fixes];
}

function toWorkspaceEdit(edits: readonly Edit[], context: Context): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const edit of edits) {
    (changes[context.uri(edit.source.path)] ??= []).push({ range: rangeOf(edit.source, edit), newText: edit.text });
  }
  return { changes };
}
