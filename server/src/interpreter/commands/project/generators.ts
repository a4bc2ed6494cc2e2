/** The variables that a generator sets by itself on every configure, and that no module or cache entry has. */
import { type Condition, atom, not } from '../../../values/condition.ts';
import { testByCases } from '../../../values/narrow.ts';
import { isTruthy } from '../../../values/truth.ts';
import {
  type Text,
  type Unknown,
  type Value,
  asText,
  choice,
  isKnown,
  maybeUnset,
  namedUnknown,
} from '../../../values/value.ts';
import type { RunningCall } from '../running-call.ts';
import { includeModule } from './modules.ts';
import { declareCacheEntry } from '../language/variables.ts';

/** Before the system is known, so that a toolchain file sees them. */
export function announceGenerator(call: RunningCall): void {
  call.branch(generatorIs(call, 'Visual Studio'), () => {
    call.set('CMAKE_VS_PLATFORM_NAME_DEFAULT', defaultPlatform(call));
    call.set('CMAKE_GENERATOR_RC', 'rc');
    call.set('CMAKE_GENERATOR_NO_COMPILER_ENV', '1');
  });
  const generator = call.peek('CMAKE_GENERATOR');
  for (const [name, value] of Object.entries(FIXED.get(generator) ?? {})) call.set(name, value);
  if (generator === 'Xcode') call.set('XCODE_VERSION', fromIde('XCODE_VERSION'));
}

const WITH_CL = { CMAKE_GENERATOR_CC: 'cl', CMAKE_GENERATOR_CXX: 'cl' };
const FIXED = new Map<Value, Record<string, string>>([
  ['Xcode', { XCODE: '1', CMAKE_GENERATOR_NO_COMPILER_ENV: '1' }],
  ['NMake Makefiles', WITH_CL],
  ['NMake Makefiles JOM', WITH_CL],
  ['MSYS Makefiles', { MSYS: '1' }],
  ['Borland Makefiles', { BORLAND: '1', CMAKE_GENERATOR_CC: 'bcc32', CMAKE_GENERATOR_CXX: 'bcc32' }],
  ['Watcom WMake', { WATCOM: '1' }],
  ['Green Hills MULTI', { GHSMULTI: '1', CMAKE_SYSTEM_NAME: 'GHS-MULTI' }],
]);

/** Once the system is known: the platform, the toolset and the build program. */
export function setUpGenerator(call: RunningCall): void {
  const otherwise = (): void =>
    call.branch(
      generatorIs(call, 'Xcode'),
      () => setUpXcode(call),
      () => findBuildProgram(call),
    );
  call.branch(generatorIs(call, 'Visual Studio'), () => setUpStudio(call), otherwise);
}

/** The compiler that an IDE's toolset stands for. */
export function compilerOfGenerator(call: RunningCall): string | undefined {
  if (call.peek('XCODE') === '1') return call.peek('CMAKE_XCODE_PLATFORM_TOOLSET') === null ? 'AppleClang' : undefined;
  const toolset = generatorIs(call, 'Visual Studio') === true && call.peek('CMAKE_VS_PLATFORM_TOOLSET');
  if (typeof toolset !== 'string') return undefined;
  return /^v\d+(?:_xp)?$/.test(toolset) ? 'MSVC' : toolset.toLowerCase() === 'clangcl' ? 'Clang' : undefined;
}

/** How the build tool spells the configuration that it is building. */
export function configurationFolder(call: RunningCall): Text {
  return CONFIGURATION_FOLDERS.reduce<Text>(
    (rest, [start, folder]) => choice(generatorIs(call, start), folder, rest),
    '.',
  );
}

const CONFIGURATION_FOLDERS = [
  ['Ninja Multi-Config', '${CONFIGURATION}'],
  ['Visual Studio', '$(Configuration)'],
  ['Xcode', '$(CONFIGURATION)$(EFFECTIVE_PLATFORM_NAME)'],
] as const;

/** A default generator may be known only by the start of its name. */
function generatorIs(call: RunningCall, start: string): Condition {
  const open = atom(`generator ${start}`, `the generator is ${start}`);
  const test = (generator: Value): Condition => {
    const name = !isKnown(generator) && generator.kind === 'concat' ? generator.parts[0] : generator;
    return isKnown(name) ? (name ?? '').startsWith(start) : open;
  };
  return testByCases([call.peek('CMAKE_GENERATOR')], ([leaf]) => test(leaf)) ?? open;
}

const TOOLSETS = new Map(Object.entries({ 14: 'v140', 15: 'v141', 16: 'v142', 17: 'v143', 18: 'v145' }));
const TOOLSET_FIELDS = { version: 'VERSION', host: 'HOST_ARCHITECTURE', cuda: 'CUDA', fortran: 'FORTRAN' };

