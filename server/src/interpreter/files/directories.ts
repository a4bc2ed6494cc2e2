import { isReadWhenGenerating } from '../../analysis/build.ts';
import type { Binding } from '../../analysis/events.ts';
import { directoryOf, fileNameOf } from '../../text/paths.ts';
import { narrow } from '../../values/narrow.ts';
import { type Value, choice, maybeUnset, unknown } from '../../values/value.ts';
import type { RunningCall } from '../commands/running-call.ts';
import { ArgumentList } from '../machine/arguments/argument-list.ts';
import type { Flow } from '../machine/branching.ts';
import type { Directory } from '../machine/call.ts';
import { dispatch } from '../machine/dispatch.ts';
import type { RunFrame } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { reusing } from '../reuse/reuse.ts';
import { VariableSlot } from '../state/variables.ts';
import { exploreUncalled } from '../unseen/inactive.ts';
import { followLibrary, inactiveLibrary } from '../unseen/libraries.ts';
import { peek } from '../variables/reads.ts';
import { provide } from '../variables/writes.ts';
import { type Loadable, enterFile, isRunning, load, runFile, unseenFile, writtenText } from './list-files.ts';

/** Entering a directory costs about as much as this many commands. */
const STEPS_PER_DIRECTORY = 100;
/** Far deeper than any source tree. The paths grow with each level, and the work on them with its square. */
const MAX_DIRECTORY_DEPTH = 150;

export function addSubdirectory(call: RunningCall, source: string, binary: string): Flow {
  const { m } = call;
  if (m.frame.depth >= MAX_DIRECTORY_DEPTH) {
    m.limit(call.step, `Directories and calls nest ${MAX_DIRECTORY_DEPTH} deep here, so this one is not followed.`);
    call.unseen(`${call.name}(${fileNameOf(source)})`, [], 'directory');
    return 'next';
  }
  const file = load(call, `${source}/CMakeLists.txt`, 'directory');
  if (!file) return 'next';
  // Each level would explore the same inactive code again, with the add_subdirectory() that leads to the next.
  if (m.inactive && isRunning(file.path, m.frame))
    return unseenFile(call, `recursion in ${call.name}(${fileNameOf(source)})`, '') ?? 'next';
  const frame = enterFile(call, 'directory', file.path);
  const kept = frame.keep(m.run);
  const { directory: parent, store } = m;
  const isSame =
    kept?.directory?.binary === binary && kept.directory.source === source && kept.directory.parent === parent;
  const directory = isSame ? kept.directory! : { source, binary, parent };
  if (kept) kept.directory = directory;
  m.language.enterDirectory(call, directory);
  store.write(m.state.inheritedVariables.get(binary), variablesForGenerating(m));
  call.files.makeDirectory(`${binary}/CMakeFiles`);
  m.budget.spend(STEPS_PER_DIRECTORY);

  const run = (): Flow => {
    const policies = (frame.outerPolicies = m.policies);
    const mark = store.mark();
    store.depth++;
    const flow = m.within({ directory }, () => runDirectory(m, frame, file));
    store.write(m.state.finalVariables.get(binary), ownVariables(m, mark));
    const record = { shadows: store.read(m.variables.localShadows), policies: m.policies };
    store.write(m.state.finishedDirectories.get(binary), record);
    store.leaveScope(mark);
    m.policies = policies;
    return flow;
  };
  const library = inactiveLibrary(m, file.path);
  if (library)
    return followLibrary(m, library, run) ?? unseenFile(call, `${call.name}(${fileNameOf(source)})`, '') ?? 'next';
  const reuse = (): Flow => reusing(m, kept, frame, run, writtenText(file) ?? directory);
  return isRunning(file.path, frame.parent) ? m.budget.asActivity(reuse) : m.budget.apart('directory', reuse);
}

export function runTopDirectory(m: Machine): void {
  runDirectory(m, m.frame, { path: m.configuration.entry, generated: undefined });
}

