/** Finding, loading and running list files. */
import type { ListFile } from '../../syntax/tree.ts';
import { childOf, collapse, directoryOf, fileNameOf } from '../../text/paths.ts';
import { fromByteString } from '../../values/bytes.ts';
import { wordsOf } from '../../values/lists.ts';
import { type Text, asText, concat, firstUnknown } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import { finishReturn } from '../control/scopes.ts';
import { runEnclosed } from '../control/stray-exits.ts';
import { ArgumentList } from '../machine/arguments/argument-list.ts';
import { type Flow, region } from '../machine/branching.ts';
import { MAX_CALL_DEPTH } from '../machine/budget.ts';
import type { UnseenKind } from '../machine/call.ts';
import type { RunFrame } from '../machine/frames.ts';
import { type Machine, isLogged } from '../machine/machine.ts';
import { Substitution } from '../machine/arguments/substitution.ts';
import { reusing } from '../reuse/reuse.ts';
import { followLibrary, inactiveLibrary } from '../unseen/libraries.ts';
import { noteWrittenNames } from '../unseen/spelled-outputs.ts';
import { doubtOutputs } from '../unseen/unseen.ts';
import { peek } from '../variables/reads.ts';
import { preserving, provide } from '../variables/writes.ts';
import { type GappedFile, sketchOf, withGaps } from './gaps.ts';
import { knownAs } from './letter-case.ts';
import { readByLastRun } from './last-run.ts';
import { Overlay } from './overlay.ts';

/** A list file to run. The host's is asked for inside the work that is reused, so that an edit spoils just that. */
export interface Loadable {
  readonly path: string;
  /** The path as CMake shows it, if that may be in another letter case. */
  readonly written?: string;
  /** Set if the run has written it. */
  readonly generated: ListFile | undefined;
  readonly gaps?: GappedFile['gaps'];
}

/** What else work on the file depends on, if the run has written it. The values in its gaps are new each time. */
export function writtenText({ generated, gaps }: Loadable): unknown {
  return gaps ?? generated;
}

/** Runs a list file in the current scope. */
export function includeFile(call: RunningCall, path: string, policyScope: 'own' | 'shared'): Flow {
  const { m } = call;
  const file = load(call, path, 'include');
  if (!file) return 'next';
  m.budget.spend(STEPS_PER_FILE);
  const frame = enterFile(call, 'include', file.path);
  const run = (): Flow => followFile(call, frame, file, policyScope);
  return isRunning(file.path, frame.parent) ? m.budget.asActivity(run) : run();
}

/** Whether the frame, or one that led to it, is that of this file. */
export function isRunning(path: string, innermost: RunFrame | undefined): boolean {
  let frame = innermost;
  while (frame && frame.name !== path) frame = frame.parent;
  return frame !== undefined;
}

/** Entering a file costs about as much as this many commands. */
const STEPS_PER_FILE = 50;

function followFile(call: RunningCall, frame: RunFrame, file: Loadable, policyScope: 'own' | 'shared'): Flow {
  const { m } = call;
  const { path } = file;
  const library = inactiveLibrary(m, path);
  if (library) {
    const flow = followLibrary(m, library, () => runIncluded(m, frame, file, policyScope));
    return flow ?? unseenFile(call, `${call.name}(${fileNameOf(path)})`, fileNameOf(path)) ?? 'next';
  }
  return reusing(
    m,
    frame.keep(m.run),
    frame,
    () => runIncluded(m, frame, file, policyScope),
    writtenText(file) ?? `${policyScope} ${file.written}`,
  );
}

/** Runs code in the current scope, as the list file that `shownAs` names. */
export function runIncluded(
  m: Machine,
  frame: RunFrame,
  file: Loadable,
  policyScope: 'own' | 'shared',
  shownAs: Text = file.written ?? file.path,
): Flow {
  const policies = (frame.outerPolicies = policyScope === 'own' ? m.policies : undefined);
  const flow = preserving(m, LIST_FILE_VARIABLES, () => {
    provide(m, 'CMAKE_PARENT_LIST_FILE', asText(peek(m, 'CMAKE_CURRENT_LIST_FILE')));
    provide(m, 'CMAKE_CURRENT_LIST_FILE', shownAs);
    provide(m, 'CMAKE_CURRENT_LIST_DIR', directoryOf(file.written ?? file.path));
    return runFile(m, frame, file);
  });
  if (policies) m.policies = policies;
  return flow;
}

const LIST_FILE_VARIABLES = ['CMAKE_PARENT_LIST_FILE', 'CMAKE_CURRENT_LIST_FILE', 'CMAKE_CURRENT_LIST_DIR'];

export function runFile(m: Machine, frame: RunFrame, { path, generated, gaps }: Loadable): Flow {
  const { probes } = m.state;
  const file = generated ?? probes.ask('listFile', path);
  if (!file || 'unreadable' in file) return 'next';
  // The next keystroke would spoil all the work that this file is part of.
  if (!generated && probes.edited.has(path)) m.store.forgoReuse();
  frame.own = !generated && (!probes.ask('isLibrary', path) || probes.ask('isOpen', path));
  if (frame.own || (!generated && m.state.originOf(path) !== 'cmake')) m.budget.waiveShare();
  if (!generated) noteWrittenNames(m, file);
  if (!generated) m.notes.push({ kind: 'file', path, activity: m.inactive ? 'inactive' : 'active' });
  const substitution =
    gaps && new Substitution([...gaps.keys()], ArgumentList.given([...gaps.values()]), undefined, frame, undefined);
  const loops = frame.kind === 'directory' ? 0 : m.context.loops;
  return m.within({ frame, substitution, loops, reusesStatements: isReusedByStatement(m, frame, file) }, () =>
    region(m, { body: () => runEnclosed(m, file.body, 'file'), exit: (ending) => finishReturn(m, ending) }),
  );
}

