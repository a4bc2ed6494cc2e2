import { and, not } from '../../../values/condition.ts';
import { isDefined } from '../../../values/value.ts';
import type { CommandTable } from '../../call.ts';
import { after } from '../../keywords.ts';
import { addSubdirectory } from '../../run/directories.ts';
import type { Invocation } from '../../run/invocation.ts';
import { unseenFile } from '../../run/list-files.ts';
import { peekNormal } from '../../run/reads.ts';
import { provide } from '../../run/writes.ts';
import { collapse, fileNameOf, isAbsolute } from '../../text/paths.ts';

export function inclusionCommands(): CommandTable<Invocation> {
  const outputs = after('RESULT_VARIABLE');
  return {
    include: { arity: [1, 4], outputs, run: include, approximate: (call) => includeUnknown(call, outputs(call.texts)) },
    include_guard: { arity: [0, 1], run: includeGuard },
    add_subdirectory: { arity: [1], run: subdirectory, approximate: (call) => call.unseen(call.unknown().origin, []) },
    subdirs: { arity: [1], run: (call) => call.unseen('subdirs()', []) },
  };
}

/** Runs the module or file that include() would, and gives its path. */
export function includeNamed(call: Invocation, name: string, policyScope?: 'own' | 'shared'): string | undefined {
  const module = isAbsolute(name) ? undefined : call.findModule(`${name}.cmake`);
  const path = module ?? collapse(name, call.directory.source);
  const kind = call.files.kind(path);
  if (!kind || kind === 'directory') return undefined;
  call.include(path, policyScope);
  return path;
}

function include(call: Invocation): void {
  const [name, ...options] = call.words();
  const result = options.indexOf('RESULT_VARIABLE') + 2;
  if (result > options.length && result > 1) call.fail('RESULT_VARIABLE needs the name of a variable.');
  const flags = options.filter((_, index) => result === 1 || index !== result - 1);
  const stray = flags.slice(1).find((flag) => !/^(?:OPTIONAL|RESULT_VARIABLE|NO_POLICY_SCOPE)$/.test(flag));
  if (stray !== undefined) call.fail(`include() does not take "${stray}".`);
  if (name === '') return;
  const path = includeNamed(call, name, flags.includes('NO_POLICY_SCOPE') ? 'shared' : 'own');
  const isOutOfSight = path === undefined && mayBeOutOfSight(call, name);
  if (result > 1) call.set(result, path ?? (isOutOfSight ? call.unknown() : 'NOTFOUND'));
  if (path !== undefined || (flags.includes('OPTIONAL') && !isOutOfSight)) return;
  if (!isOutOfSight && !(call.afterUnseenCode && mayHaveBeenMade(call, name))) {
    call.report('missing-file', `There is no file or module "${name}".`, 0);
  }
  unseenFile(call, `include(${fileNameOf(name)})`, fileNameOf(name));
}

/** Without an installation we have none of CMake's modules, and a file on its own has no known module path. */
function mayBeOutOfSight({ configuration }: Invocation, name: string): boolean {
  return (
    !isAbsolute(name) && (configuration.mode === 'alone' || (!configuration.installation && !name.endsWith('.cmake')))
  );
}

/** Unseen code may have extended the module path, or written into the build directory. */
function mayHaveBeenMade({ configuration }: Invocation, name: string): boolean {
  return isAbsolute(name) ? name.startsWith(configuration.binaryDirectory) : !name.endsWith('.cmake');
}

function includeUnknown(call: Invocation, outputs: readonly number[]): void {
  const [name = ''] = call.texts;
  const end = typeof name !== 'string' && name.kind === 'concat' ? name.parts.at(-1) : name;
  unseenFile(call, `include() of ${call.unknown().origin}`, typeof end === 'string' ? fileNameOf(end) : '');
  for (const index of outputs) call.set(index, call.unknown());
}

function includeGuard(call: Invocation): void {
  const { m } = call;
  const scope = call.has(0) ? call.word(0) : undefined;
  if (scope !== undefined && scope !== 'DIRECTORY' && scope !== 'GLOBAL') {
    call.fail(`include_guard() takes DIRECTORY or GLOBAL, not "${scope}".`, 0);
  }
  const file = call.known(call.peek('CMAKE_CURRENT_LIST_FILE'));
  const keyIn = (place: string): string => `included/${place}/${file}`;
  // The plain form lasts as long as a variable would. This name cannot be written in a reference.
  const name = `included ${file}`;
  let isFirst = not(isDefined(scope === undefined ? peekNormal(m, name) : call.state(keyIn(''))));
  for (let directory = scope === 'DIRECTORY' ? call.directory : undefined; directory; directory = directory.parent) {
    isFirst = and(isFirst, not(isDefined(call.state(keyIn(directory.binary)))));
  }
  if (scope === undefined) provide(m, name, 'ON');
  else call.setState(keyIn(scope === 'GLOBAL' ? '' : call.directory.binary), 'ON');
  call.branch(not(isFirst), () => (call.flow = 'return'));
}

function subdirectory(call: Invocation): void {
  const [name, ...others] = call
    .words()
    .filter((word, index) => index === 0 || !/^(?:EXCLUDE_FROM_ALL|SYSTEM)$/.test(word));
  if (others.length > 1) call.fail('add_subdirectory() takes a source directory and at most one binary directory.');
  const parent = call.directory;
  const source = collapse(name, parent.source);
  const isBelow = `${source}/`.startsWith(`${parent.source}/`);
  if (!call.files.kind(`${source}/CMakeLists.txt`)) {
    const isThere = call.files.kind(source) === 'directory';
    const message = isThere ? `The directory "${name}" has no CMakeLists.txt.` : `There is no directory "${name}".`;
    const isTolerated = (isThere && !call.policy(14)) || call.configuration.mode === 'alone';
    if (!isTolerated && !(call.afterUnseenCode && mayHaveBeenMade(call, source)))
      call.report('missing-file', message, 0);
    return call.unseen(`add_subdirectory(${fileNameOf(source)})`, []);
  }
  if (!others[0] && !isBelow) call.fail(`"${name}" is outside this directory, so it needs a binary directory too.`, 0);
  const binary = others[0] ? collapse(others[0], parent.binary) : parent.binary + source.slice(parent.source.length);
  call.flow = addSubdirectory(call, source, binary);
}