/** Runs the current directory's list file and deferred calls, in the current scope. */
function runDirectory(m: Machine, frame: RunFrame, file: Loadable): Flow {
  const { directory, notes, state } = m;
  const since = notes.length;
  for (const path of [directory.source, directory.binary]) m.store.write(state.directories.get(path), directory);
  providePlaces(m, file.written ?? file.path);
  if (!directory.parent && m.configuration.mode === 'project') prepareProject(m, file.path);
  const flow = runFile(m, frame, file);
  return m.within({ frame, substitution: undefined, reusesStatements: false }, () => {
    const ending = flow === 'next' ? m.language.finishDirectory(m) : flow;
    exploreUncalled(m, since);
    return ending;
  });
}

/** A variable as it stands in a directory that is running, or as it stood at the end of one that is done. */
export function directoryVariable(m: Machine, directory: Directory, name: string): Value {
  if (directory.binary === m.directory.binary) return peek(m, name);
  const variable = m.variables.get(name);
  const resolved = (binding: Binding | undefined): Value => m.variables.resolve(variable, binding, m.facts).value;

  let [level, running] = [m.store.depth, m.directory];
  for (let frame: RunFrame = m.frame.scope; frame.parent; frame = frame.parent.scope) {
    level--;
    if (frame.kind === 'directory') running = running.parent!;
    if (running.binary === directory.binary) return resolved(m.store.readAt(variable, level));
  }
  for (let done: Directory | undefined = directory; done; done = done.parent) {
    const final = m.store.read(m.state.finalVariables.get(done.binary));
    if (final?.has(name)) return done === directory ? resolved(final.get(name)) : inherited(directory);
    if (!final) break;
  }
  // It was copied from the parent then. What the parent has set since is not told apart from that.
  const binding = m.store.read(variable);
  const isSteady = !binding || (binding.kind === 'write' && binding.cause === 'cmake');
  return isSteady ? narrow(resolved(binding), m.facts) : inherited(directory);
}

function inherited(directory: Directory): Value {
  return maybeUnset(unknown(`what ${directory.source} inherited`));
}

/** A module that is analysed alone does not know which directory includes it. */
function providePlaces(m: Machine, path: string): void {
  const { mode } = m.configuration;
  if (mode !== 'alone' || fileNameOf(path) === 'CMakeLists.txt')
    provide(m, 'CMAKE_CURRENT_SOURCE_DIR', m.directory.source);
  if (mode !== 'alone') provide(m, 'CMAKE_CURRENT_BINARY_DIR', m.directory.binary);
  if (mode === 'project') provide(m, 'CMAKE_PARENT_LIST_FILE', choice(m.isNew(198), null, path));
  provide(m, 'CMAKE_CURRENT_LIST_FILE', path);
  provide(m, 'CMAKE_CURRENT_LIST_DIR', directoryOf(path));
}

/** CMake makes the build directory, runs PreLoad.cmake, and calls project() itself if the top file does not. */
function prepareProject(m: Machine, path: string): void {
  const file = m.state.probes.ask('listFile', path);
  const commands = file && 'commands' in file ? file.commands : [];
  if (commands.length === 0) return;
  const { frame } = m;
  const step = m.stepHere(commands[0], [], 'none');
  const args = ArgumentList.given(['Project']);
  dispatch(m, step, 'project', args, { run: preload });
  if (!commands.some(({ name }) => name === 'project'))
    reusing(m, frame.kept, frame, () => dispatch(m, step, 'project', args), commands[0]);
}

/** Of what these files set, the cache entries and the environment last. */
function preload(call: RunningCall): void {
  const { source, binary } = call.directory;
  call.files.makeDirectory(`${binary}/CMakeFiles/pkgRedirects`);
  for (const path of [`${source}/PreLoad.cmake`, `${binary}/PreLoad.cmake`]) {
    if (call.files.kind(path)) call.scoped(() => call.include(path));
  }
}

/** The parent may change them after it has added the directory, so its final values would not do. */
function variablesForGenerating({ variables, store }: Machine): Map<string, Binding> {
  const bindings = new Map<string, Binding>();
  for (const variable of variables.family(isReadWhenGenerating, isReadWhenGenerating)) {
    const binding = store.read(variable);
    if (binding) bindings.set(variable.key, binding);
  }
  return bindings;
}

function ownVariables(m: Machine, mark: number): Map<string, Binding | undefined> {
  const own = m.store.changesSince(mark).filter(({ slot }) => slot instanceof VariableSlot);
  return new Map(own.map(({ slot, content }) => [slot.key, content as Binding | undefined]));
}
