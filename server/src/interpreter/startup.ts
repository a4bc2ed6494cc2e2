/** What is set before the first command runs. */
import {
  type CacheType,
  type Configuration,
  MULTI_CONFIG,
  isAtLeast,
  startingVariable,
} from '../analysis/configuration.ts';
import type { Write } from '../analysis/events.ts';
import { atom } from '../values/condition.ts';
import { type Text, type Value, choice, concat, namedUnknown, unknown } from '../values/value.ts';
import { givenEntry, givenVariable } from './state/bindings.ts';
import { unknownPolicies } from './state/policies.ts';
import { PLAUSIBLE_NAME, shadow } from './state/shadows.ts';
import type { State } from './state/state.ts';
import { UNSEEN_KEY } from './unseen/unseen.ts';

/** Fills the store, and gives the writes that came from the user: the cache file, the preset and the defines. */
export function startUp(state: State): Write[] {
  const { store, variables, properties, configuration } = state;
  const given: Write[] = [];
  for (const [name, { value, type, help, origin, missingVariable }] of configuration.cache) {
    const cause = missingVariable ? `$env{${missingVariable}} in the preset` : `the ${origin}'s ${name}`;
    given.push(givenEntry(name, value ?? unknown(cause), origin, { type, help }));
    store.write(variables.list(variables.get(name)).cache, given.at(-1));
  }
  for (const [name, value, type] of cacheEntries(configuration)) {
    store.write(variables.list(variables.get(name)).cache, givenEntry(name, value, 'cmake', { type, help: '' }));
    properties.set(`cache/${name}/TYPE`, type);
  }
  for (const [name, value] of Object.entries(normalVariables(configuration))) {
    store.write(variables.list(variables.get(name)), givenVariable(name, value));
  }
  if (configuration.mode === 'alone') {
    store.write(variables.globalShadows, [
      shadow({ pattern: 'alone', names: PLAUSIBLE_NAME, origin: ' from outside this file', followsName: true }),
    ]);
    properties.set(UNSEEN_KEY, unknown('the code that uses this file', 'word'));
    store.write(state.policies, unknownPolicies(state.policyRange[1]));
  }
  return given;
}

const HOSTS = {
  Linux: { name: 'Linux', families: ['UNIX', 'LINUX'] },
  macOS: { name: 'Darwin', families: ['UNIX', 'APPLE'] },
  Windows: { name: 'Windows', families: ['WIN32'] },
};

function normalVariables(configuration: Configuration): Record<string, Value> {
  const { platform, installation, mode, entry, sourceDirectory, binaryDirectory } = configuration;
  const host = HOSTS[platform];
  const [major, minor, patch] = installation?.version.split(/\D/) ?? [];
  const version = (name: string, known: string | undefined): Text => known ?? notInstalled(name);
  const families = host.families.filter((family) => family !== 'LINUX' || isAtLeast(configuration, '3.25'));
  return {
    ...Object.fromEntries(families.map((family) => [`CMAKE_HOST_${family}`, '1'])),
    CMAKE_HOST_SYSTEM_NAME: host.name,
    CMAKE_VERSION: version('CMAKE_VERSION', installation?.version),
    CMAKE_MAJOR_VERSION: version('CMAKE_MAJOR_VERSION', major),
    CMAKE_MINOR_VERSION: version('CMAKE_MINOR_VERSION', minor),
    CMAKE_PATCH_VERSION: version('CMAKE_PATCH_VERSION', patch),
    CMAKE_TWEAK_VERSION: '0',
    CMAKE_FILES_DIRECTORY: '/CMakeFiles',
    ...(isAtLeast(configuration, '3.31') && { CMAKE_HOST_EXECUTABLE_SUFFIX: platform === 'Windows' ? '.exe' : '' }),
    ...(mode !== 'alone' && {
      ...Object.fromEntries(families.map((family) => [family, '1'])),
      CMAKE_SOURCE_DIR: sourceDirectory,
      CMAKE_BINARY_DIR: binaryDirectory,
    }),
    ...(mode === 'script' && {
      CMAKE_SCRIPT_MODE_FILE: entry,
      ...Object.fromEntries(
        ['CMAKE_ARGC', 'CMAKE_ARGV0', 'CMAKE_ARGV1', 'CMAKE_ARGV2'].map((name) => [
          name,
          unknown('the command line', 'word'),
        ]),
      ),
    }),
  };
}

