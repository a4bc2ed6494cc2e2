import { BUNDLED_MANUAL } from '../reference/manual.ts';
import type { Argument, Command } from '../syntax/tree.ts';
import { bareNameIn } from './common/bare-names.ts';
import { textAt } from './common/edits.ts';
import { namesFile, operandsOf } from './common/operands.ts';
import type { Rule } from './rule.ts';

export const missingDereference: Rule = {
  code: 'missing-dereference',
  severity: 'warning',
  summary: "A variable's bare name where a path was meant.",
  *check({ commands }, snapshot) {
    for (const command of commands) {
      for (const argument of PATHS.get(command.name)?.(command) ?? []) {
        const bare = bareNameIn(command, argument, snapshot);
        if (!bare || isKeyword(argument, command)) continue;
        const { place, reference, fix } = bare;
        const mistake = `${command.name}() takes ${textAt(place)} for a file or directory of that name`;
        yield { place, message: `${mistake}. The variable's value is ${reference}.`, fixes: [fix] };
      }
    }
  },
};

type Paths = (command: Command) => readonly Argument[];

const from =
  (start: number, end?: number): Paths =>
  ({ args }) =>
    args.slice(start, end);
const after =
  (...keywords: string[]): Paths =>
  ({ args }) =>
    args.filter((_, index) => keywords.includes(args[index - 1]?.text));
const unless =
  (keyword: string, paths: Paths): Paths =>
  (command) =>
    command.args.some(({ text }) => text === keyword) ? [] : paths(command);
const fileOperands: Paths = (command) => operandsOf(command).flatMap((one) => (namesFile(one) ? one.argument : []));
const fileTargets = after('MAKE_DIRECTORY', 'REMOVE', 'REMOVE_RECURSE', 'WRITE', 'APPEND', 'DESTINATION');
const patterns: Paths = ({ args }) => args.slice(2).filter(({ text }) => text.includes('/'));
const searchPaths = after('PATHS', 'HINTS');
const workingDirectory = after('WORKING_DIRECTORY', 'SOURCES');

/** A variable may hold another's name on purpose, unless it is one for paths or the value goes on as a path does. */
function storedPaths([variable, ...values]: readonly Argument[]): readonly Argument[] {
  if (/^CMAKE_(?:(?:MODULE|PREFIX)_PATH|\w+_OUTPUT_DIRECTORY)$/.test(variable?.text)) return values;
  return values.filter(({ text }) => /^(?:CMAKE|PROJECT)_\w+_DIR\//.test(text));
}

/** Where each command takes paths. include() and add_subdirectory() fail on a wrong one, which is `missing-file`. */
const PATHS = new Map<string, Paths>([
  ['include_directories', from(0)],
  ['link_directories', from(0)],
  ['target_include_directories', from(1)],
  ['target_link_directories', from(1)],
  ['target_sources', unless('FILE_SET', from(1))],
  ['add_executable', unless('ALIAS', from(1))],
  ['add_library', unless('ALIAS', from(1))],
  ['configure_file', from(1, 2)],
  ['get_filename_component', from(1, 2)],
  ['file', (command) => (command.args[0]?.text.startsWith('GLOB') ? patterns : fileTargets)(command)],
  ['install', after('FILES', 'PROGRAMS', 'DIRECTORY', 'DESTINATION')],
  ['list', ({ args }) => (/^(?:AP|PRE)PEND$/.test(args[0]?.text) ? storedPaths(args.slice(1)) : [])],
  ['set', unless('CACHE', ({ args }) => storedPaths(args))],
  ...['if', 'elseif', 'while'].map((name) => [name, fileOperands] as const),
  ...['file', 'library', 'package', 'path', 'program'].map((kind) => [`find_${kind}`, searchPaths] as const),
  ...['execute_process', 'add_test', 'add_custom_command', 'add_custom_target'].map(
    (name) => [name, workingDirectory] as const,
  ),
]);

/** WIN32 is a variable too, and projects name their own PATHS or TYPE. */
function isKeyword({ text }: Argument, { name }: Command): boolean {
  return BUNDLED_MANUAL.overloads(name).some(({ usage }) => usage.keywords.has(text));
}
