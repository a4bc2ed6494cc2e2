import { FIRST_UNFAMILIAR_VERSION } from '../../../analysis/configuration.ts';
import { compareVersions } from '../../../text/versions.ts';
import { choice, isFilled } from '../../../values/value.ts';
import type { CommandTable } from '../../machine/call.ts';
import {
  LAST_KNOWN_POLICY,
  type PolicyStatus,
  afterPop,
  afterPush,
  lastPolicyOf,
  policyNumber,
  statusOf,
  withStatus,
  withVersion,
} from '../../state/policies.ts';
import { provide } from '../../variables/writes.ts';
import type { RunningCall } from '../running-call.ts';

export function policyCommands(): CommandTable<RunningCall> {
  return {
    cmake_minimum_required: { run: minimumRequired, approximate: setUnknownVersion },
    cmake_policy: {
      subcommands: {
        VERSION: { arity: [2, 2], run: (call) => setVersion(call, call.word(1)), approximate: setUnknownVersion },
        SET: { arity: [3, 3], run: setPolicy },
        GET: { arity: [3, 4], outputs: [2], shape: 'scalar', run: getPolicy },
        GET_WARNING: { arity: [3, 3], outputs: [2] },
        ISSUE_WARNING: { arity: [2], since: '4.4' },
        PUSH: { arity: [1, 1], run: ({ m }) => void (m.policies = afterPush(m.policies)) },
        POP: { arity: [1, 1], run: pop },
      },
    },
  };
}

const DEFAULT_PREFIX = 'CMAKE_POLICY_DEFAULT_';

function minimumRequired(call: RunningCall): void {
  const words = call.words();
  const keyword = words.lastIndexOf('VERSION');
  const stray = words.findIndex(
    (word, index) => !/^(?:VERSION|FATAL_ERROR)$/.test(word) && words[index - 1] !== 'VERSION',
  );
  if (stray >= 0) call.fail(`cmake_minimum_required() does not take "${words[stray]}".`, stray);
  if (keyword < 0) return;
  const range = words[keyword + 1];
  if (range === undefined || range === 'FATAL_ERROR') call.fail('VERSION needs a version after it.', keyword);
  const [minimum] = range.split('...');
  call.set('CMAKE_MINIMUM_REQUIRED_VERSION', minimum);
  setVersion(call, range);
}

function setVersion(call: RunningCall, range: string): void {
  const [minimum, maximum = minimum] = range.split('...');
  if (![minimum, maximum].every((version) => /^\d+\.\d+/.test(version))) call.fail(`"${range}" is not a version.`);
  if (compareVersions(minimum, maximum) > 0) call.fail(`The range "${range}" ends before it begins.`);
  const floor = call.atLeast('4.0') ? call.peek('CMAKE_POLICY_VERSION_MINIMUM') : null;
  const version = typeof floor === 'string' && compareVersions(floor, maximum) > 0 ? floor : maximum;
  const { installation } = call.configuration;
  if (installation && !call.atLeast(minimum)) {
    call.report('old-cmake', `This needs CMake ${minimum}, and the CMake in use is ${installation.version}.`);
  } else if (installation && call.atLeast('4.0') && compareVersions(version, '3.5') < 0) {
    call.report('fatal-message', `CMake ${installation.version} refuses a policy version below 3.5.`);
  }
  const newest = lastPolicyOf(version);
  const defaults = new Map<number, PolicyStatus>();
  for (const name of call.namesWithPrefix(DEFAULT_PREFIX)) {
    const number = policyNumber(name.slice(DEFAULT_PREFIX.length)) ?? -1;
    const status = number > newest ? call.known(call.get(name)) : null;
    if (status === 'NEW' || status === 'OLD') defaults.set(number, status);
  }
  call.m.policies = withVersion(call.m.policies, newest, defaults);
  updateParentListFile(call);
}

/** Any policy may then be set or not. */
function setUnknownVersion(call: RunningCall): void {
  const { m } = call;
  const choose = (newest: number) => () => void (m.policies = withVersion(m.policies, newest, new Map()));
  call.branch(isFilled(call.unknown()), choose(LAST_KNOWN_POLICY), choose(-1));
}

function pop(call: RunningCall): void {
  const { m } = call;
  if (m.policies.kind === 'settings' && !m.policies.pushed) call.fail('There is no cmake_policy(PUSH) for this POP.');
  m.policies = afterPop(m.policies);
}

function setPolicy(call: RunningCall): void {
  const number = namedPolicy(call);
  const status = call.word(2);
  if (status !== 'NEW' && status !== 'OLD') call.fail(`A policy is set to NEW or OLD, not "${status}".`, 2);
  if (status === 'OLD' && number <= call.m.state.policyRange[0] && call.configuration.installation) {
    call.fail(`CMake 4 no longer has the OLD behaviour of ${call.word(1)}.`, 2);
  }
  call.m.policies = withStatus(call.m.policies, number, status);
  if (number === 198) updateParentListFile(call);
}

/** With PARENT_SCOPE, a module asks for the setting of the code that included or called it. */
function getPolicy(call: RunningCall): void {
  const { m } = call;
  const number = namedPolicy(call);
  let frame = call.has(3) ? m.frame : undefined;
  while (frame && (!frame.outerPolicies || frame.kind === 'directory')) frame = frame.parent;
  const policies = frame?.outerPolicies ?? m.policies;
  const status = statusOf(policies, number);
  // We do not know which version turns on a policy that is newer than we are.
  if (number > LAST_KNOWN_POLICY && status !== 'NEW' && status !== 'OLD') call.undecidable();
  call.set(2, choice(number <= m.state.policyRange[0], 'NEW', status));
}

function namedPolicy(call: RunningCall): number {
  const number = policyNumber(call.word(1));
  const isKnown =
    number !== undefined && (number <= call.m.state.policyRange[1] || call.atLeast(FIRST_UNFAMILIAR_VERSION));
  return isKnown ? number : call.fail(`This CMake has no policy "${call.word(1)}".`, 1);
}

/** Setting CMP0198 takes effect at once in a CMakeLists.txt. */
function updateParentListFile({ m }: RunningCall): void {
  if (m.configuration.mode !== 'project' || m.frame.kind !== 'directory') return;
  provide(m, 'CMAKE_PARENT_LIST_FILE', choice(m.isNew(198), null, m.frame.name));
}
