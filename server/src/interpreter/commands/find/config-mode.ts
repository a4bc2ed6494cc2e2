/** find_package() in config mode. */
import type { PackageFile } from '../../../analysis/events.ts';
import { collapse, directoryOf } from '../../../text/paths.ts';
import { type Condition, and, labelled, not, or } from '../../../values/condition.ts';
import { joinWords, plainWord } from '../../../values/lists.ts';
import { alternatives } from '../../../values/narrow.ts';
import { isOff, isTruthy } from '../../../values/truth.ts';
import { type Text, asText, choice, concat, isDefined, isFilled } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { markUnknown } from '../../unseen/unknown-members.ts';
import { forgetGlobalProperties } from '../properties/global.ts';
import { forgetTargetLists } from '../targets/lookup.ts';
import { storeInCache } from './cache.ts';
import {
  type ConfigCandidate,
  configCandidates,
  configFilesIn,
  configNames,
  packagePrefixes,
} from './config-search.ts';
import { doubtsAbsence, searchesDisk } from './missing.ts';
import type { Place } from './places.ts';
import { type Request, foundIfGoingOn, setAll, versionRequest, versionVariables } from './request.ts';
import { wasNotFound } from './search-paths.ts';

/** Sets <name>_FOUND, and leaves it to the caller to stop if the package is required. */
export function findByConfig(call: Call, request: Request): void {
  const { name, sections } = request;
  const variable = `${name}_DIR`;
  const read = call.get(variable);
  // Another package, even an unseen one, does not say where this one is.
  const value = searchesDisk(call) ? call.peek(variable) : read;
  if (!alternatives(value)) return assumePackage(call, request);
  const given = call.known(value) ?? '';
  const files = isOff(given) ? [] : configFilesIn(call, request, collapse(given, call.directory.source));
  const candidates = files.map((file) => ({ file, when: true }));
  tryEach(call, request, candidates.values(), [], (considered) => {
    const prefixes = packagePrefixes(call, request);
    const searchedInVain = wasNotFound(call, variable) && request.required === false && !doubtsAbsence(call);
    const found = configCandidates(call, request, prefixes, searchedInVain);
    tryEach(call, { ...request, searched: true }, found, considered, (all) => {
      if (doubtsAbsence(call) && !sections.has('NO_DEFAULT_PATH'))
        return assumePackage(call, request, call.unknown('word'));
      if (given !== `${variable}-NOTFOUND`) storeDirectory(call, name, `${variable}-NOTFOUND`);
      conclude(call, name, false, '', all);
      recordAbsence(call, request, prefixes, all);
    });
  });
}

function recordAbsence(
  call: Call,
  request: Request,
  prefixes: readonly Place[],
  rejected: readonly PackageFile[],
): void {
  const searched = {
    fileNames: configNames(request),
    prefixes: [...new Set(prefixes.flatMap(({ directory }) => directory ?? []))],
  };
  call.recordPackage({ name: request.name, found: false, source: undefined, rejected, searched });
}

export function storeDirectory(call: Call, name: string, directory: Text): void {
  storeInCache(
    call,
    `${name}_DIR`,
    directory,
    'PATH',
    `The directory containing a CMake configuration file for ${name}.`,
  );
}

/** The package's files cannot be seen, so it may have set anything that bears its name, and found others. */
export function forgetPackage(call: Call, name: string): void {
  const prefixes = [...new Set([name, name.toUpperCase(), name.toLowerCase()])].map((spelling) => `${spelling}_`);
  call.unseen(`find_package(${name})`, prefixes);
  forgetGlobalProperties(call, prefixes);
  forgetTargetLists(call, 'IMPORTED_TARGETS');
  for (const property of ['PACKAGES_FOUND', 'PACKAGES_NOT_FOUND']) markUnknown(call, 'GLOBAL', property);
}