/** Undefined, with the reason recorded, if the file cannot be followed. */
export function load(call: RunningCall, path: string, kind: 'include' | 'directory'): Loadable | undefined {
  const { m } = call;
  const origin = `${call.name}(${fileNameOf(path)})`;
  const tooDeep = m.frame.depth >= MAX_CALL_DEPTH;
  if (tooDeep || m.budget.isExhausted) {
    const cause = tooDeep ? `Files and calls nest ${MAX_CALL_DEPTH} deep here` : 'This takes too many steps';
    m.limit(call.step, `${cause}, so ${fileNameOf(path)} is not followed any further.`);
    return unseenFile(call, origin, '');
  }
  const overlay = new Overlay(call);
  if (!overlay.isUntouched(path)) {
    const bytes = call.asKnownAsPossible(overlay.read(path) ?? '');
    if (typeof bytes === 'string') return { path, generated: m.state.parseGenerated(path, fromByteString(bytes)) };
    const gapped = withGaps(m.state, path, bytes);
    if (gapped) return { path, ...gapped };
    const cause = firstUnknown(bytes)?.origin ?? origin;
    doubtOutputs(m, call.step, { body: sketchOf(m.state, path, bytes).body, isLocal: kind === 'directory' }, [], cause);
    return unseenFile(call, cause, fileNameOf(path));
  }
  const known = knownAs(m, path);
  const file = m.state.probes.ask('listFile', known);
  if (file && !('unreadable' in file)) return { path: known, written: path, generated: undefined };
  if (file?.unreadable === 'limit') call.report('analysis-limit', `The file "${path}" ${file.reason}.`);
  if (file?.unreadable === 'refused') call.report('missing-file', `The file "${path}" ${file.reason}.`);
  return unseenFile(call, origin, fileNameOf(path));
}

/** A file that we cannot see may have set the names that begin like its own, even those that the project writes. */
export function unseenFile(call: RunningCall, origin: string, fileName: string): undefined {
  const stem = fileName.replace(/\.cmake$/, '').replace(/^(?:Find|Use|Check)|-?[Cc]onfig$/g, '');
  call.unseen(origin, /^\w+$/.test(stem) ? [`${stem}_`, `${stem.toUpperCase()}_`] : [], kindOfFile(call));
  return undefined;
}

/**
 * What CMake's modules include by a path is the result of a program that they ran. A subdirectory has a scope of its
 * own, and without an installation an unseen module is most likely one of CMake's: neither changes the build settings.
 */
function kindOfFile({ m, step, name, configuration }: RunningCall): UnseenKind {
  if (name === 'add_subdirectory') return 'directory';
  if (!configuration.installation) return 'package';
  return m.state.originOf(step.command.source.path) === 'cmake' ? 'data' : 'file';
}

export function enterFile(call: RunningCall, kind: 'include' | 'directory' | 'eval', path: string): RunFrame {
  const { m, step } = call;
  const frame = m.frame.enter(m.run, kind, step.command, path);
  if (isLogged(step)) m.emit(step, { kind: 'entry', step, frame });
  return frame;
}

/** CMake's own modules prefer each other to the project's. */
export function findModule(call: RunningCall, fileName: string): string | undefined {
  const { files } = call;
  const root = call.configuration.installation?.root;
  const installed =
    root !== undefined && files.kind(`${root}/Modules/${fileName}`) ? `${root}/Modules/${fileName}` : undefined;
  const current = call.peek('CMAKE_CURRENT_LIST_FILE');
  if (installed && typeof current === 'string' && current.startsWith(`${root}/Modules/`)) return installed;
  const doubtful: Text[] = [];
  for (const { text, when } of wordsOf(asText(call.get('CMAKE_MODULE_PATH')))) {
    const directory = call.asKnownAsPossible(text);
    if (typeof directory !== 'string') doubtful.push(directory);
    const path = typeof directory === 'string' && collapse(childOf(directory, fileName), call.directory.source);
    if (path && files.kind(path) && call.decide(when)) return path;
  }
  if (installed || doubtful.length === 0) return installed;
  const read = doubtful.flatMap((directory) => readByLastRun(call, concat([directory, `/${fileName}`])) ?? []);
  return read.at(0) ?? call.undecidable(firstUnknown(doubtful[0])?.origin);
}

/** Where an edit is likely, in the file or below it. Elsewhere a record of each statement would only cost memory. */
function isReusedByStatement(m: Machine, frame: RunFrame, file: ListFile): boolean {
  if (!frame.kept || !frame.own) return false;
  if (frame.kept.byStatement || !frame.parent || m.state.host.isOpen(file.source.path)) return true;
  return frame.kind === 'directory' && file.commands.some(({ name }) => name === 'add_subdirectory');
}
