/** find_package(): chooses between a find module and a config file, and keeps the records that CMake keeps. */
import { type Condition, and, not, or } from '../../../values/condition.ts';
import { itemsOf } from '../../../values/join.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Text, asText, choice, list } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import type { RunningCall } from '../running-call.ts';
import { IMPORT_GLOBALLY_KEY } from '../targets/declare.ts';
import { findByConfig, forgetPackage, storeDirectory } from './config-mode.ts';
import { configCandidates, packageNames, packagePrefixes } from './config-search.ts';
import { asEssential } from './essential.ts';
import { allowForMissing } from './missing.ts';
import { askProvider } from './provider.ts';
import { type Request, foundIfGoingOn, readRequest, requestVariables, setAll } from './request.ts';
import { withPackageRoots } from './search-paths.ts';

export const FIND_PACKAGE: Handler<RunningCall> = {
  arity: [1],
  run(call) {
    const request = readRequest(call);
    const { name, required } = request;
    const disabled = `CMAKE_DISABLE_FIND_PACKAGE_${name}`;
    const skip = (): void => {
      if (required === true) call.fail(`${name} is REQUIRED, but ${disabled} is set.`);
    };
    call.branch(isTruthy(call.get(disabled)), skip, () =>
      allowForMissing(call, {
        name,
        isRequired: required === true,
        run: () => findPackage(call, request),
        isFound: () => isFoundInAnyCase(call, name),
      }),
    );
  },
  approximate(call) {
    const [name] = call.texts;
    if (typeof name === 'string') assumeModule(call, name);
    else call.unseen('find_package()', []);
    for (const property of ['PACKAGES_FOUND', 'PACKAGES_NOT_FOUND'])
      call.setState(`global/${property}`, call.unknown());
  },
};

/** The policies that remove a find module from CMake. */
const RETIRED = new Map(
  Object.entries({
    Boost: 167,
    CABLE: 191,
    CUDA: 146,
    Dart: 145,
    GCCXML: 188,
    PythonInterp: 148,
    PythonLibs: 148,
    Qt: 84,
  }),
);

function findPackage(call: RunningCall, request: Request): void {
  const isProvided = !request.sections.has('BYPASS_PROVIDER') && askProvider(call, request.name);
  const isFound = (): Condition => isFoundInAnyCase(call, request.name);
  call.branch(not(isProvided), () => asEssential(call, request, () => findInstalled(call, request), isFound));
  keepRecords(call, request);
}

function findInstalled(call: Call, request: Request): void {
  const variables = requestVariables(call, request);
  const restored = [...variables.map(([name]) => name), ...(call.atLeast('3.30') ? ['PACKAGE_PREFIX_DIR'] : [])];
  const outer = call.state(IMPORT_GLOBALLY_KEY);
  const global = or(request.sections.has('GLOBAL'), isTruthy(call.peek('CMAKE_FIND_PACKAGE_TARGETS_GLOBAL')));
  call.preserving(restored, () => {
    setAll(call, variables);
    if (global !== false) call.setState(IMPORT_GLOBALLY_KEY, choice(global, '1', outer));
    withPackageRoots(call, request.name, () => search(call, request));
    if (global !== false) call.setState(IMPORT_GLOBALLY_KEY, outer);
  });
}

function search(call: Call, request: Request): void {
  const { name, modes } = request;
  const { installation } = call.configuration;
  const redirected = redirect(call, request);
  const module = modes === 'config' || redirected ? undefined : moduleOf(call, request);
  const isFound = (): Condition => isTruthy(call.peek(`${name}_FOUND`));
  if (module === undefined) {
    // Without an installation we have none of CMake's modules, and unseen code may have added to CMAKE_MODULE_PATH.
    const hidden = modes === 'module' ? call.afterUnseenCode || !installation : modes === 'both' && !installation;
    if (hidden && !redirected) return assumeModule(call, name);
    if (modes === 'module' && !redirected) call.set(`${name}_FOUND`, '0');
    else findByConfig(call, request);
    return call.branch(and(request.required, not(isFound())), () =>
      call.stop('missing-file', `The package ${name} is REQUIRED, but ${whyNotFound(call, name)}`),
    );
  }
  const configFirst = modes === 'both' && call.decide(isTruthy(call.peek('CMAKE_FIND_PACKAGE_PREFER_CONFIG')));
  if (configFirst) findByConfig(call, request);
  call.branch(!configFirst || not(isFound()), () => {
    call.set(`${name}_FIND_MODULE`, '1');
    call.include(module, request.sections.has('NO_POLICY_SCOPE') ? 'shared' : 'own');
    call.set(`${name}_FIND_MODULE`, null);
    const versions = [name, name.toUpperCase()].flatMap((start) => [`${start}_VERSION`, `${start}_VERSION_STRING`]);
    const version = asText(versions.map((variable) => call.peek(variable)).find((value) => value !== null) ?? null);
    const source = { file: module, version };
    const found = isFoundInAnyCase(call, name);
    call.recordPackage({ name, found: foundIfGoingOn(request, found), source, rejected: [], searched: undefined });
  });
}

