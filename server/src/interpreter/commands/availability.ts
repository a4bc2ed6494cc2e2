/** Which built-in commands are defined depends on the version of CMake, and on what runs the file. */
import { type Condition, atom } from '../../values/condition.ts';
import type { RunningCall } from './running-call.ts';

export function isAvailable(call: RunningCall, name: string): Condition {
  if (!call.m.language.builtIns.has(name) || !call.atLeast(FIRST_VERSIONS.get(name) ?? '3.0')) return false;
  const { mode } = call.configuration;
  if (name.startsWith('ctest_')) return mode === 'alone' && atom('CTest runs this file', 'CTest runs this file');
  if (!UNDEFINED_IN_SCRIPTS.has(name) || mode === 'project') return true;
  return mode === 'alone' && atom('a project runs this file', 'a project runs this file');
}

/** The other project commands are defined in a script too, and fail when they are called. */
const UNDEFINED_IN_SCRIPTS = new Set([
  'add_compile_definitions',
  'add_custom_rule',
  'add_link_options',
  'cmake_instrumentation',
  'discover_tests',
  'install_files',
  'install_programs',
  'install_targets',
  'subdirs',
  'target_link_directories',
  'target_link_options',
  'target_precompile_headers',
]);

const FIRST_VERSIONS = new Map([
  ['target_compile_features', '3.1'],
  ['target_sources', '3.1'],
  ['continue', '3.2'],
  ['cmake_parse_arguments', '3.5'],
  ['include_guard', '3.10'],
  ['add_compile_definitions', '3.12'],
  ['add_link_options', '3.13'],
  ['target_link_directories', '3.13'],
  ['target_link_options', '3.13'],
  ['target_precompile_headers', '3.16'],
  ['cmake_language', '3.18'],
  ['cmake_path', '3.20'],
  ['block', '3.25'],
  ['endblock', '3.25'],
  ['cmake_file_api', '3.27'],
  ['cmake_pkg_config', '3.31'],
  ['cmake_instrumentation', '4.0'],
  ['cmake_diagnostic', '4.4'],
  ['discover_tests', '4.4'],
  ['add_custom_rule', '4.5'],
]);
