/** The commands that describe a build, search the machine or keep properties. */
import type { Call, CommandTable, Handler } from '../machine/call.ts';
import { after } from '../machine/arguments/keywords.ts';
import { FIND_ITEM_COMMANDS } from './find/items.ts';
import { FIND_PACKAGE } from './find/package.ts';
import { projectOnly } from './project-only.ts';
import { PROPERTY_GETTERS } from './properties/get.ts';
import { PROPERTY_SETTERS } from './properties/set.ts';
import type { RunningCall } from './running-call.ts';
import { LOAD_CACHE } from './system/load-cache.ts';
import { PROCESS_COMMANDS } from './system/processes.ts';
import { SOURCE_LIST_COMMANDS } from './system/sources.ts';
import { CHECK_COMMANDS } from './system/try-compile.ts';
import { DECLARING_COMMANDS } from './targets/declare.ts';
import { DIRECTORY_SETTINGS } from './targets/directory-settings.ts';
import { markOutputs } from './targets/generated-files.ts';
import { USAGE_COMMANDS } from './targets/usage.ts';

/** A command that changes nothing that a list file can read. */
const NO_OUTPUTS: Handler = { outputs: [] };

const CTEST_STEP: Handler = {
  outputs: after('RETURN_VALUE', 'CAPTURE_CMAKE_ERROR', 'NUMBER_ERRORS', 'NUMBER_WARNINGS', 'DEFECT_COUNT', 'BUILD_ID'),
};

export const BUILD_COMMANDS: CommandTable<RunningCall> = {
  ...PROPERTY_GETTERS,
  ...PROPERTY_SETTERS,
  ...DECLARING_COMMANDS,
  ...USAGE_COMMANDS,
  ...DIRECTORY_SETTINGS,
  ...FIND_ITEM_COMMANDS,
  ...CHECK_COMMANDS,
  ...PROCESS_COMMANDS,
  ...SOURCE_LIST_COMMANDS,
  load_cache: LOAD_CACHE,
  find_package: FIND_PACKAGE,
  cmake_pkg_config: { since: '3.31', arity: [2], run: forgetPkgConfig, approximate: forgetPkgConfig },

  ...projectOnly({
    enable_testing: { run: (call) => call.set('CMAKE_TESTING_ENABLED', '1') },
    add_custom_command: { run: markOutputs },
    cmake_file_api: { ...NO_OUTPUTS, since: '3.27' },
    cmake_instrumentation: { ...NO_OUTPUTS, since: '4.0' },
    export: NO_OUTPUTS,
    install: NO_OUTPUTS,
    source_group: NO_OUTPUTS,
  }),

  ctest_build: CTEST_STEP,
  ctest_configure: CTEST_STEP,
  ctest_coverage: CTEST_STEP,
  ctest_empty_binary_directory: NO_OUTPUTS,
  ctest_memcheck: CTEST_STEP,
  ctest_read_custom_files: { run: (call) => call.unseen('ctest_read_custom_files()', ['CTEST_CUSTOM_'], 'data') },
  ctest_run_script: CTEST_STEP,
  ctest_sleep: NO_OUTPUTS,
  ctest_start: { run: (call) => call.unseen('ctest_start()', ['CTEST_'], 'data') },
  ctest_submit: CTEST_STEP,
  ctest_test: CTEST_STEP,
  ctest_update: CTEST_STEP,
  ctest_upload: CTEST_STEP,

  build_name: { outputs: [0] },
  use_mangled_mesa: NO_OUTPUTS,
  ...projectOnly({
    export_library_dependencies: NO_OUTPUTS,
    install_files: NO_OUTPUTS,
    install_programs: NO_OUTPUTS,
    install_targets: NO_OUTPUTS,
    load_command: { run: (call) => call.unseen('load_command()', ['CMAKE_LOADED_COMMAND_'], 'data') },
    output_required_files: NO_OUTPUTS,
    subdir_depends: NO_OUTPUTS,
    utility_source: { outputs: [0] },
    variable_requires: { outputs: [1] },
  }),
};

function forgetPkgConfig(call: Call): void {
  const [mode] = call.texts;
  if (mode === 'EXTRACT') for (const name of call.namesWithPrefix('CMAKE_PKG_CONFIG_')) call.set(name, call.unknown());
  call.unseen('cmake_pkg_config()', ['CMAKE_PKG_CONFIG_', 'PKGCONFIG_'], 'data');
}
