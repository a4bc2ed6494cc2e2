import { BUNDLED_MANUAL } from './manual.ts';
import { NameTable } from './names.ts';

/** Whether CMake documents the variable, by name or by a pattern such as CMAKE_<LANG>_FLAGS. */
export function isCMakeVariable(name: string): boolean {
  return CALL_ARGUMENT.test(name) || BUNDLED_MANUAL.names('variable').find(name) !== undefined;
}

/** Whether CMake's manual says that a project must not change the variable. */
export function isReadOnlyBuiltIn(name: string): boolean {
  return readOnly.find(name) !== undefined;
}

/** The documented names, with the patterns spelled out for these languages and the usual configurations. */
export function cmakeVariableNames(languages: readonly string[] = ['C', 'CXX']): string[] {
  return BUNDLED_MANUAL.names('variable').spellings(languages);
}

const CALL_ARGUMENT = /^ARG(C|NC?|V\d*)$/;

// A toolchain file may set CMAKE_GENERATOR_PLATFORM, _TOOLSET and _INSTANCE, and looks like any other file.
const readOnly = new NameTable(() => [
  'CMAKE_SOURCE_DIR',
  'CMAKE_BINARY_DIR',
  'CMAKE_CURRENT_SOURCE_DIR',
  'CMAKE_CURRENT_BINARY_DIR',
  'CMAKE_APPLE_SILICON_PROCESSOR',
  'CMAKE_CFG_INTDIR',
  'CMAKE_FIND_PACKAGE_REDIRECTS_DIR',
  'CMAKE_GENERATOR',
  'CMAKE_LIST_FILE_NAME',
  'CMAKE_<LANG>_COMPILER_LINKER',
  'CMAKE_<LANG>_DEVICE_LINK_MODE',
  'CMAKE_<LANG>_EXTENSIONS_DEFAULT',
  'CMAKE_<LANG>_LINK_MODE',
]);
