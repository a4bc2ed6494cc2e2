/** The system on a first configure, where CMake would run programs to find it. */
import { collapse } from '../../../text/paths.ts';
import { not } from '../../../values/condition.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Text, asText, choice, concat, isDefined, maybeUnset, unknown } from '../../../values/value.ts';
import { describeMissingVariable } from '../../state/needed.ts';
import { castShadow, doubt } from '../../variables/writes.ts';
import type { RunningCall } from '../running-call.ts';
import { includePlatformModule } from './modules.ts';
import { declareCacheEntry } from '../language/variables.ts';

export function determineSystem(call: RunningCall): void {
  const { hostSystem, platform } = call.configuration;
  const text = (name: string): Text => asText(call.peek(name));
  const isAsUname = hostSystem && platform !== 'Windows';
  call.set('CMAKE_HOST_SYSTEM_VERSION', isAsUname ? hostSystem.release : unknown('the version of the host', 'word'));
  call.set('CMAKE_HOST_SYSTEM_PROCESSOR', isAsUname ? hostSystem.processor : windowsProcessor(call));
  const toolchain = findToolchain(call);
  if (toolchain) call.include(toolchain);

  const isForAnother = (): void =>
    call.branch(not(isDefined(call.peek('CMAKE_CROSSCOMPILING'))), () => call.set('CMAKE_CROSSCOMPILING', 'TRUE'));
  call.branch(isTruthy(call.peek('CMAKE_SYSTEM_NAME')), isForAnother, () => {
    call.set('CMAKE_SYSTEM_NAME', text('CMAKE_HOST_SYSTEM_NAME'));
    call.set('CMAKE_SYSTEM_VERSION', call.peek('CMAKE_SYSTEM_VERSION') ?? text('CMAKE_HOST_SYSTEM_VERSION'));
    call.set('CMAKE_SYSTEM_PROCESSOR', text('CMAKE_HOST_SYSTEM_PROCESSOR'));
    call.set('CMAKE_CROSSCOMPILING', 'FALSE');
  });
  includePlatformModule(call, 'Determine');
  // CMake then writes what it found to a file and runs that, which includes the toolchain a second time.
  const found = ['NAME', 'VERSION', 'PROCESSOR'].map(
    (part) => [`CMAKE_SYSTEM_${part}`, text(`CMAKE_SYSTEM_${part}`)] as const,
  );
  if (toolchain) call.include(toolchain);
  for (const [name, value] of found) if (call.peek(name) !== value) call.set(name, value);
  for (const system of ['CMAKE_SYSTEM', 'CMAKE_HOST_SYSTEM']) {
    const version = text(`${system}_VERSION`);
    const suffix = typeof version === 'string' ? choice(isTruthy(version), `-${version}`, '') : concat(['-', version]);
    call.set(system, concat([text(`${system}_NAME`), suffix]));
  }
  call.set('CMAKE_SYSTEM_LOADED', '1');
  declareCacheEntry(call, { name: 'CMAKE_PLATFORM_INFO_INITIALIZED', value: '1', type: 'INTERNAL', help: '' });
  const names = /^CMAKE_(?:UNAME|BUILD_TOOL|EDIT_COMMAND)$/;
  castShadow(call.m, 'local', { pattern: 'host tools', names, origin: ' of the host', followsName: true });
}

/** Windows tells it in the environment. */
function windowsProcessor(call: RunningCall): Text {
  const told = call.peekEnvironment('PROCESSOR_ARCHITEW6432') ?? call.peekEnvironment('PROCESSOR_ARCHITECTURE');
  return call.configuration.platform === 'Windows' && typeof told === 'string'
    ? told
    : unknown('the processor of the host', 'word');
}

/** In place of CMake's platform modules, when there is no installation to read them from. */
export function assumePlatform(call: RunningCall): void {
  const system = call.peek('CMAKE_SYSTEM_NAME');
  const settings = typeof system === 'string' ? PLATFORMS.get(system) : undefined;
  for (const name of FAMILIES)
    call.set(name, settings ? (settings[name] ?? null) : maybeUnset(unknown('the target platform')));
  for (const [name, value] of Object.entries(settings ?? {})) if (!FAMILIES.includes(name)) call.set(name, value);
  call.set('CMAKE_SYSTEM_SPECIFIC_INFORMATION_LOADED', '1');
  const origin = "CMake's platform modules, which are not installed";
  castShadow(call.m, 'local', { pattern: 'platform', names: settings ? FROM_PLATFORM : FROM_ANY_PLATFORM, origin });
  const value = call.configuration.platform === 'Windows' ? unknown('the default prefix', 'word') : '/usr/local';
  if (call.peek('CMAKE_INSTALL_PREFIX') === null) call.set('CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT', '1');
  declareCacheEntry(call, { name: 'CMAKE_INSTALL_PREFIX', value, type: 'PATH', help: 'Where install() puts files' });
}