/** Many find modules set <NAME>_FOUND in capitals. */
function isFoundInAnyCase(call: Call, name: string): Condition {
  return or(isTruthy(call.peek(`${name}_FOUND`)), isTruthy(call.peek(`${name.toUpperCase()}_FOUND`)));
}

/** Completes "the package is REQUIRED, but ...". */
function whyNotFound(call: Call, name: string): string {
  const [refusal, versions] = ['NOT_FOUND_MESSAGE', 'CONSIDERED_VERSIONS'].map((end) => call.peek(`${name}_${end}`));
  if (typeof refusal === 'string' && refusal.trim() !== '')
    return `reports that it cannot be used: ${refusal.trim().split('\n')[0]}`;
  if (typeof versions !== 'string' || versions === '') return 'cannot be found.';
  return `what is installed does not suit the request (version ${[...new Set(versions.split(';'))].join(', ')}).`;
}

function moduleOf(call: Call, request: Request): string | undefined {
  const { name } = request;
  const find = (): string | undefined => call.findModule(`Find${name}.cmake`);
  // An unknown directory on the module path is taken to have no find module for a package that has a config file.
  const known = call.attempt(() => ({ path: find() }));
  const path = known ? known.path : hasConfigFile(call, request) ? undefined : find();
  const [policy, root] = [RETIRED.get(name), call.configuration.installation?.root];
  return policy && path === `${root}/Modules/Find${name}.cmake` && call.policy(policy) ? undefined : path;
}

/** The last configure tells, or else this machine. */
function hasConfigFile(call: Call, request: Request): boolean {
  if (typeof call.cached(`${request.name}_DIR`) === 'string') return true;
  if (request.modes === 'module' || call.configuration.machine !== 'this') return false;
  return configCandidates(call, request, packagePrefixes(call, request), false).next().value?.file !== undefined;
}

/** FetchContent can take a package over: it then puts a config file in a directory that is searched first. */
function redirect(call: Call, request: Request): boolean {
  const directory = call.peek('CMAKE_FIND_PACKAGE_REDIRECTS_DIR');
  if (typeof directory !== 'string') return false;
  for (const name of packageNames(request)) {
    const lower = name.toLowerCase();
    const overridden = isTruthy(call.state(`global/_FetchContent_${lower}_override_find_package`));
    call.branch(overridden, () => call.invoke('FetchContent_MakeAvailable', [name]));
    if (![`${lower}-config.cmake`, `${name}Config.cmake`].some((file) => call.files.kind(`${directory}/${file}`)))
      continue;
    storeDirectory(call, request.name, directory);
    return true;
  }
  return false;
}

/** A find module may say "found" with any true value. */
function assumeModule(call: Call, name: string): void {
  call.set(`${name}_FOUND`, call.unknown('scalar'));
  forgetPackage(call, name);
}

/** FeatureSummary reads these global properties. */
function keepRecords(call: Call, request: Request): void {
  const { name, required } = request;
  const found = isFoundInAnyCase(call, name);
  const enlist = (key: string, when: Condition): void => {
    const others = itemsOf(asText(call.state(key))).filter(({ text }) => text !== name);
    call.setState(key, list([...others, { text: name, when }]));
  };
  enlist('global/PACKAGES_FOUND', found);
  enlist('global/PACKAGES_NOT_FOUND', not(found));
  const prefix = `global/_CMAKE_${name}`;
  call.setState(`${prefix}_TRANSITIVE_DEPENDENCY`, 'False');
  call.setState(`${prefix}_QUIET`, request.sections.has('QUIET') ? 'TRUE' : 'FALSE');
  call.setState(`${prefix}_REQUIRED_VERSION`, describeVersion(call, request));
  if (required !== false) call.setState(`${prefix}_TYPE`, choice(required, 'REQUIRED', call.state(`${prefix}_TYPE`)));
}

function describeVersion(call: Call, { version, exact }: Request): Text {
  if (typeof version !== 'string') return call.unknown();
  return version === '' || version.includes('...') ? version : `${exact ? '==' : '>='} ${version}`;
}
