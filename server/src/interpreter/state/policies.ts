import { compareVersions } from '../../text/versions.ts';
import { type Condition, atom, sameCondition } from '../../values/condition.ts';
import { type Text, choice } from '../../values/value.ts';
import type { Table } from './slots.ts';

/** The empty text is a policy that is not set. */
export type PolicyStatus = 'NEW' | 'OLD' | '';

/** Equal settings are one object, so that reuse can compare them by identity. */
export type Policies = Settings | Alternatives;

interface Settings {
  readonly kind: 'settings';
  readonly id: number;
  /** The policies up to this number are NEW, unless `exceptions` has them. */
  readonly newest: number;
  readonly exceptions: ReadonlyMap<number, PolicyStatus>;
  /** What cmake_policy(POP) goes back to. */
  readonly pushed: Settings | undefined;
  /** Within a call, the policies that it has set, even to what they were. After a version, that is all of them. */
  readonly touched: readonly number[] | 'all' | undefined;
}

interface Alternatives {
  readonly kind: 'alternatives';
  readonly condition: Condition;
  readonly then: Policies;
  readonly otherwise: Policies;
}

/** The last policy that each release brought. */
// prettier-ignore
const RELEASES: readonly (readonly [string, number])[] = [
  ['2.6.0', 7], ['2.6.1', 8], ['2.6.2', 9], ['2.6.3', 11], ['2.8.0', 14], ['2.8.1', 15], ['2.8.3', 16], ['2.8.4', 17],
  ['2.8.9', 18], ['2.8.11', 20], ['2.8.12', 23], ['3.0', 50], ['3.1', 54], ['3.2', 56], ['3.3', 63], ['3.4', 65],
  ['3.7', 66], ['3.8', 67], ['3.9', 69], ['3.10', 71], ['3.11', 72], ['3.12', 75], ['3.13', 81], ['3.14', 88],
  ['3.15', 94], ['3.16', 97], ['3.17', 102], ['3.18', 108], ['3.19', 114], ['3.20', 120], ['3.21', 126],
  ['3.22', 128], ['3.23', 129], ['3.24', 139], ['3.25', 142], ['3.26', 143], ['3.27', 151], ['3.28', 155],
  ['3.29', 161], ['3.30', 170], ['3.31', 180], ['4.0', 185], ['4.1', 197], ['4.2', 204], ['4.3', 210],
  ['4.4', 219], ['4.5', 226],
];

export const LAST_KNOWN_POLICY = RELEASES[RELEASES.length - 1][1];
/** CMake 4 has no OLD behaviour up to this policy. */
export const LAST_REMOVED_POLICY = 65;

export function lastPolicyOf(version: string): number {
  return RELEASES.findLast(([release]) => compareVersions(release, version) <= 0)?.[1] ?? -1;
}

/** The number in "CMP0077". */
export function policyNumber(name: string): number | undefined {
  return /^CMP\d{4}$/.test(name) ? Number(name.slice(3)) : undefined;
}

const interned = new Map<string, Settings>();

function settings({ newest, exceptions, pushed, touched }: Omit<Settings, 'kind' | 'id'>): Settings {
  const key = `${newest} ${pushed?.id} ${String(touched)} ${[...exceptions].sort().join(' ')}`;
  let found = interned.get(key);
  if (!found) interned.set(key, (found = { kind: 'settings', id: interned.size, newest, exceptions, pushed, touched }));
  return found;
}

export const NO_POLICIES: Policies = settings({
  newest: -1,
  exceptions: new Map(),
  pushed: undefined,
  touched: undefined,
});

export function statusOf(policies: Policies, policy: number): Text {
  if (policies.kind === 'settings') return settingOf(policies, policy);
  return choice(policies.condition, statusOf(policies.then, policy), statusOf(policies.otherwise, policy));
}

export function samePolicies(a: Policies, b: Policies): boolean {
  if (a.kind === 'settings' || b.kind === 'settings') return a === b;
  return (
    sameCondition(a.condition, b.condition) && samePolicies(a.then, b.then) && samePolicies(a.otherwise, b.otherwise)
  );
}

/** The policies of code whose caller is not known: all up to `newest` may be NEW, or none may be set. */
export function unknownPolicies(newest: number): Policies {
  const areNew = atom('the policies of the caller', 'the policy is NEW');
  return alternatives(areNew, withVersion(NO_POLICIES, newest, new Map()), NO_POLICIES);
}

export function withVersion(policies: Policies, newest: number, defaults: Settings['exceptions']): Policies {
  return update(policies, (old) => settings({ ...old, newest, exceptions: defaults, touched: old.touched && 'all' }));
}

export function withStatus(policies: Policies, policy: number, status: PolicyStatus): Policies {
  return update(policies, (old) => {
    const exceptions = statusOf(old, policy) === status ? old.exceptions : new Map(old.exceptions).set(policy, status);
    const touched = typeof old.touched === 'object' ? [...new Set(old.touched).add(policy)].sort() : old.touched;
    return settings({ ...old, exceptions, touched });
  });
}

export function afterPush(policies: Policies): Policies {
  return update(policies, (old) => settings({ ...old, pushed: old }));
}

export function afterPop(policies: Policies): Policies {
  return update(policies, (old) => old.pushed ?? old);
}

/** What a function or macro that is defined now runs under. */
export function recorded(policies: Policies): Policies {
  return update(policies, (old) => settings({ ...old, pushed: undefined, touched: [] }));
}

/** The policies that a call sets reach its caller. */
export function afterCall(caller: Policies, atEntry: Policies, atExit: Policies): Policies {
  return atEntry === atExit ? caller : withTouched(caller, atExit);
}

function withTouched(caller: Policies, atExit: Policies): Policies {
  return update(atExit, (last) => {
    const { touched = [] } = last;
    if (touched === 'all') return withVersion(caller, last.newest, last.exceptions);
    return touched.reduce((result, policy) => withStatus(result, policy, settingOf(last, policy)), caller);
  });
}

export const POLICIES: Table<Policies> = {
  merge: ({ condition }, a = NO_POLICIES, b = NO_POLICIES) => alternatives(condition, a, b),
};

function settingOf({ exceptions, newest }: Settings, policy: number): PolicyStatus {
  return exceptions.get(policy) ?? (policy <= newest ? 'NEW' : '');
}

function update(policies: Policies, change: (old: Settings) => Policies): Policies {
  if (policies.kind === 'settings') return change(policies);
  return alternatives(policies.condition, update(policies.then, change), update(policies.otherwise, change));
}

/** Policies are rarely set under unknown conditions. Past this many such settings, the newest stands for all. */
const MAX_ALTERNATIVES = 64;

function alternatives(condition: Condition, then: Policies, otherwise: Policies): Policies {
  if (then === otherwise || count(then) + count(otherwise) > MAX_ALTERNATIVES) return then;
  return { kind: 'alternatives', condition, then, otherwise };
}

function count(policies: Policies): number {
  return policies.kind === 'settings' ? 1 : count(policies.then) + count(policies.otherwise);
}
