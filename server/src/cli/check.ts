import type { Snapshot } from '../project/workspace/snapshot.ts';
import { type Finding, RULES, applyFixes, findings } from '../rules/index.ts';
import { SourceText } from '../syntax/source.ts';
import { Baseline } from './baseline.ts';
import { CommandContext, type CommandLine } from './command-context.ts';
import { printAnnotations } from './formats/github.ts';
import { printJson } from './formats/json.ts';
import { printSarif } from './formats/sarif.ts';
import { counted, printText, summaryOf } from './formats/text.ts';
import { rewrite } from './rewrite.ts';
import { Failure, type Terminal, inert } from './terminal.ts';

export const CHECK_FORMATS = { text: printText, json: printJson, sarif: printSarif, github: printAnnotations };

export function check(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const context = new CommandContext(commandLine, operands);
  const baseline = flags.baseline === undefined ? undefined : new Baseline(flags.baseline, terminal);
  if (flags['update-baseline'] && !baseline) throw new Failure('--update-baseline needs --baseline FILE.');
  reportUnknownRules(context, terminal);
  if (flags.fix) fix(context, terminal);
  const all = findAll(context);
  if (flags['update-baseline']) {
    // A file that could not be checked must not lose its entries.
    if (context.faults.size > 0) return context.finish(2);
    baseline?.update(all, new Set(context.subjects().flatMap(({ files }) => files)));
  }
  const found = baseline?.newAmong(all) ?? all;
  const format = (flags.format ?? 'text') as keyof typeof CHECK_FORMATS;
  CHECK_FORMATS[format](found, terminal);
  const hidden =
    all.length > found.length ? ` The baseline hides ${counted(all.length - found.length, 'finding')}.` : '';
  if (format === 'text' && context.faults.size === 0) terminal.err(`${summaryOf(found)}${hidden}\n`);
  return context.finish(found.some(({ severity }) => severity === 'error' || severity === 'warning') ? 1 : 0);
}

/** One fix can uncover another, so fixing is repeated. The limit stops two fixes that would undo each other. */
const MAX_FIX_ROUNDS = 10;

function reportUnknownRules(context: CommandContext, terminal: Terminal): void {
  const codes = new Set(context.subjects().flatMap(({ snapshot }) => [...snapshot.settings.rules.keys()]));
  for (const { code } of RULES) codes.delete(code);
  for (const code of codes) terminal.err(`cmake-lens: The setting "rules" names no rule with "${inert(code)}".\n`);
}

function findAll(context: CommandContext): Finding[] {
  const onFault = (code: string, error: unknown): void =>
    void context.faults.add(`The rule ${code} failed: ${String(error)}`);
  // Two of the paths given, or two projects, may lead to the same file.
  const distinct = new Map<string, Finding>();
  for (const { snapshot, files } of context.subjects()) {
    for (const finding of files.flatMap(
      (path) => beyondLimit(snapshot, path) ?? findings(snapshot, { path, onFault }),
    )) {
      distinct.set(`${finding.source.path}\0${finding.start}\0${finding.code}\0${finding.message}`, finding);
    }
  }
  return [...distinct.values()];
}

/** Reports a file from the command line that is too large. An included one is reported at its include(). */
function beyondLimit({ host }: Snapshot, path: string): Finding | undefined {
  const file = host.listFile(path);
  if (!file || !('unreadable' in file) || file.unreadable !== 'limit') return undefined;
  const place = { source: new SourceText(path, ''), start: 0, end: 0 };
  const message = `The file ${file.reason}, and is not analysed.`;
  return { ...place, code: 'analysis-limit', severity: 'information', message, related: [], fixes: [] };
}

/** Applies the safe fixes. The rounds work on buffers in memory, so that each file is written only once. */
function fix(context: CommandContext, terminal: Terminal): void {
  const { workspace } = context;
  const changes = new Map<string, { from: string; to: string }>();
  let count = 0;
  for (let round = 0; round < MAX_FIX_ROUNDS; round++) {
    const { texts, fixed } = applyFixes(findAll(context));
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
      context.faults.add(error.message);
    }
    workspace.close(path);
  }
  if (written === 0) return;
  const what = written === changes.size ? counted(count, 'problem') : 'problems';
  terminal.err(`Fixed ${what} in ${counted(written, 'file')}.\n`);
}
