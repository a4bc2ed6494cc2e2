/** Which targets and tests exist, and where they can be seen. */
import { type Target, ownerKey } from '../../../analysis/build.ts';
import { type Condition, and, atom, not, or } from '../../../values/condition.ts';
import { type Word, anyOf, wordsOf } from '../../../values/lists.ts';
import { alternatives } from '../../../values/narrow.ts';
import { type Value, asText, firstUnknown, isDefined, keyOf, orElse } from '../../../values/value.ts';
import type { Call, Directory } from '../../machine/call.ts';
import { markUnknown, isMarkedUnknown } from '../../unseen/unknown-members.ts';
import { UNSEEN_TARGETS_KEY } from '../../unseen/unseen.ts';

export interface FoundTarget extends Target {
  /** Set if it was found through an alias. */
  readonly alias?: Visibility;
}

export type Visibility = 'global' | 'local';

export function targetExists(call: Call, name: string): Condition {
  const declared = isDefined(recordOf(call, name));
  return declared === true || or(declared, mayExistUnseen(call, 'TARGET', name));
}

export function testExists(call: Call, name: string, directory = call.directory): Condition {
  const declared = isDefined(call.state(testKey(directory, name)));
  return declared === true || or(declared, mayExistUnseen(call, 'TEST', name));
}

/** The target that a command is applied to. Where there is none CMake stops, so only the other cases count. */
export function requireTarget(call: Call, name: string, argument?: number): FoundTarget {
  const record = recordOf(call, name);
  if (typeof record === 'string') return targetOf(call, record);
  const candidates = (alternatives(record) ?? call.undecidable()).filter((candidate) => candidate !== null);
  const unseen = and(not(isDefined(record)), mayExistUnseen(call, 'TARGET', name)) !== false;
  const chosen = candidates.length === 1 && !unseen ? candidates[0] : call.known(record);
  if (chosen !== null) return targetOf(call, chosen);
  if (unseen) return { scope: 'TARGET', name, kind: 'unseen', directory: call.directory };
  return call.fail(`There is no target "${name}" at this point.`, argument);
}

export function modifiableTarget(call: Call, name: string, argument?: number): Target {
  const target = requireTarget(call, name, argument);
  if (target.alias && !call.atLeast('4.5')) {
    call.fail(`"${name}" is an alias, which cannot be changed before CMake 4.5: use "${target.name}".`, argument);
  }
  return target;
}

/** Makes `name` stand for the target, everywhere or in this directory and below. */
export function publishTarget(call: Call, name: string, target: FoundTarget, visibility: Visibility): void {
  const record = `${target.alias ?? ''} ${targetId(target)}`;
  if (target.kind === 'unseen') call.keepTarget(targetId(target), target);
  call.setState(nameKey(name, visibility === 'local' ? call.directory : undefined), record);
}

/** Different branches may make a target of one name in different directories, so the name alone would not do. */
export function targetId({ kind, directory, name }: Target): string {
  return `${kind} ${directory.binary} ${name}`;
}

/** What a name stands for is kept as a value, so that it can depend on conditions. `targetOf` reads each case. */
export function recordOf(call: Call, name: string, from = call.directory): Value {
  let record = call.state(nameKey(name));
  let directory: Directory | undefined = from;
  for (; directory && typeof record !== 'string'; directory = directory.parent) {
    const local = call.state(nameKey(name, directory));
    if (local !== null) record = orElse(record, local);
  }
  return record;
}

export function targetOf(call: Call, record: string): FoundTarget {
  const cut = record.indexOf(' ');
  const target = call.keptTarget(record.slice(cut + 1));
  return cut === 0 ? target : { ...target, alias: record.slice(0, cut) as Visibility };
}

/** Whether a command that we saw has made a target of this name on every path. */
export function isCertainlyDeclared(call: Call, name: string): boolean {
  return isDefined(recordOf(call, name)) === true;
}

/** A command that we cannot see ran: it may have made targets, and changed any among its arguments. */
export function forgetNamedTargets(call: Call): void {
  forgetTargetLists(call);
  for (const text of call.texts) {
    if (typeof text === 'string' && recordOf(call, text) !== null) markUnknown(call, `target/${text}`);
  }
}

/** This directory may have targets that we do not know of. Both of its lists are in doubt, or the one given. */
export function forgetTargetLists(call: Call, property?: 'IMPORTED_TARGETS'): void {
  markUnknown(call, `targets/${call.directory.binary}`, property);
}

export function testKey(directory: Directory, name: string): string {
  return ownerKey({ scope: 'TEST', directory, name });
}

function nameKey(name: string, directory?: Directory): string {
  return directory ? `local-name/${directory.binary}/${name}` : `name/${name}`;
}

/** The same question gets the same answer until more code runs that we cannot see. */
export function mayExistUnseen(call: Call, kind: 'TARGET' | 'TEST', name: string): Condition {
  const cause = kind === 'TEST' ? call.unseenCode : call.state(UNSEEN_TARGETS_KEY);
  const fits = ({ text }: Word): boolean => typeof text !== 'string' || name.toLowerCase().includes(text.toLowerCase());
  const afterUnseen = anyOf(wordsOf(asText(cause)).filter(fits));
  const unseen =
    call.configuration.mode === 'alone' || (afterUnseen !== false && !isOfLoadingPackage(call, name) && afterUnseen);
  const possible = name !== '' && or(unseen, isMarkedUnknown(call, `${kind}-name`, name));
  if (possible === false) return false;
  const epoch = [cause, call.state(`unknown-members/${kind}-name`)].map(keyOf).join();
  return and(possible, atom(`${kind} ${name} ${call.directory.binary} ${epoch}`, `${kind} ${name}`));
}

/**
 * Whether the target is in the namespace of the package that is being loaded, as Qt6::Gui is for Qt6Widgets. Unseen
 * code could have made it only by loading the same files, unless the target's own package is the unseen code.
 */
function isOfLoadingPackage(call: Call, name: string): boolean {
  const [, namespace, member] = /^(\w+)::(\w+)$/.exec(name) ?? [];
  const loading = namespace && call.peek('CMAKE_FIND_PACKAGE_NAME');
  if (typeof loading !== 'string' || !loading.startsWith(namespace)) return false;
  return [namespace, namespace + member].every((owner) => !firstUnknown(call.peek(`${owner}_CONSIDERED_CONFIGS`)));
}
