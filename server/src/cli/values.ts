import { mayReachOtherFiles } from '../analysis/unseen.ts';
import { triedProject } from '../interpreter/commands/system/try-compile.ts';
import { listFileIn } from '../project/workspace/roots.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { type ReadSummary, readsIn } from '../queries/reads.ts';
import { wrapName } from '../syntax/namespaces.ts';
import { wordsOf } from '../values/lists.ts';
import { renderUnion, unionToJson } from '../values/render.ts';
import { printJsonList } from './formats/json.ts';
import { describePoint, pointOf } from './formats/positions.ts';
import { type CommandLine, CommandContext, type Subject } from './command-context.ts';
import { type Terminal, inert } from './terminal.ts';

export const VALUES_FORMATS = { text: printLines, json: printReads };

export function values(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const context = new CommandContext(commandLine, operands);
  const reads = allReads(context, context.subjects());
  VALUES_FORMATS[(flags.format ?? 'text') as keyof typeof VALUES_FORMATS](reads, terminal);
  return context.finish(0);
}

/** If the run leaves more files than this unreached, they are taken for test data and listed without values. */
const MAX_ANALYSED_ALONE = 200;
/** The work allowed for one file that the run does not reach, such as a package file: about 0.1 s. */
const MAX_POLLS_ALONE = 400;

function* allReads(context: CommandContext, subjects: readonly Subject[]): Generator<ReadSummary> {
  const listed = new Set<string>();
  const readsAt = (snapshot: Snapshot, path: string): ReadSummary[] => {
    const file = listed.has(path) ? undefined : snapshot.file(path);
    listed.add(path);
    return file ? readsIn(snapshot, file) : [];
  };
  for (const { snapshot, files } of subjects) for (const path of files) yield* readsAt(snapshot, path);
  for (const { snapshot, directory } of subjects) {
    const below = directory === undefined ? [] : context.workspace.listFilesIn(directory);
    const isUnreached = (path: string): boolean => !listed.has(path) && snapshot.isOwn(path);
    for (const entry of triedListFiles(snapshot).filter((path) => below.includes(path) && isUnreached(path))) {
      const tried = context.workspace.alone(entry);
      const reached = tried.analysis.files();
      for (const path of below) if (reached.has(path) && isUnreached(path)) yield* readsAt(tried, path);
    }
    const unreached = below.filter(isUnreached);
    const mayRun = mayReachOtherFiles(snapshot.analysis, snapshot.configuration);
    for (const path of unreached) {
      const best = (unreached.length <= MAX_ANALYSED_ALONE && brieflyAlone(context, path)) || snapshot;
      for (const read of readsAt(best, path)) yield { ...read, active: mayRun };
    }
  }
}

/** The top files of the projects that try_compile() runs. Analysed alone, they allow for any flags that it passes. */
function triedListFiles({ analysis }: Snapshot): string[] {
  return analysis
    .all('step')
    .filter(({ command, inactive }) => command.name === 'try_compile' && !inactive)
    .flatMap(({ values }) => triedProject(values.flatMap((value) => wordsOf(value)).map(({ text }) => text)) ?? [])
    .map(listFileIn);
}

function brieflyAlone({ workspace, faults }: CommandContext, path: string): Snapshot | undefined {
  let polls = 0;
  try {
    return workspace.alone(path, () => {
      if (++polls > MAX_POLLS_ALONE) throw new Error('too long');
    });
  } catch (error) {
    if (polls <= MAX_POLLS_ALONE) faults.add(`The analysis of ${path} failed: ${String(error)}`);
    return undefined;
  }
}

function printLines(reads: Iterable<ReadSummary>, terminal: Terminal): void {
  for (const { command, reference, offset, name, active, values } of reads) {
    const spelled = wrapName({ name, namespace: reference.namespace });
    const line = inert(`${spelled} = ${renderUnion(values)}${active ? '' : ' (inactive)'}`);
    terminal.out(`${describePoint(terminal, pointOf(command.source, offset))}: ${line}\n`);
  }
}

function printReads(reads: Iterable<ReadSummary>, terminal: Terminal): void {
  function* entries(): Generator<object> {
    for (const { command, offset, name, active, values, definitions } of reads) {
      const places = definitions.map(({ source, start }) => pointOf(source, start));
      yield { ...pointOf(command.source, offset), name, active, value: unionToJson(values), definitions: places };
    }
  }
  printJsonList(terminal, 'reads', entries());
}