function cacheEntries(configuration: Configuration): (readonly [string, Value, CacheType])[] {
  const { installation, mode, cache, sourceDirectory, binaryDirectory } = configuration;
  const beside = (tool: string): Text =>
    installation ? installation.command.replace(/cmake(?=(?:\.exe)?$)/i, tool) : notInstalled(tool);
  const always = {
    CMAKE_COMMAND: beside('cmake'),
    CMAKE_CTEST_COMMAND: beside('ctest'),
    CMAKE_CPACK_COMMAND: beside('cpack'),
    CMAKE_ROOT: installation?.root ?? notInstalled('CMAKE_ROOT'),
  };
  const atFirst = mode === 'project' && {
    CMAKE_HOME_DIRECTORY: sourceDirectory,
    ...(isAtLeast(configuration, '4.0') && { CMAKE_LIST_FILE_NAME: 'CMakeLists.txt' }),
    CMAKE_FIND_PACKAGE_REDIRECTS_DIR: `${binaryDirectory}/CMakeFiles/pkgRedirects`,
    ...(configuration.installation && isAtLeast(configuration, '4.4') && diagnosticEntries(configuration)),
    ...generatorEntries(configuration),
    ...environmentEntries(configuration),
  };
  return [
    ...Object.entries(always).filter(([name]) => installation || !cache.has(name)),
    ...Object.entries(atFirst || {}).filter(([name]) => !cache.has(name)),
  ].map(([name, value]) => [name, value, TYPES.get(name) ?? 'INTERNAL']);
}

/** The cache entries that CMake fills from the environment variables of the same names: type and first version. */
const FROM_ENVIRONMENT = [
  ['CMAKE_TOOLCHAIN_FILE', 'FILEPATH', '3.21'],
  ['CMAKE_CROSSCOMPILING_EMULATOR', 'STRING', '3.28'],
  ['CMAKE_TEST_LAUNCHER', 'STRING', '3.29'],
  ['CMAKE_POLICY_VERSION_MINIMUM', 'STRING', '4.0'],
] as const;

const TYPES = new Map<string, CacheType>([
  ['CMAKE_CONFIGURATION_TYPES', 'STRING'],
  ...FROM_ENVIRONMENT.map(([name, type]) => [name, type] as const),
]);

/** A configured build keeps its toolchain, even if it has none. */
function environmentEntries(configuration: Configuration): Record<string, Value> {
  const entries = FROM_ENVIRONMENT.filter(([, , since]) => isAtLeast(configuration, since))
    .filter(([name]) => name !== 'CMAKE_TOOLCHAIN_FILE' || !configuration.configured)
    .map(([name]) => [name, startingVariable(configuration, name)]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}

/** Since 4.4, CMake keeps the settings of its own warnings in the cache. */
function diagnosticEntries(configuration: Configuration): Record<string, Value> {
  const id = startingVariable(configuration, 'CMAKE_SYSTEM_ENVIRONMENT_ID');
  return {
    CMAKE_WARN_DEPRECATED: 'ON',
    CMAKE_ERROR_DEPRECATED: 'OFF',
    CMAKE_DIAGNOSTIC_INIT: unknown('the settings of warnings'),
    ...(isAtLeast(configuration, '4.5') && {
      CMAKE_SYSTEM_ENVIRONMENT_ID: id === undefined ? unknown('$ENV{CMAKE_SYSTEM_ENVIRONMENT_ID}') : (id ?? ''),
    }),
  };
}

/** On Windows the default is the newest Visual Studio, if there is one. */
function generatorEntries({
  generator: named,
  platform,
  environment,
  configured,
}: Configuration): Record<string, Value> {
  const generator =
    named ?? environment.get('CMAKE_GENERATOR') ?? (platform === 'Windows' ? undefined : 'Unix Makefiles');
  // These count only together with a generator from the environment.
  const option = (name: string): string =>
    (!named && environment.get('CMAKE_GENERATOR') && environment.get(name)) || '';
  const hasStudio = atom('Visual Studio is installed', 'Visual Studio is installed');
  const studio = concat(['Visual Studio ', namedUnknown('Visual Studio', 'the installed version', 'word')]);
  const isMulti = generator === undefined ? hasStudio : MULTI_CONFIG.test(generator);
  const types =
    environment.get('CMAKE_CONFIGURATION_TYPES') ??
    (generator === 'Ninja Multi-Config' ? 'Debug;Release;RelWithDebInfo' : 'Debug;Release;MinSizeRel;RelWithDebInfo');
  return {
    CMAKE_GENERATOR: generator ?? choice(hasStudio, studio, 'NMake Makefiles'),
    CMAKE_EXTRA_GENERATOR: '',
    CMAKE_GENERATOR_PLATFORM: option('CMAKE_GENERATOR_PLATFORM'),
    CMAKE_GENERATOR_TOOLSET: option('CMAKE_GENERATOR_TOOLSET'),
    CMAKE_GENERATOR_INSTANCE: platform === 'Windows' ? unknown('the generator') : '',
    ...(isMulti !== false && !configured && { CMAKE_CONFIGURATION_TYPES: choice(isMulti, types, null) }),
  };
}

function notInstalled(name: string): Text {
  return namedUnknown(`not installed:${name}`, 'CMake is not installed', 'word');
}
