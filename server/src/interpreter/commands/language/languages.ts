/** What CMake does when project() or enable_language() runs, in its order. */
import { not } from '../../../values/condition.ts';
import { byCases } from '../../../values/narrow.ts';
import { splitWords } from '../../../values/split.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Text, type Value, asText, choice, concat, isDefined, isKnown, unknown } from '../../../values/value.ts';
import type { RunningCall } from '../running-call.ts';
import { assumeCompiler, assumeFlags } from './fresh-compiler.ts';
import { assumePlatform, determineSystem } from './fresh-system.ts';
import { propagatingLanguages } from './language-scope.ts';
import { includeListed } from './project.ts';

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
  call.set('CMAKE_CFG_INTDIR', configurationFolder(call));
  call.set('RUN_CONFIGURE', 'ON');
  call.set(
    'CMAKE_PLATFORM_INFO_DIR',
    recorded ?? concat([`${call.configuration.binaryDirectory}/CMakeFiles/`, asText(call.peek('CMAKE_VERSION'))]),
  );

  unless('CMAKE_SYSTEM_LOADED', () => {
    if (!includeRecorded('CMakeSystem.cmake')) determineSystem(call);
    if (call.atLeast('3.24')) includeListed(call, 'CMAKE_PROJECT_TOP_LEVEL_INCLUDES');
  });
  unless('CMAKE_SYSTEM_SPECIFIC_INITIALIZE_LOADED', () => includeModule(call, 'CMakeSystemSpecificInitialize.cmake'));
  const assumed = new Set<string>();
  for (const language of languages) {
    unless(`CMAKE_${language}_COMPILER_LOADED`, () => {
      if (includeRecorded(`CMake${language}Compiler.cmake`)) return;
      assumed.add(language);
      assumeCompiler(call, language);
    });
  }
  unless('CMAKE_SYSTEM_SPECIFIC_INFORMATION_LOADED', () => {
    if (!includeModule(call, 'CMakeSystemSpecificInformation.cmake')) assumePlatform(call);
  });
  for (const language of languages) {
    unless(`CMAKE_${language}_INFORMATION_LOADED`, () => {
      if (assumed.has(language) || !includeModule(call, `CMake${language}Information.cmake`))
        return assumeFlags(call, language);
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

/** How the build tool spells the configuration that it is building. */
function configurationFolder(call: RunningCall): Text {
  const folderOf = (generator: Value): Text | undefined => {
    const name = !isKnown(generator) && generator.kind === 'concat' ? generator.parts[0] : generator;
    if (typeof name !== 'string') return undefined;
    return CONFIGURATION_FOLDERS.find(([start]) => name.startsWith(start))?.[1] ?? '.';
  };
  const folder = byCases<Text>([call.peek('CMAKE_GENERATOR')], ([generator]) => folderOf(generator), choice);
  return folder ?? unknown('the generator', 'word');
}

const CONFIGURATION_FOLDERS = [
  ['Ninja Multi-Config', '${CONFIGURATION}'],
  ['Visual Studio', '$(Configuration)'],
  ['Xcode', '$(CONFIGURATION)$(EFFECTIVE_PLATFORM_NAME)'],
] as const;

/** Where an earlier run of this CMake has recorded the system and the compilers. */
function recordedFiles(call: RunningCall): string | undefined {
  const { configured, installation, binaryDirectory, cache } = call.configuration;
  if (!configured || !cache.has('CMAKE_PLATFORM_INFO_INITIALIZED')) return undefined;
  const cached = ['MAJOR', 'MINOR', 'PATCH'].map((part) => cache.get(`CMAKE_CACHE_${part}_VERSION`)?.value).join('.');
  const folders = [installation?.version, cached].map((version) => `${binaryDirectory}/CMakeFiles/${version}`);
  return folders.find((folder) => call.files.kind(folder) === 'directory');
}

function includeModule(call: RunningCall, name: string): boolean {
  const path = call.configuration.installation && call.attempt(() => call.findModule(name));
  if (path) call.include(path, 'shared');
  return Boolean(path);
}
