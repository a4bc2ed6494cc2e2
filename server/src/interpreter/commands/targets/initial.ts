/** The properties that a new target takes from its directory and from the variables named CMAKE_<property>. */
import { HIDDEN_PROPERTIES, type Target, asOwner, propertyKey } from '../../../analysis/build.ts';
import type { PropertyChange } from '../../../analysis/events.ts';
import { wordsOf } from '../../../values/lists.ts';
import { testByCases } from '../../../values/narrow.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Value, asText, choice, isKnown, orElse } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { isMultiConfig } from '../properties/global.ts';
import { anything, changeProperty, storedProperty } from '../properties/store.ts';

/** The properties that define_property(INITIALIZE_FROM_VARIABLE) declared, each as `PROPERTY=VARIABLE`. */
export const INITIALIZED_KEY = 'definitions/initialized';

export function initialiseTarget(call: Call, target: Target, type: string): void {
  const directory = asOwner(call.directory);
  const store = (property: string, value: Value, from?: PropertyChange['from']): void => {
    if (value !== null) changeProperty(call, target, property, { mode: 'set', value, from });
  };
  const from = (variable: string): PropertyChange['from'] => ({ variable, binding: call.bindingOf(variable) });
  const sort: Sort = { type, built: target.kind === 'built' };
  for (const variable of call.namesThat(initialisesProperty)) {
    const source = sourceOf(variable);
    if (!source?.applies(sort)) continue;
    const value = call.peek(variable);
    store(
      source.property,
      source.configuration ? forConfiguration(call, source.configuration, value) : value,
      from(variable),
    );
  }
  if (type === 'SHARED_LIBRARY' || type === 'MODULE_LIBRARY') store('POSITION_INDEPENDENT_CODE', 'True');
  if (type === 'SHARED_LIBRARY') store('ENABLE_EXPORTS', call.peek('CMAKE_SHARED_LIBRARY_ENABLE_EXPORTS'));
  if (type === 'EXECUTABLE') store('ENABLE_EXPORTS', call.peek('CMAKE_EXECUTABLE_ENABLE_EXPORTS'));
  if (sort.built) {
    for (const property of FROM_DIRECTORY)
      store(property, storedProperty(call, directory, property) || null, directory);
  }
  const system = !sort.built || isTruthy(storedProperty(call, directory, 'SYSTEM'));
  if (call.atLeast('3.25')) store('SYSTEM', choice(system, 'ON', null));
  for (const { text, when } of wordsOf(asText(call.state(INITIALIZED_KEY)))) {
    if (typeof text !== 'string') continue;
    const [property, variable] = text.split('=');
    store(property, choice(when, call.get(variable), null), from(variable));
  }
  if (compiles(sort)) {
    // These are the same for every target, so they would only clutter the history.
    for (const [property, value] of DEFAULTS)
      call.setState(propertyKey(target, property), orElse(storedProperty(call, target, property), value));
  }
}

interface Sort {
  readonly type: string;
  readonly built: boolean;
}

interface Source {
  readonly property: string;
  readonly applies: (sort: Sort) => boolean;
  /** The variable counts only if this configuration is built. */
  readonly configuration: string | undefined;
}

const FROM_DIRECTORY = [
  'INCLUDE_DIRECTORIES',
  'COMPILE_OPTIONS',
  'LINK_OPTIONS',
  'LINK_DIRECTORIES',
  HIDDEN_PROPERTIES.systemIncludes,
];

const DEFAULTS = [
  ['BUILD_WITH_INSTALL_RPATH', 'OFF'],
  ['INSTALL_RPATH', ''],
  ['INSTALL_RPATH_USE_LINK_PATH', 'OFF'],
  ['SKIP_BUILD_RPATH', 'OFF'],
  ['ISPC_HEADER_SUFFIX', '_ispc.h'],
  ['PCH_INSTANTIATE_TEMPLATES', 'ON'],
  ['PCH_WARN_INVALID', 'ON'],
  ['UNITY_BUILD_BATCH_SIZE', '8'],
  ['UNITY_BUILD_MODE', 'BATCH'],
] as const;

const hasArtifact = ({ type }: Sort): boolean => type !== 'UTILITY' && type !== 'INTERFACE_LIBRARY';
const compiles = (sort: Sort): boolean => sort.built && hasArtifact(sort);
const ofType =
  (...types: string[]) =>
  ({ type }: Sort): boolean =>
    types.includes(type);