function setUpStudio(call: RunningCall): void {
  const isDesktop = call.peek('CMAKE_SYSTEM_NAME') === 'Windows';
  const [platform, toolset] = [fieldsOf(call, 'PLATFORM'), fieldsOf(call, 'TOOLSET')];
  const platformName = platform && (platform.get('') ?? (isDesktop ? defaultPlatform(call) : undefined));
  call.set('CMAKE_VS_PLATFORM_NAME', platformName ?? fromIde('CMAKE_VS_PLATFORM_NAME'));
  if (typeof platformName !== 'string') call.set('CMAKE_FORCE_WIN64', maybeUnset(fromIde('CMAKE_FORCE_WIN64')));
  else if (platformName === 'x64') call.set('CMAKE_FORCE_WIN64', 'TRUE');
  const toolsetName = toolset && (toolset.get('') ?? (isDesktop ? TOOLSETS.get(studioVersion(call)) : undefined));
  call.set('CMAKE_VS_PLATFORM_TOOLSET', toolsetName ?? fromIde('CMAKE_VS_PLATFORM_TOOLSET'));
  for (const [field, suffix] of Object.entries(TOOLSET_FIELDS)) {
    const name = `CMAKE_VS_PLATFORM_TOOLSET_${suffix}`;
    // The host has a default, and the other fields may be resolved against what is installed.
    if (field === 'host') call.set(name, toolset?.get(field) ?? maybeUnset(fromIde(name)));
    else if (!toolset || toolset.has(field)) call.set(name, maybeUnset(fromIde(name)));
  }
  for (const suffix of ['MSBUILD_COMMAND', 'WINDOWS_TARGET_PLATFORM_VERSION'])
    call.set(`CMAKE_VS_${suffix}`, fromIde(`CMAKE_VS_${suffix}`));
  for (const suffix of ['DEVENV_COMMAND', 'VERSION_BUILD_NUMBER'])
    call.set(`CMAKE_VS_${suffix}`, maybeUnset(fromIde(`CMAKE_VS_${suffix}`)));
  setIdeProgram(call);
}

/** Since Visual Studio 2019, the default is the host's own platform. */
function defaultPlatform(call: RunningCall): Text {
  const version = studioVersion(call);
  if (version !== '' && Number(version) < 16) return 'Win32';
  const { platform, hostSystem } = call.configuration;
  const host = version !== '' && platform === 'Windows' ? HOST_PLATFORMS.get(hostSystem?.processor) : undefined;
  return host ?? fromIde('CMAKE_VS_PLATFORM_NAME_DEFAULT');
}

const HOST_PLATFORMS = new Map<unknown, string>(Object.entries({ x86_64: 'x64', arm64: 'ARM64', aarch64: 'ARM64' }));

/** Empty if it is not known. */
function studioVersion(call: RunningCall): string {
  const generator = call.peek('CMAKE_GENERATOR');
  return (typeof generator === 'string' && /^Visual Studio (\d+) \d+$/.exec(generator)?.[1]) || '';
}

function setUpXcode(call: RunningCall): void {
  const toolset = fieldsOf(call, 'TOOLSET');
  const name = toolset ? toolset.get('') : maybeUnset(fromIde('CMAKE_XCODE_PLATFORM_TOOLSET'));
  if (name) call.set('CMAKE_XCODE_PLATFORM_TOOLSET', name);
  call.set('CMAKE_XCODE_BUILD_SYSTEM', toolset?.get('buildsystem') ?? fromIde('CMAKE_XCODE_BUILD_SYSTEM'));
  setIdeProgram(call);
}

/** The parts of `name,key=value,...` by key, with the name under the empty one. Undefined if they are not known. */
function fieldsOf(call: RunningCall, option: 'PLATFORM' | 'TOOLSET'): Map<string, string> | undefined {
  const text = asText(call.peek(`CMAKE_GENERATOR_${option}`));
  if (typeof text !== 'string') return undefined;
  const fields = text.split(',').filter(Boolean);
  return new Map(
    fields.map((field) => (field.includes('=') ? (field.split('=', 2) as [string, string]) : ['', field])),
  );
}

/** An IDE's build program is a normal variable, which the cache does not keep. */
function setIdeProgram(call: RunningCall): void {
  call.branch(lacksProgram(call), () => call.set('CMAKE_MAKE_PROGRAM', fromIde('CMAKE_MAKE_PROGRAM')));
}

const PROGRAM_MODULES = new Map<Value, string>([
  ['Unix Makefiles', 'CMakeUnixFindMake.cmake'],
  ['Ninja', 'CMakeNinjaFindMake.cmake'],
  ['Ninja Multi-Config', 'CMakeNinjaFindMake.cmake'],
]);

/** If this machine seems to have none, the user's shell must have one. */
function findBuildProgram(call: RunningCall): void {
  const module = call.configuration.machine === 'this' && PROGRAM_MODULES.get(call.peek('CMAKE_GENERATOR'));
  if (module && lacksProgram(call) === true) includeModule(call, module);
  const value = namedUnknown('build program', 'the build program', 'word');
  if (lacksProgram(call) === true)
    declareCacheEntry(call, {
      name: 'CMAKE_MAKE_PROGRAM',
      value,
      type: 'FILEPATH',
      help: 'The build program',
      force: true,
    });
}

function lacksProgram(call: RunningCall): Condition {
  return not(isTruthy(call.peek('CMAKE_MAKE_PROGRAM')));
}

function fromIde(name: string): Unknown {
  return namedUnknown(`generator:${name}`, `${name} of the generator`, 'word');
}
