import type { Snapshot } from '../project/workspace/snapshot.ts';
import { applyFixes, findings, RULES, type Finding } from '../rules/index.ts';
import { SourceText } from '../syntax/source.ts';
import { printAnnotations } from './formats/github.ts';
import { printJson } from './formats/json.ts';
import { printSarif } from './formats/sarif.ts';
import { counted, printText, summaryOf } from './formats/text.ts';
import { rewrite } from './rewrite.ts';
import { Session, type Invocation } from './session.ts';
import { Failure, inert, type Terminal } from './terminal.ts';

export const CHECK_FORMATS = { text: printText, json: printJson, sarif: printSarif, github: printAnnotations };

export function check(invocation: Invocation): number {
  const { operands, flags, terminal } = invocation;
  const session = new Session(invocation, operands);
  reportUnknownRules(session, terminal);
  if (flags.fix) fix(session, terminal);
  const found = findAll(session);
  const format = (flags.format ?? 'text') as keyof typeof CHECK_FORMATS;
  CHECK_FORMATS[format](found, terminal);
  if (format === 'text' && session.faults.size === 0) terminal.err(`${summaryOf(found)}\n`);
  return session.finish(found.some(({ severity }) => severity === 'error' || severity === 'warning') ? 1 : 0);
}

/** One fix can uncover another. The bound is for two that would undo each other. */
const MAX_FIX_ROUNDS = 10;

function reportUnknownRules(session: Session, terminal: Terminal): void {
  const codes = new Set(session.subjects().flatMap(({ snapshot }) => [...snapshot.settings.rules.keys()]));
  for (const { code } of RULES) codes.delete(code);
  for (const code of codes) terminal.err(`cmake-lens: The setting "rules" names no rule with "${inert(code)}".\n`);
}

function findAll(session: Session): Finding[] {
  const onFault = (code: string, error: unknown): void =>
    void session.faults.add(`The rule ${code} failed: ${String(error)}`);
  // Two of the paths given, or two projects, may lead to the same file.
  const distinct = new Map<string, Finding>();
  for (const { snapshot, files } of session.subjects()) {
    for (const finding of files.flatMap(
      (path) => beyondLimit(snapshot, path) ?? findings(snapshot, { path, onFault }),
    )) {
      distinct.set(`${finding.source.path}\0${finding.start}\0${finding.code}\0${finding.message}`, finding);
    }
  }
  return [...distinct.values()];
}

/** A file that is included has its limit reported at the command. One that was asked for has only itself. */
function beyondLimit({ host }: Snapshot, path: string): Finding | undefined {
  const file = host.listFile(path);
  if (!file || !('unreadable' in file) || file.unreadable !== 'limit') return undefined;
  const place = { source: new SourceText(path, ''), start: 0, end: 0 };
  const message = `The file ${file.reason}, and is not analysed.`;
  return { ...place, code: 'analysis-limit', severity: 'information', message, related: [], fixes: [] };
}

/** The rounds work on buffers, so that each file is written once. */
function fix(session: Session, terminal: Terminal): void {
  const { workspace } = session;
  const changes = new Map<string, { from: string; to: string }>();
  let count = 0;
  for (let round = 0; round < MAX_FIX_ROUNDS; round++) {
    const { texts, fixed } = applyFixes(findAll(session));
    if (fixed.length === 0) break;
    count += fixed.length;
    for (const [path, to] of texts) {
      changes.set(path, { from: changes.get(path)?.from ?? workspace.file(path)!.source.text, to });
      workspace.open(path, to);
    }
  }
  let written = 0;
  for (const [path, change] of changes) {
    try {
      rewrite(path, change);
      written++;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      session.faults.add(error.message);
    }
    workspace.close(path);
  }
  if (written === 0) return;
  const what = written === changes.size ? counted(count, 'problem') : 'problems';
  terminal.err(`Fixed ${what} in ${counted(written, 'file')}.\n`);
}