/** CMake's module for a system whose name is not known has not been followed. */
export function doubtPlatform(call: RunningCall): void {
  const origin = 'the target platform';
  for (const name of [...FAMILIES, 'MSVC', 'MINGW']) call.set(name, maybeUnset(unknown(origin)));
  for (const name of call.namesThat(isFromAnyPlatform)) doubt(call.m, call.step, call.m.variables.get(name), origin);
  castShadow(call.m, 'local', { pattern: 'platform', names: FROM_ANY_PLATFORM, origin });
}

function isFromAnyPlatform(name: string): boolean {
  return FROM_ANY_PLATFORM.test(name);
}

const FAMILIES = ['UNIX', 'LINUX', 'APPLE', 'WIN32'];
const POSIX = {
  UNIX: '1',
  CMAKE_EXECUTABLE_SUFFIX: '',
  CMAKE_SHARED_LIBRARY_PREFIX: 'lib',
  CMAKE_STATIC_LIBRARY_PREFIX: 'lib',
  CMAKE_STATIC_LIBRARY_SUFFIX: '.a',
};
const PLATFORMS = new Map<string, Readonly<Record<string, string>>>([
  ['Linux', { ...POSIX, LINUX: '1', CMAKE_SHARED_LIBRARY_SUFFIX: '.so', CMAKE_DL_LIBS: 'dl' }],
  ['Darwin', { ...POSIX, APPLE: '1', CMAKE_SHARED_LIBRARY_SUFFIX: '.dylib', CMAKE_DL_LIBS: '' }],
  ['Windows', { WIN32: '1', CMAKE_EXECUTABLE_SUFFIX: '.exe', CMAKE_SHARED_LIBRARY_SUFFIX: '.dll' }],
]);

const FROM_PLATFORM =
  /^CMAKE_(?:(?:SHARED|STATIC|IMPORT|LINK|FIND)_(?:LIBRARY|MODULE)_|EXECUTABLE_|SYSTEM_\w+_PATH$|DL_LIBS$|LIBRARY_(?:PATH|ARCH)|PLATFORM_|OSX_|SKIP_(?:INSTALL_)?RPATH$|VERBOSE_MAKEFILE$|COLOR_MAKEFILE$|EXPORT_COMPILE_COMMANDS$|INSTALL_(?:DEFAULT_COMPONENT_NAME|SO_NO_EXE)$|AUTOMOC_|FIND_(?:FRAMEWORK|APPBUNDLE)$)/;
const FROM_ANY_PLATFORM = new RegExp(`${FROM_PLATFORM.source}|^(?:ANDROID|IOS|CYGWIN|MSYS|BSD|QNX|EMSCRIPTEN)$`);

/** A relative path is tried in the build directory, and then in the source directory. */
function findToolchain(call: RunningCall): string | undefined {
  const given = call.asKnownAsPossible(asText(call.get('CMAKE_TOOLCHAIN_FILE')));
  if (given === '') return undefined;
  const bases = typeof given === 'string' ? [call.configuration.binaryDirectory, call.directory.source] : [];
  const path = bases
    .map((base) => collapse(given as string, base))
    .find((one) => call.attempt(() => call.files.kind(one)));
  if (path) {
    declareCacheEntry(call, {
      name: 'CMAKE_TOOLCHAIN_FILE',
      value: path,
      type: 'FILEPATH',
      help: 'The toolchain file',
      force: true,
    });
    return path;
  }
  reportMissingToolchain(call, given, bases);
  call.unseen('the toolchain file', [
    'CMAKE_SYSTEM_',
    'CMAKE_SYSROOT',
    'CMAKE_CROSSCOMPILING',
    'CMAKE_FIND_ROOT_',
    'VCPKG_',
  ]);
  return undefined;
}

/** On any machine, a package manager may well write the file before CMake runs. */
function reportMissingToolchain(call: RunningCall, given: Text, bases: readonly string[]): void {
  const { machine, cache } = call.configuration;
  if (machine !== 'this') return;
  if (typeof given !== 'string') {
    const variable = cache.get('CMAKE_TOOLCHAIN_FILE')?.missingVariable;
    if (variable) call.report('missing-dependency', describeMissingVariable(variable));
  } else if (bases.every((base) => call.attempt(() => call.files.lookUp(collapse(given, base)) ?? false) === false)) {
    call.report('missing-file', `There is no toolchain file "${given}".`);
  }
}
