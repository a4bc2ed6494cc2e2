/** What CMake does when project() or enable_language() runs, in its order. */
import { not, or } from '../../../values/condition.ts';
import { byCases } from '../../../values/narrow.ts';
import { splitWords } from '../../../values/split.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Value, asText, choice, concat, firstUnknown, isDefined, isKnown } from '../../../values/value.ts';
import type { RunningCall } from '../running-call.ts';
import { type Detection, detectCompiler, finishDetection } from './detection.ts';
import { assumeFlags } from './fresh-compiler.ts';
import { assumePlatform, determineSystem, doubtPlatform } from './fresh-system.ts';
import { announceGenerator, configurationFolder, setUpGenerator } from './generators.ts';
import { propagatingLanguages } from './language-scope.ts';
import { includeModule } from './modules.ts';
import { includeListed } from './project.ts';
import { declareCacheEntry } from '../language/variables.ts';

export function enableLanguages(call: RunningCall, languages: readonly string[]): void {
  propagatingLanguages(call, () => loadLanguages(call, languages));
}

function loadLanguages(call: RunningCall, languages: readonly string[]): void {
  const recorded = recordedFiles(call);
  const unless = (loaded: string, action: () => void): void => call.branch(not(isDefined(call.peek(loaded))), action);
  const includeRecorded = (name: string): boolean => {
    const exists = recorded !== undefined && call.files.kind(`${recorded}/${name}`) !== undefined;
    if (exists) call.include(`${recorded}/${name}`, 'shared');
    return exists;
  };
  if (call.configuration.mode === 'alone') return;
  announceGenerator(call);
  takeBuildType(call);
  call.set('CMAKE_CFG_INTDIR', configurationFolder(call));
  call.set('RUN_CONFIGURE', 'ON');
  call.set(
    'CMAKE_PLATFORM_INFO_DIR',
    recorded ?? concat([`${call.configuration.binaryDirectory}/CMakeFiles/`, asText(call.peek('CMAKE_VERSION'))]),
  );

  unless('CMAKE_SYSTEM_LOADED', () => {
    if (!includeRecorded('CMakeSystem.cmake')) determineSystem(call);
    setUpGenerator(call);
    if (call.atLeast('3.24')) includeListed(call, 'CMAKE_PROJECT_TOP_LEVEL_INCLUDES');
  });
  unless('CMAKE_SYSTEM_SPECIFIC_INITIALIZE_LOADED', () => includeModule(call, 'CMakeSystemSpecificInitialize.cmake'));
  const fresh = new Map<string, Detection>();
  for (const language of languages) {
    unless(`CMAKE_${language}_COMPILER_LOADED`, () => {
      if (!includeRecorded(`CMake${language}Compiler.cmake`)) fresh.set(language, detectCompiler(call, language));
    });
  }
  unless('CMAKE_SYSTEM_SPECIFIC_INFORMATION_LOADED', () => {
    if (!includeModule(call, 'CMakeSystemSpecificInformation.cmake')) assumePlatform(call);
    else if (firstUnknown(call.peek('CMAKE_SYSTEM_NAME'))) doubtPlatform(call);
  });
  for (const language of languages) {
    unless(`CMAKE_${language}_INFORMATION_LOADED`, () => {
      const detection = fresh.get(language);
      if (detection === 'assumed' || !includeModule(call, `CMake${language}Information.cmake`))
        return assumeFlags(call, language);
      if (detection) return finishDetection(call, language, detection);
      const hasLinkerModule = isTruthy(call.peek(`CMAKE_${language}_USE_LINKER_INFORMATION`)) === true;
      if (hasLinkerModule) includeModule(call, `Internal/CMake${language}LinkerInformation.cmake`);
    });
  }
  const enabled = call.state(ENABLED);
  const added = (old: Value): Value =>
    isKnown(old)
      ? [...new Set([...splitWords(old ?? ''), ...(languages.length > 0 ? languages : ['NONE'])])].sort().join(';')
      : call.unknown();
  call.setState(ENABLED, byCases<Value>([enabled], ([old]) => added(old), choice) ?? call.unknown());
}

const ENABLED = 'global/ENABLED_LANGUAGES';

/** Where an earlier run of this CMake has recorded the system and the compilers. */
function recordedFiles(call: RunningCall): string | undefined {
  const { configured, installation, binaryDirectory, cache } = call.configuration;
  if (!configured || !cache.has('CMAKE_PLATFORM_INFO_INITIALIZED')) return undefined;
  const cached = ['MAJOR', 'MINOR', 'PATCH'].map((part) => cache.get(`CMAKE_CACHE_${part}_VERSION`)?.value).join('.');
  const folders = [installation?.version, cached].map((version) => `${binaryDirectory}/CMakeFiles/${version}`);
  return folders.find((folder) => call.files.kind(folder) === 'directory');
}

/** A generator with a single configuration takes its default from the environment. */
function takeBuildType(call: RunningCall): void {
  const value = call.peekEnvironment('CMAKE_BUILD_TYPE');
  if (typeof value !== 'string' || !call.atLeast('3.22')) return;
  const isOpen = not(or(isDefined(call.peek('CMAKE_BUILD_TYPE')), isDefined(call.cached('CMAKE_CONFIGURATION_TYPES'))));
  call.branch(isOpen, () =>
    declareCacheEntry(call, { name: 'CMAKE_BUILD_TYPE', value, type: 'STRING', help: 'The build type' }),
  );
}