function tryEach(
  call: Call,
  request: Request & { searched?: true },
  candidates: Iterator<ConfigCandidate, undefined>,
  before: readonly PackageFile[],
  otherwise: (considered: readonly PackageFile[]) => void,
): void {
  const { done, value: candidate } = candidates.next();
  if (done) return otherwise(before);
  const { file, when } = candidate;
  if (file === undefined) return assumePackage(call, request, call.unknown('word'));
  if (!call.decide(when)) return tryEach(call, request, candidates, before, otherwise);
  const { suitable, version } = checkVersion(call, request, file);
  const considered = [...before, { file, version }];
  const accept = (): void => {
    if (request.searched) storeDirectory(call, request.name, directoryOf(file));
    load(call, request, { file, version }, considered);
  };
  call.branch(suitable, accept, () => tryEach(call, request, candidates, considered, otherwise));
}

const ANSWERS = [
  'PACKAGE_VERSION',
  'PACKAGE_VERSION_EXACT',
  'PACKAGE_VERSION_COMPATIBLE',
  'PACKAGE_VERSION_UNSUITABLE',
];

function checkVersion(call: Call, request: Request, config: string): { suitable: Condition; version: Text } {
  const stem = config.slice(0, config.lastIndexOf('.'));
  const file = [`${stem}-version.cmake`, `${stem}Version.cmake`].find((path) => call.files.kind(path));
  const anyWillDo = not(isFilled(request.version));
  let outcome = { suitable: anyWillDo, version: '' as Text };
  if (!file) return outcome;
  call.scoped(() => {
    for (const name of ANSWERS) call.set(name, null);
    call.set('PACKAGE_FIND_NAME', request.name);
    setAll(call, versionRequest(call, 'PACKAGE_FIND_VERSION', request.version));
    call.include(file, 'shared');
    const [version, exact, compatible, unsuitable] = ANSWERS.map((name) => call.get(name));
    const matches = or(isTruthy(exact), and(!request.exact, isTruthy(compatible)));
    outcome = { suitable: and(not(isTruthy(unsuitable)), or(matches, anyWillDo)), version: asText(version) };
  });
  return outcome;
}

function load(call: Call, request: Request, { file, version }: PackageFile, considered: readonly PackageFile[]): void {
  const { name, sections } = request;
  const isRefused = (): Condition => {
    const found = call.peek(`${name}_FOUND`);
    return and(isDefined(found), not(isTruthy(found)));
  };
  call.branch(isRefused(), () => call.set(`${name}_FOUND`, null));
  if (call.peek(`${name}_NOT_FOUND_MESSAGE`) !== null) call.set(`${name}_NOT_FOUND_MESSAGE`, null);
  const [, ...numbers] = versionVariables(call, `${name}_VERSION`, version);
  setAll(call, [[`${name}_VERSION`, choice(isFilled(version), version, null)], ...numbers]);
  call.include(file, sections.has('NO_POLICY_SCOPE') ? 'shared' : 'own');
  const found = not(isRefused());
  conclude(call, name, found, file, considered);
  const source = { file, version: asText(call.peek(`${name}_VERSION`)) };
  call.recordPackage({
    name,
    found: foundIfGoingOn(request, found),
    source,
    rejected: considered.slice(0, -1),
    searched: undefined,
  });
}

function conclude(call: Call, name: string, found: Condition, file: Text, considered: readonly PackageFile[]): void {
  call.set(`${name}_FOUND`, choice(found, '1', '0'));
  call.set(`${name}_CONFIG`, choice(found, file, null));
  call.set(`${name}_CONSIDERED_CONFIGS`, considered.map((candidate) => candidate.file).join(';'));
  const versions = considered.map(({ version }) => plainWord(choice(isFilled(version), version, 'unknown')));
  call.set(`${name}_CONSIDERED_VERSIONS`, joinWords(versions));
}

/** Whether the package is there, and what its files do, cannot be known before CMake has searched. */
function assumePackage(call: Call, { name }: Request, directory?: Text): void {
  if (directory) storeDirectory(call, name, directory);
  const found = labelled(isTruthy(call.unknown('word')), `${name}_FOUND`);
  conclude(call, name, found, concat([call.unknown('word'), '.cmake']), []);
  for (const list of ['CONFIGS', 'VERSIONS']) call.set(`${name}_CONSIDERED_${list}`, call.unknown());
  forgetPackage(call, name);
}