const OUTPUT_DIRECTORY = '(?:ARCHIVE|LIBRARY|RUNTIME|PDB|COMPILE_PDB)_OUTPUT_DIRECTORY';
const C_FAMILY = '(?:C|CXX|OBJC|OBJCXX|CUDA|HIP)';

/** Which targets take which properties, as patterns. A group captures the configuration of a per-configuration one. */
const RULES: readonly (readonly [(sort: Sort) => boolean, string])[] = [
  [() => true, 'FOLDER VERIFY_(?:INTERFACE|PRIVATE)_HEADER_SETS'],
  [({ built }) => built, 'DOTNET_SDK VS_USE_DEBUG_LIBRARIES'],
  [({ type }) => type !== 'UTILITY', 'EXPORT_FIND_PACKAGE_NAME MAP_IMPORTED_CONFIG_(.+)'],
  [({ type, built }) => built && type !== 'UTILITY', 'LINK_LIBRARIES_(?:ONLY_TARGETS|STRATEGY)'],
  [({ type }) => type !== 'INTERFACE_LIBRARY', 'DOTNET_TARGET_FRAMEWORK(?:_VERSION)?'],
  [
    ofType('EXECUTABLE'),
    `ANDROID_GUI CROSSCOMPILING_EMULATOR ENABLE_EXPORTS TEST_LAUNCHER (?:VS_)?DEBUGGER_WORKING_DIRECTORY
     VS_DEBUGGER_(?:COMMAND|COMMAND_ARGUMENTS|ENVIRONMENT)`,
  ],
  [ofType('EXECUTABLE', 'SHARED_LIBRARY'), '(?:AIX|WINDOWS)_EXPORT_ALL_SYMBOLS'],
  [ofType('SHARED_LIBRARY'), 'DLL_NAME_WITH_SOVERSION'],
  [({ type, built }) => built && type === 'SHARED_LIBRARY', 'AIX_SHARED_LIBRARY_ARCHIVE'],
  [ofType('SHARED_LIBRARY', 'STATIC_LIBRARY'), 'FRAMEWORK_MULTI_CONFIG_POSTFIX_(.+)'],
  [hasArtifact, `${OUTPUT_DIRECTORY}_(.+) INTERPROCEDURAL_OPTIMIZATION_(.+)`],
  [
    compiles,
    `${OUTPUT_DIRECTORY} ${C_FAMILY}_(?:STANDARD|STANDARD_REQUIRED|EXTENSIONS)
     (?:${C_FAMILY}|Fortran)_(?:COMPILER_LAUNCHER|LINKER_LAUNCHER|VISIBILITY_PRESET)
     (?:C|CXX|OBJC|OBJCXX)_CLANG_TIDY(?:_EXPORT_FIXES_DIR)?
     (?:C|CXX)_(?:CPPLINT|CPPCHECK|ICSTAT|INCLUDE_WHAT_YOU_USE|PVS_STUDIO) CXX_(?:MODULE_STD|SCAN_FOR_MODULES)
     (?:CUDA|HIP)_(?:ARCHITECTURES|RUNTIME_LIBRARY) CUDA_(?:SEPARABLE_COMPILATION|RESOLVE_DEVICE_SYMBOLS)
     Fortran_(?:FORMAT|MODULE_DIRECTORY|PREPROCESS) Swift_(?:LANGUAGE_VERSION|MODULE_DIRECTORY|COMPILATION_MODE)
     ISPC_(?:COMPILER_LAUNCHER|HEADER_DIRECTORY|HEADER_SUFFIX|INSTRUCTION_SETS)
     ANDROID_(?:API|API_MIN|ARCH|ASSETS_DIRECTORIES|JAVA_SOURCE_DIR|STL_TYPE|PROGUARD|PROGUARD_CONFIG_PATH)
     ANDROID_(?:JAR|NATIVE_LIB)_(?:DIRECTORIES|DEPENDENCIES)
     ANDROID_(?:SECURE_PROPS_PATH|ANT_ADDITIONAL_OPTIONS|PROCESS_MAX|SKIP_ANT_STEP)
     AUTO(?:MOC|UIC|RCC)(?:_EXECUTABLE)? AUTO(?:UIC|RCC)_OPTIONS AUTOUIC_SEARCH_PATHS
     AUTOMOC_(?:COMPILER_PREDEFINES|INCLUDE_DIRECTORIES|MACRO_NAMES|MOC_OPTIONS|PATH_PREFIX|DEPEND_FILTERS)
     AUTOGEN_(?:COMMAND_LINE_LENGTH_MAX|ORIGIN_DEPENDS|PARALLEL|USE_SYSTEM_INCLUDE|BETTER_GRAPH_MULTI_CONFIG)
     BUILD_(?:RPATH|RPATH_USE_ORIGIN|WITH_INSTALL_RPATH|WITH_INSTALL_NAME_DIR) SKIP_(?:BUILD_RPATH|LINTING)
     INSTALL_(?:NAME_DIR|RPATH|RPATH_USE_LINK_PATH|REMOVE_ENVIRONMENT_RPATH)
     INSTALL_OBJECT_(?:NAME_STRATEGY|ONLY_USE_DESTINATION) (?:COMPILE|LINK)_WARNING_AS_ERROR LINKER_TYPE
     LINK_(?:SEARCH_START_STATIC|SEARCH_END_STATIC|WHAT_YOU_USE|DEPENDS_NO_SHARED|INTERFACE_LIBRARIES)
     INTERPROCEDURAL_OPTIMIZATION NO_SYSTEM_FROM_IMPORTED POSITION_INDEPENDENT_CODE VISIBILITY_INLINES_HIDDEN
     DISABLE_PRECOMPILE_HEADERS PCH_(?:WARN_INVALID|INSTANTIATE_TEMPLATES) OPTIMIZE_DEPENDENCIES
     UNITY_BUILD(?:_UNIQUE_ID|_BATCH_SIZE|_MODE|_RELOCATABLE)? JOB_POOL_(?:COMPILE|LINK|PRECOMPILE_HEADER)
     EXPORT_(?:BUILD_DATABASE|COMPILE_COMMANDS) OSX_ARCHITECTURES MACOSX_(?:RPATH|BUNDLE) IOS_INSTALL_COMBINED
     FRAMEWORK(?:_MULTI_CONFIG_POSTFIX)? GNUtoMS WIN32_EXECUTABLE (?:MSVC|WATCOM)_RUNTIME_LIBRARY
     MSVC_(?:DEBUG_INFORMATION_FORMAT|RUNTIME_CHECKS)
     VS_(?:JUST_MY_CODE_DEBUGGING|NO_COMPILE_BATCHING|WINDOWS_TARGET_PLATFORM_MIN_VERSION)`,
  ],
  [(sort) => hasArtifact(sort) && sort.type !== 'EXECUTABLE', '(.+)_POSTFIX'],
];

