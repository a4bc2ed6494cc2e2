import { collapse, fileNameOf, isAbsolute } from '../../../text/paths.ts';
import { type Condition, or } from '../../../values/condition.ts';
import { type Text, isDefined, knownEnd } from '../../../values/value.ts';
import { enteredAs } from '../../files/letter-case.ts';
import { unseenFile } from '../../files/list-files.ts';
import { stop } from '../../machine/branching.ts';
import type { CommandTable } from '../../machine/call.ts';
import { after } from '../../machine/arguments/keywords.ts';
import { peek, peekNormal } from '../../variables/reads.ts';
import { doubt, provide } from '../../variables/writes.ts';
import type { RunningCall } from '../running-call.ts';
import { generatedNames } from '../system/generated-code.ts';
import { includeCandidates } from './candidates.ts';

export function inclusionCommands(): CommandTable<RunningCall> {
  const outputs = after('RESULT_VARIABLE');
  return {
    include: { arity: [1, 4], outputs, run: include, approximate: (call) => includeUnknown(call, outputs(call.texts)) },
    include_guard: { arity: [0, 1], run: includeGuard },
  };
}

/** Runs the module or file that include() would, and gives its path. */
export function includeNamed(call: RunningCall, name: string, policyScope?: 'own' | 'shared'): string | undefined {
  const findModule = (): string | undefined => (isAbsolute(name) ? undefined : call.findModule(`${name}.cmake`));
  // An unknown directory on the module path is taken not to hide a file that is named in full.
  const module = name.endsWith('.cmake') ? call.attempt(findModule) : findModule();
  const path = enteredAs(call.m, module ?? collapse(name, call.directory.source));
  const kind = call.files.kind(path);
  if (!kind || kind === 'directory') return undefined;
  call.include(path, policyScope);
  return path;
}

function include(call: RunningCall): void {
  const [name, ...options] = call.words();
  const result = options.indexOf('RESULT_VARIABLE') + 2;
  if (result > options.length && result > 1) call.fail('RESULT_VARIABLE needs the name of a variable.');
  const flags = options.filter((_, index) => result === 1 || index !== result - 1);
  const allowed = ['OPTIONAL', 'RESULT_VARIABLE', 'NO_POLICY_SCOPE', call.atLeast('4.4') && 'NO_DIAGNOSTIC_SCOPE'];
  const stray = flags.slice(1).find((flag) => !allowed.includes(flag));
  if (stray !== undefined) call.fail(`include() does not take "${stray}".`);
  if (name === '') return;
  const path = includeNamed(call, name, flags.includes('NO_POLICY_SCOPE') ? 'shared' : 'own');
  const isOutOfSight = path === undefined && (mayBeOutOfSight(call, name) || mayHaveBeenAdded(call, name));
  if (result > 1) call.set(result, path ?? (isOutOfSight ? call.unknown() : 'NOTFOUND'));
  if (path !== undefined || (flags.includes('OPTIONAL') && !isOutOfSight)) return;
  if (!isOutOfSight && !mayHaveBeenMade(call, name)) {
    call.report('missing-file', `There is no file or module "${name}".`, 0);
    // Under an open condition, the path that fails is not the one that CMake takes.
    if ((call.flow = stop(call.m)) !== 'next') return;
  }
  includeUnseen(call, `include(${fileNameOf(name)})`, name);
}

function includeUnseen(call: RunningCall, origin: string, name: string): void {
  unseenFile(call, origin, fileNameOf(name));
  for (const generated of [...generatedNames(call), ...awaitedNames(call, name)])
    doubt(call.m, call.step, call.m.variables.get(generated), origin);
}

/** A file in the build tree is generated for the code that includes it, so it may set even that code's private names. */
function awaitedNames({ m, step, configuration }: RunningCall, path: string): string[] {
  const { source } = step.command;
  if (!path.startsWith(`${configuration.binaryDirectory}/`) || m.state.originOf(source.path) === 'cmake') return [];
  const file = m.state.probes.ask('listFile', source.path);
  const names = new Set(file && 'source' in file ? file.source.text.match(/(?<![\w}])_\w+/g) : []);
  return [...names].filter((name) => peek(m, name) === null);
}

/** Without an installation we have none of CMake's modules, and a file on its own has no known module path. */
function mayBeOutOfSight({ configuration }: RunningCall, name: string): boolean {
  return (
    !isAbsolute(name) && (configuration.mode === 'alone' || (!configuration.installation && !name.endsWith('.cmake')))
  );
}

/** Unseen code may have extended the module path or written into the build directory, and a program may add files. */
export function mayHaveBeenMade(call: RunningCall, name: string): boolean {
  const isInReach = isAbsolute(name) ? name.startsWith(call.configuration.binaryDirectory) : !name.endsWith('.cmake');
  return (call.afterUnseenCode && isInReach) || mayHaveBeenAdded(call, name);
}

function mayHaveBeenAdded(call: RunningCall, name: string): boolean {
  return call.files.mayHaveBeenAdded(collapse(name, call.directory.source));
}

function includeUnknown(call: RunningCall, outputs: readonly number[]): void {
  const [name = ''] = call.texts;
  const unseen = (): void => includeUnseen(call, `include(${shortName(call, name)})`, knownEnd(name));
  for (const index of outputs) call.set(index, call.unknown());
  if (typeof name === 'string') unseen();
  else includeCandidates(call, { isOptional: call.texts.includes('OPTIONAL'), unseen });
}

/** The file's name where that is known, and else the path as it is written. */
function shortName(call: RunningCall, name: Text): string {
  const end = knownEnd(name);
  return typeof name === 'string' || end.includes('/') ? fileNameOf(end) : (call.step.command.args[0]?.text ?? '');
}

function includeGuard(call: RunningCall): void {
  const scope = call.has(0) ? call.word(0) : '';
  const guard = GUARDS.get(scope) ?? call.fail(`include_guard() takes DIRECTORY or GLOBAL, not "${scope}".`, 0);
  const wasIncluded = guard(call, `included ${call.known(call.peek('CMAKE_CURRENT_LIST_FILE'))}`);
  call.branch(wasIncluded, () => (call.flow = 'return'));
}

/** Each leaves its mark, and tells whether it was there before. */
const GUARDS = new Map<string, (call: RunningCall, mark: string) => Condition>([
  ['', guardVariableScope],
  ['DIRECTORY', guardDirectory],
  ['GLOBAL', leaveMark],
]);

/** The mark has a space in it, so that no reference can name it. */
function guardVariableScope({ m }: RunningCall, mark: string): Condition {
  const wasMarked = isDefined(peekNormal(m, mark));
  provide(m, mark, 'ON');
  return wasMarked;
}

function guardDirectory(call: RunningCall, mark: string): Condition {
  let wasMarked = leaveMark(call, `${mark} in ${call.directory.binary}`);
  for (let above = call.directory.parent; above; above = above.parent) {
    wasMarked = or(wasMarked, isDefined(call.state(`${mark} in ${above.binary}`)));
  }
  return wasMarked;
}

function leaveMark(call: RunningCall, mark: string): Condition {
  const wasMarked = isDefined(call.state(mark));
  call.setState(mark, 'ON');
  return wasMarked;
}
