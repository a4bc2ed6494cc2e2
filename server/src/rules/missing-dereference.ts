import { argumentTextSpan } from '../syntax/locate.ts';
import type { Argument, Command } from '../syntax/tree.ts';
import { variableBeginning } from './common/bare-names.ts';
import { replace } from './common/edits.ts';
import { executionsOf } from './common/indexes.ts';
import { namesFile, operandsOf } from './common/operands.ts';
import type { Rule } from './rule.ts';

export const missingDereference: Rule = {
  code: 'missing-dereference',
  severity: 'warning',
  summary: "A variable's bare name where a path was meant.",
  *check({ source, commands }, snapshot) {
    for (const command of commands) {
      for (const argument of PATHS.get(command.name)?.(command) ?? []) {
        const [path] = typeof argument.template === 'string' ? [argument.template] : argument.template;
        if (typeof path !== 'string' || (path !== argument.template && !path.includes('/'))) continue;
        if (KEYWORDS.has(path) || argument.delimiter === 'bracket' || !/^[\w${}]+(?:\/|$)/.test(path)) continue;
        const step = executionsOf(command, snapshot).at(0)?.step;
        const variable = step && variableBeginning(path, step, snapshot);
        if (!variable || !argument.text.startsWith(variable.written)) continue;
        const { start } = argumentTextSpan(command, argument);
        const place = { source, start, end: start + variable.written.length };
        const reference = `\${${variable.name}}`;
        yield {
          place,
          message: `${command.name}() takes ${variable.written} for a file or directory of that name. The variable's value is ${reference}.`,
          fixes: [{ title: `Change to ${reference}`, edits: [replace(place, reference)], safe: true }],
        };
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
const searchPaths = after('PATHS', 'HINTS');
const workingDirectory = after('WORKING_DIRECTORY');
const isSearchPath = (argument?: Argument): boolean => /^CMAKE_(?:MODULE|PREFIX)_PATH$/.test(argument?.text ?? '');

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
  ['file', after('MAKE_DIRECTORY', 'REMOVE', 'REMOVE_RECURSE', 'WRITE', 'APPEND', 'DESTINATION', 'RELATIVE')],
  ['install', after('FILES', 'PROGRAMS', 'DIRECTORY', 'DESTINATION')],
  ['list', ({ args }) => (/^(?:AP|PRE)PEND$/.test(args[0]?.text) && isSearchPath(args[1]) ? args.slice(2) : [])],
  ['set', unless('CACHE', ({ args }) => (isSearchPath(args[0]) ? args.slice(1) : []))],
  ...['if', 'elseif', 'while'].map((name) => [name, fileOperands] as const),
  ...['file', 'library', 'package', 'path', 'program'].map((kind) => [`find_${kind}`, searchPaths] as const),
  ...['execute_process', 'add_test', 'add_custom_command', 'add_custom_target'].map(
    (name) => [name, workingDirectory] as const,
  ),
]);

/** Those that may stand where a path does. WIN32 is a variable too, and projects name others so. */
const KEYWORDS = new Set(
  `AFTER BEFORE DESTINATION ENV EXCLUDE_FROM_ALL GLOBAL IMPORTED INTERFACE MACOSX_BUNDLE MODULE OBJECT PARENT_SCOPE
   PRIVATE PUBLIC SHARED STATIC SYSTEM UNKNOWN WIN32`.split(/\s+/),
);
