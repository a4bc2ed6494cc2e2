/** The detection of a compiler on a first configure, where CMake would run it. */
import { isWithin } from '../../../text/paths.ts';
import { asText, isDefined } from '../../../values/value.ts';
import { writeEnvironment } from '../../variables/writes.ts';
import type { RunningCall } from '../running-call.ts';
import { assumeCompiler, detected, doubtCompilerNames } from './fresh-compiler.ts';
import { type InstalledCompiler, installedCompiler } from './installed-compiler.ts';
import { includeModule, includePlatformModule, modulePath } from './modules.ts';

/**
 * `identified`: its family is known, so CMake's modules can describe it. `custom`: the project has its own modules
 * for the language. `assumed`: what the modules would say is unknown.
 */
export type Detection = 'identified' | 'custom' | 'assumed';

export function detectCompiler(call: RunningCall, language: string): Detection {
  const detection = isCustom(call, language) ? runCustomModule(call, language) : runOwnModule(call, language);
  exportCompiler(call, language);
  return detection;
}

/** What CMake does after the language's information is loaded: it tests the compiler and looks at its linker. */
export function finishDetection(call: RunningCall, language: string, detection: Detection): void {
  if (detection === 'custom') includeModule(call, `CMakeTest${language}Compiler.cmake`);
  else doubtCompilerNames(call, language);
}

function isCustom(call: RunningCall, language: string): boolean {
  const module = modulePath(call, `CMakeDetermine${language}Compiler.cmake`);
  return module !== undefined && !isWithin(module, call.configuration.installation!.root);
}

function runCustomModule(call: RunningCall, language: string): Detection {
  includeModule(call, `CMakeDetermine${language}Compiler.cmake`);
  includeWritten(call, language);
  return 'custom';
}

/** The modules for Windows and Apple's systems ask more of the compiler than its name can tell. */
function runOwnModule(call: RunningCall, language: string): Detection {
  const compiler = installedCompiler(call, language);
  const system = call.peek('CMAKE_SYSTEM_NAME');
  if (compiler && (system === 'Linux' || system === 'Generic') && /^(?:GNU|Clang)$/.test(compiler.id)) {
    describe(call, language, compiler);
    includeModule(call, `CMakeDetermine${language}Compiler.cmake`);
    includeWritten(call, language);
    return 'identified';
  }
  includePlatformModule(call, `Determine-${language}`);
  includePlatformModule(call, language);
  assumeCompiler(call, language, compiler);
  return 'assumed';
}

/** Sets all that CMake learns by running the compiler, so that its module skips that step. */
function describe(call: RunningCall, language: string, { id, abi }: InstalledCompiler): void {
  const prefix = `CMAKE_${language}_`;
  const known = {
    COMPILER_ID: id,
    COMPILER_ID_RUN: '1',
    COMPILER_WORKS: 'TRUE',
    COMPILER_WRAPPER: '',
    COMPILER_FRONTEND_VARIANT: id === 'Clang' || call.atLeast('3.26') ? 'GNU' : '',
    SIMULATE_ID: '',
    SIMULATE_VERSION: '',
    CL_SHOWINCLUDES_PREFIX: '',
    ...(abi && { SIZEOF_DATA_PTR: abi.pointerSize, COMPILER_ABI: 'ELF', LIBRARY_ARCHITECTURE: abi.architecture }),
  };
  const template = call.files.read(
    `${call.configuration.installation!.root}/Modules/CMake${language}Compiler.cmake.in`,
  );
  const recorded = [...call.known(template ?? '').matchAll(/^set\((\w+) +"?@\1@/gm)].map(([, name]) => name);
  for (const name of recorded) {
    const isDetected =
      (name.startsWith(`CMAKE_${language}`) || name.endsWith('_SUPPORTED')) && !FOUND_BY_MODULE.test(name);
    if (isDetected) call.set(name, detected(name, /_(?:VERSION|DEFAULT|PTR)$/.test(name) ? 'word' : 'any'));
  }
  for (const [suffix, value] of Object.entries(known)) call.set(prefix + suffix, value);
  if (id === 'GNU') call.set(language === 'C' ? 'CMAKE_COMPILER_IS_GNUCC' : 'CMAKE_COMPILER_IS_GNUCXX', '1');
  call.set(`MSVC_${language}_ARCHITECTURE_ID`, '');
}

const FOUND_BY_MODULE = /_COMPILER(?:_ARG1|_AR|_RANLIB)?$/;

/** The module has written what it found to the build directory, and CMake runs that file. */
function includeWritten(call: RunningCall, language: string): void {
  const directory = call.peek('CMAKE_PLATFORM_INFO_DIR');
  const path = typeof directory === 'string' && `${directory}/CMake${language}Compiler.cmake`;
  if (path && call.attempt(() => call.files.kind(path))) call.include(path, 'shared');
}

/** Under CMP0132 OLD, a first configure puts the compiler into CC, CXX and their kin. */
function exportCompiler(call: RunningCall, language: string): void {
  const variable = call.peek(`CMAKE_${language}_COMPILER_ENV_VAR`);
  if (typeof variable !== 'string' || isDefined(call.peek('CMAKE_GENERATOR_NO_COMPILER_ENV')) === true) return;
  const compiler = asText(call.peek(`CMAKE_${language}_COMPILER`));
  call.branch(
    call.m.isNew(132),
    () => undefined,
    () => writeEnvironment(call.m, call.step, variable, compiler, undefined),
  );
}
