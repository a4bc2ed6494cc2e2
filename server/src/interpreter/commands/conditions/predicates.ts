import { isUnfamiliar } from '../../../analysis/configuration.ts';
import { wrappedName } from '../../../syntax/namespaces.ts';
import { collapse, isAbsolute } from '../../../text/paths.ts';
import { type Condition, atom, either, freshAtom, or } from '../../../values/condition.ts';
import { type Text, isDefined, keyOf } from '../../../values/value.ts';
import type { Meaning } from '../../state/command-table.ts';
import { policyNumber } from '../../state/policies.ts';
import { read } from '../../variables/reads.ts';
import { isAvailable } from '../availability.ts';
import { isDiagnostic } from '../language/diagnostics.ts';
import type { RunningCall } from '../running-call.ts';
import { ruleExists } from '../targets/custom-rules.ts';
import { targetExists, testExists } from '../targets/lookup.ts';
import type { Operand } from './operands.ts';

type Predicate = (call: RunningCall, operand: Operand) => Condition;

/** The operators of if() that take one word. */
export const PREDICATES: ReadonlyMap<string, Predicate> = new Map<string, Predicate>([
  ['DEFINED', isDefinedName],
  ['EXISTS', onPath((call, path) => call.files.lookUp(path) !== undefined)],
  ['IS_DIRECTORY', onPath((call, path) => call.files.lookUp(path) === 'directory')],
  ['IS_SYMLINK', onPath(isLink)],
  ['IS_READABLE', onPath((call, path) => call.files.lookUp(path) !== undefined && undefined)],
  ['IS_WRITABLE', onPath((call, path) => call.files.lookUp(path) !== undefined && undefined)],
  ['IS_EXECUTABLE', onPath(isExecutable)],
  ['IS_ABSOLUTE', (call, { text }) => startsAtRoot(call, text)],
  ['COMMAND', onWord(isCommand)],
  ['POLICY', onWord(isPolicy)],
  ['DIAGNOSTIC', onWord(isDiagnostic)],
  ['RULE', onWord(ruleExists)],
  ['TARGET', onWord((call, name) => targetExists(call, name))],
  ['TEST', onWord((call, name) => testExists(call, name))],
]);

function onWord(test: (call: RunningCall, word: string) => Condition): Predicate {
  return (call, { text }) => {
    const word = call.asKnownAsPossible(text);
    return typeof word === 'string' ? test(call, word) : freshAtom('');
  };
}

/** A relative path is looked up from wherever CMake was started. `test` gives undefined if it cannot tell. */
function onPath(test: (call: RunningCall, path: string) => boolean | undefined): Predicate {
  return (call, { text }) => {
    const path = call.asKnownAsPossible(text);
    if (path === '') return false;
    const { mode, platform, sourceDirectory } = call.configuration;
    // Two tests of one unknown path may differ, since any command between them may have written there.
    if (typeof path !== 'string') return freshAtom('');
    if (path[0] === '~' || (!isAbsolute(path, platform) && mode !== 'script')) return freshAtom('');
    const full = collapse(path, sourceDirectory);
    const fits = (): boolean => !path.endsWith('/') || call.files.lookUp(full) === 'directory';
    return call.attempt(() => fits() && test(call, full)) ?? freshAtom('');
  };
}

function isLink(call: RunningCall, path: string): boolean | undefined {
  const mayBeAdded = call.files.kind(path) === undefined && call.files.mayHaveBeenAdded(path);
  return call.files.linkTarget(path) !== undefined || (mayBeAdded && undefined);
}

/** Only a yes is certain: on Windows any file may count, and the host sees only the bits of the mode. */
function isExecutable(call: RunningCall, path: string): boolean | undefined {
  return call.files.lookUp(path) !== undefined && (call.files.isExecutable(path) || undefined);
}

function startsAtRoot(call: RunningCall, given: Text): Condition {
  const text = call.asKnownAsPossible(given);
  const start = typeof text !== 'string' && text.kind === 'concat' ? text.parts[0] : text;
  const isSettled = typeof start === 'string' && (start === text || start.length > 1 || start === '/');
  return isSettled ? isAbsolute(start, call.configuration.platform) : atom(`IS_ABSOLUTE ${keyOf(text)}`, '');
}

function isDefinedName(call: RunningCall, operand: Operand): Condition {
  const text = call.asKnownAsPossible(operand.text);
  const wrapped = typeof text === 'string' ? wrappedName(text) : undefined;
  if (!wrapped) return isDefined(read(call.m, call.step, text, 'variable', operand.argument, 'defined'));
  return isDefined(read(call.m, call.step, wrapped.name, wrapped.namespace, operand.argument, 'defined'));
}

/** Unseen code is taken not to define the private commands that a library asks about. */
function isCommand(call: RunningCall, name: string): Condition {
  const exists = isDefinedCommand(call, name.toLowerCase());
  const mayBeNew = call.m.frame.own && isUnfamiliar(call.configuration);
  if (exists === true || !(call.afterUnseenCode || mayBeNew) || (name.startsWith('_') && !call.m.frame.own))
    return exists;
  return or(exists, atom(`COMMAND ${name} ${keyOf(call.unseenCode)}`, ''));
}

function isDefinedCommand(call: RunningCall, name: string): Condition {
  const exists = (meaning: Meaning | undefined): Condition => {
    if (meaning?.kind === 'either') return either(meaning.condition, exists(meaning.then), exists(meaning.otherwise));
    return !meaning || meaning.kind === 'built-in' ? isAvailable(call, meaning?.name ?? name) : true;
  };
  return exists(call.m.store.read(call.m.state.commands.get(name)));
}

function isPolicy(call: RunningCall, name: string): Condition {
  const number = policyNumber(name);
  if (number === undefined) return false;
  if (!call.configuration.installation) return atom(`POLICY ${name}`, '');
  return number <= call.m.state.policyRange[1] || (isUnfamiliar(call.configuration) && atom(`POLICY ${name}`, ''));
}