let patterns: readonly RegExp[] | undefined;
/** Every target asks about the same few hundred names. */
const sources = new Map<string, Source | null>();

/** Whether new targets take a property from this variable. */
export function initialisesProperty(variable: string): boolean {
  return variable.startsWith('CMAKE_') && sourceOf(variable) !== null;
}

function sourceOf(variable: string): Source | null {
  let source = sources.get(variable);
  if (source !== undefined) return source;
  patterns ??= RULES.map(([, names]) => new RegExp(`^CMAKE_(?:${names.split(/\s+/).join('|')})$`));
  const rule = patterns.findIndex((pattern) => pattern.test(variable));
  const configuration = patterns[rule]?.exec(variable)?.slice(1).find(Boolean);
  source = rule < 0 ? null : { property: variable.slice('CMAKE_'.length), applies: RULES[rule][0], configuration };
  sources.set(variable, source);
  return source;
}

function forConfiguration(call: Call, configuration: string, value: Value): Value {
  const multi = isTruthy(isMultiConfig(call));
  const built = choice(multi, call.peek('CMAKE_CONFIGURATION_TYPES'), call.peek('CMAKE_BUILD_TYPE'));
  const isBuilt = testByCases([built], ([names]) =>
    isKnown(names) ? (names ?? '').toUpperCase().split(';').includes(configuration) : undefined,
  );
  return isBuilt === undefined ? anything(call) : choice(isBuilt, value, null);
}
