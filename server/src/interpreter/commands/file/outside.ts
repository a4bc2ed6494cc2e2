/** The subcommands of file() that depend on the network, on other programs or on the format of a binary. */
import { wholeInteger } from '../../../text/ascii.ts';
import { childOf } from '../../../text/paths.ts';
import { maybeUnset } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { Keywords, after } from '../../machine/arguments/keywords.ts';
import { oneOf, rejectArgument, textsAfter, valueIndex, valueOf } from '../checks.ts';
import { disturb, disturbAfter, disturbFromWorkingDirectory, locate } from '../path/locations.ts';

export const OUTSIDE: Readonly<Record<string, Handler>> = {
  DOWNLOAD: unpredictable(2, ['STATUS', 'LOG'], (call) => {
    const file = call.texts.at(2);
    if (typeof file !== 'string' || !DOWNLOAD_OPTION.test(file)) disturbFromWorkingDirectory(call, file);
  }),
  UPLOAD: { arity: [3], outputs: after('STATUS', 'LOG') },
  ARCHIVE_CREATE: unpredictable(1, [], (call) => disturbAfter(call, 'OUTPUT')),
  ARCHIVE_EXTRACT: unpredictable(1, [], (call) => {
    if (call.texts.includes('DESTINATION')) disturbAfter(call, 'DESTINATION');
    else if (!call.texts.includes('LIST_ONLY')) disturb(call, '.', call.directory.binary);
  }),
  CREATE_LINK: unpredictable(3, ['RESULT'], (call) => disturbFromWorkingDirectory(call, call.texts[2])),
  LOCK: { arity: [2], outputs: after('RESULT_VARIABLE'), run: lock },
  READ_ELF: inspection('RPATH', 'RUNPATH', 'CAPTURE_ERROR'),
  READ_MACHO: { ...inspection('ARCHITECTURES', 'CAPTURE_ERROR'), since: '3.30' },
  GET_RUNTIME_DEPENDENCIES: unpredictable(1, ['RESOLVED_DEPENDENCIES_VAR', 'UNRESOLVED_DEPENDENCIES_VAR'], (call) => {
    const prefixes = textsAfter(call, 'CONFLICTING_DEPENDENCIES_PREFIX', 'RPATH_PREFIX');
    const known = prefixes.filter((prefix) => typeof prefix === 'string').map((prefix) => `${prefix}_`);
    if (known.length > 0) call.unseen('file(GET_RUNTIME_DEPENDENCIES)', known, 'data');
  }),
  ...Object.fromEntries(
    ['RPATH_CHANGE', 'CHRPATH', 'RPATH_SET', 'RPATH_CHECK', 'RPATH_REMOVE'].map((name) => [
      name,
      unpredictable(1, [], (call) => disturbAfter(call, 'FILE')),
    ]),
  ),
};

/** The options of file(DOWNLOAD), which can directly follow the URL because the file is optional. */
const DOWNLOAD_OPTION =
  /^(?:LOG|STATUS|SHOW_PROGRESS|(?:INACTIVITY_)?TIMEOUT|USERPWD|HTTPHEADER|NETRC(?:_FILE)?|(?:TLS|EXPECTED|RANGE)_[A-Z\d]+)$/;

/** A subcommand whose outputs, named after `keywords`, are unknown. `effect` must not require any known value. */
function unpredictable(least: number, keywords: readonly string[], effect: (call: Call) => void): Handler {
  const outputs = after(...keywords);
  const run = (call: Call): void => {
    effect(call);
    for (const index of outputs(call.texts)) call.set(index, call.unknown());
  };
  return { arity: [least], outputs, run, approximate: run };
}

/** A subcommand that inspects a binary. Each output is set only if the binary has that information. */
function inspection(...keywords: string[]): Handler {
  const outputs = after(...keywords);
  return {
    arity: [4],
    outputs,
    run: (call) => outputs(call.texts).forEach((index) => call.set(index, maybeUnset(call.unknown()))),
  };
}

const LOCK_OPTIONS = {
  DIRECTORY: 'flag',
  RELEASE: 'flag',
  GUARD: 'one',
  RESULT_VARIABLE: 'one',
  TIMEOUT: 'one',
} as const;

/** file(LOCK) creates the lock file. Whether another process holds the lock cannot be known. */
function lock(call: Call): void {
  const keywords = new Keywords(call, 2, LOCK_OPTIONS);
  rejectArgument(call, keywords.loose.at(0));
  const [guard, result] = [valueIndex(call, keywords, 'GUARD'), valueIndex(call, keywords, 'RESULT_VARIABLE')];
  if (guard !== undefined) oneOf(call, guard, ['FUNCTION', 'FILE', 'PROCESS']);
  const timeout = valueOf(call, keywords, 'TIMEOUT') ?? '0';
  if ((wholeInteger(timeout) ?? -1) < 0)
    call.fail(`TIMEOUT must be a number of seconds, not "${timeout}".`, keywords.index('TIMEOUT'));
  const given = locate(call, call.word(1));
  const path = keywords.has('DIRECTORY') ? childOf(given, 'cmake.lock') : given;
  if (call.files.kind(path) === undefined) call.files.write(path, '');
  if (result !== undefined) call.set(result, call.unknown('word'));
}
