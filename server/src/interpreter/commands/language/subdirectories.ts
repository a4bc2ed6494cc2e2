import { collapse, fileNameOf, isAbsolute, isWithin } from '../../../text/paths.ts';
import { unknown } from '../../../values/value.ts';
import { addSubdirectory } from '../../files/directories.ts';
import { enteredAs } from '../../files/letter-case.ts';
import { ArgumentList } from '../../machine/arguments/argument-list.ts';
import { type Flow, carryOn, fork } from '../../machine/branching.ts';
import type { CommandTable } from '../../machine/call.ts';
import { dispatch } from '../../machine/dispatch.ts';
import type { Machine } from '../../machine/machine.ts';
import type { DeferredCall } from '../../state/deferred-calls.ts';
import type { Slot } from '../../state/slots.ts';
import { foldCase } from '../path/locations.ts';
import { projectOnly } from '../project-only.ts';
import type { RunningCall } from '../running-call.ts';
import { addCandidateDirectories } from './candidates.ts';
import { mayHaveBeenMade } from './inclusion.ts';

export function subdirectoryCommands(): CommandTable<RunningCall> {
  const unseen = (call: RunningCall): void =>
    call.unseen(`${call.name}(${call.step.command.args[0]?.text ?? ''})`, [], 'directory');
  const approximate = (call: RunningCall): void =>
    typeof call.texts[0] === 'string' ? unseen(call) : addCandidateDirectories(call, () => unseen(call));
  return projectOnly({
    add_subdirectory: { arity: [1], run: subdirectory, approximate },
    subdirs: { arity: [1], run: postpone, approximate: unseen },
  });
}

/** The directories that subdirs() names run after the whole of their parent, and see its final variables. */
export function runPostponedDirectories(m: Machine): Flow {
  for (const directory of m.store.read(postponed(m)) ?? []) {
    const flow = fork(m, directory.when, () => runPostponed(m, directory), carryOn);
    if (flow !== 'next') return flow;
  }
  return 'next';
}

function subdirectory(call: RunningCall): void {
  const [name, ...others] = call
    .words()
    .filter((word, index) => index === 0 || !/^(?:EXCLUDE_FROM_ALL|SYSTEM)$/.test(word));
  if (others.length > 1) call.fail('add_subdirectory() takes a source directory and at most one binary directory.');
  const parent = call.directory;
  const source = enteredAs(call.m, collapse(name, parent.source));
  if (!hasListFile(call, 0, source)) return;
  const isBelow = isWithin(foldCase(call, source), foldCase(call, parent.source));
  if (!others[0] && !isBelow) call.fail(`"${name}" is outside this directory, so it needs a binary directory too.`, 0);
  const binary = others[0] ? collapse(others[0], parent.binary) : parent.binary + source.slice(parent.source.length);
  call.flow = addSubdirectory(call, source, binary);
}

/** Whether the directory has a CMakeLists.txt. If not, reports that and takes the directory for unseen code. */
function hasListFile(call: RunningCall, argument: number, source: string): boolean {
  if (call.files.kind(`${source}/CMakeLists.txt`)) return true;
  const name = call.word(argument);
  const isThere = call.files.kind(source) === 'directory';
  const message = isThere ? `The directory "${name}" has no CMakeLists.txt.` : `There is no directory "${name}".`;
  const isTolerated = (isThere && !call.policy(14)) || call.configuration.mode === 'alone';
  if (!isTolerated && !mayHaveBeenMade(call, `${source}/CMakeLists.txt`)) {
    call.report('missing-file', message, argument);
  }
  call.unseen(`${call.name}(${fileNameOf(source)})`, [], 'directory');
  return false;
}

function postpone(call: RunningCall): void {
  const { m, step, directory } = call;
  const added = call.words().flatMap((name, from): DeferredCall[] => {
    const source = collapse(name, directory.source);
    if (/^(?:EXCLUDE_FROM_ALL|PREORDER)$/.test(name) || !hasListFile(call, from, source)) return [];
    const id = collapse(isAbsolute(name) ? fileNameOf(source) : name, directory.binary);
    return [{ id, name: source, command: step.command, from, substitution: undefined, own: m.frame.own, when: true }];
  });
  m.store.write(postponed(m), [...(m.store.read(postponed(m)) ?? []), ...added]);
}

/** The directories of subdirs() are kept like deferred calls, with the source directory for a name and the binary directory for an ID. */
function postponed({ state, directory }: Machine): Slot<readonly DeferredCall[]> {
  return state.deferredCalls.get(`subdirs ${directory.binary}`);
}

function runPostponed(m: Machine, { name: source, id: binary, command, own }: DeferredCall): Flow {
  const values = command.args.map(({ template }) => (typeof template === 'string' ? template : unknown('subdirs()')));
  const step = m.stepHere(command, values, own ? 'all' : 'library');
  const run = (call: RunningCall): void => void (call.flow = addSubdirectory(call, source, binary));
  return dispatch(m, step, 'subdirs', ArgumentList.given([source]), { run });
}
