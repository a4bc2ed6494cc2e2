/** The commands that start a program or ask about the machine. We do neither. */
import { collapse, fileNameOf, isAbsolute, isWithin } from '../../../text/paths.ts';
import { fromByteString } from '../../../values/bytes.ts';
import { renderInline } from '../../../values/render.ts';
import { isDefined, unknown } from '../../../values/value.ts';
import type { Call, CommandTable } from '../../machine/call.ts';
import { after } from '../../machine/arguments/keywords.ts';
import { textsAfter } from '../checks.ts';
import { projectOnly } from '../project-only.ts';
import { expectGenerated, namesGeneratedBy } from './generated-code.ts';

const PROCESS_OUTPUTS = after('OUTPUT_VARIABLE', 'ERROR_VARIABLE', 'RESULT_VARIABLE', 'RESULTS_VARIABLE');

export const PROCESS_COMMANDS: CommandTable = {
  execute_process: { arity: [1], outputs: PROCESS_OUTPUTS, run: executeProcess, approximate: forgetEffects },
  exec_program: { arity: [1], outputs: after('OUTPUT_VARIABLE', 'RETURN_VALUE') },
  cmake_host_system_information: { arity: [3], outputs: after('RESULT', 'ERROR_VARIABLE'), run: hostInformation },
  site_name: {
    arity: [1, 1],
    outputs: [0],
    run: (call) => cacheUnlessSet(call, 'Name of the computer/site where compile is being run'),
  },
  ...projectOnly({
    build_command: {
      arity: [1],
      outputs: [0],
      run: (call) =>
        call.count === 2
          ? cacheUnlessSet(call, 'Command used to build entire project from the command line.')
          : call.undecidable(),
    },
  }),
};

/** execute_process(). The program may create the paths that it is given, and change those in the build tree. */
function executeProcess(call: Call): void {
  const created = [
    ...pathsOf(call).filter((path) => !isGenerated(call, path) && call.files.kind(path) === undefined),
    ...(runsCMake(call)
      ? [workingDirectory(call), ...pathsOf(call)].flatMap((path) => awaitedSources(call, path))
      : []),
    ...overwritten(call),
    ...(call.texts.includes('submodule') ? emptySubmodules(call) : []),
  ];
  const generated = listFilesOf(call).flatMap((path) => namesGeneratedBy(call, path));
  forgetEffects(call);
  expectGenerated(call, generated);
  const { binaryDirectory } = call.configuration;
  if (generated.length > 0 && isWithin(workingDirectory(call), binaryDirectory))
    call.files.mayAddFiles(workingDirectory(call));
  for (const path of created) call.files.disturb(path, originOf(call));
}

function forgetEffects(call: Call): void {
  const origin = originOf(call);
  for (const index of PROCESS_OUTPUTS(call.texts)) {
    call.set(index, unknown(origin, call.texts[index - 1] === 'RESULT_VARIABLE' ? 'word' : 'any'));
  }
  const written = operandsAfter(call, 'OUTPUT_FILE', 'ERROR_FILE').map((path) =>
    collapse(path, workingDirectory(call)),
  );
  for (const path of [...written, ...pathsOf(call).filter((operand) => isGenerated(call, operand))]) {
    call.files.disturb(path, origin);
  }
  for (const directory of filledDirectories(call)) call.files.mayAddFiles(directory);
  for (const path of mentionedPaths(call)) call.files.disturbWritten(path, origin);
  if (mentions(call, /^chmod$/)) for (const path of mentionedPaths(call)) call.files.doubtPermissions(path);
}

const UNPACKING = /^(?:tar|unzip|clone)$/;
/** Arguments, mostly Git's, which show that a program only answers a question and writes no files. */
const QUERYING = /^(?:--version|describe|diff(?:-files|-index)?|ls-files|rev-parse|status|update-index)$/;

/**
 * The directories that a program may add files to. One whose output is captured is taken to add none, as are most
 * `cmake -E` tools.
 */
function filledDirectories(call: Call): string[] {
  const { sourceDirectory } = call.configuration;
  const named = namedPaths(call, 'COMMAND');
  if (toolOf(call).startsWith('copy')) return namedPaths(call, 'COMMAND', 'WORKING_DIRECTORY', toolOf(call));
  if (mentions(call, UNPACKING)) {
    const started = call.texts.includes('WORKING_DIRECTORY') ? [] : [sourceDirectory];
    return [workingDirectory(call), ...started, ...named];
  }
  const isQuiet = mentions(call, /^(?:OUTPUT_VARIABLE|OUTPUT_FILE|-E|submodule)$/) || mentions(call, QUERYING);
  return isQuiet ? [] : [workingDirectory(call), ...named];
}

/** The paths in the arguments, also within an option or a shell command line. The current directories are left out. */
function mentionedPaths(call: Call): string[] {
  const { source, binary } = call.directory;
  const programs = operandsAfter(call, 'COMMAND', 'INPUT_FILE');
  return knownTexts(call)
    .filter((text) => !programs.includes(text))
    .flatMap((text) => [...new Set([text, ...text.split(/[\s=<>|&;,'"]+/)])])
    .map((word) => collapse(word, workingDirectory(call)))
    .filter((path) => !isWithin(source, path) && !isWithin(binary, path));
}

function mentions(call: Call, word: RegExp): boolean {
  return knownTexts(call).some((text) => word.test(fileNameOf(text)));
}

function knownTexts(call: Call): string[] {
  return call.texts.filter((text) => typeof text === 'string');
}

/** The files that one of CMake's tools replaces or removes. After a configure, the disk shows the outcome. */
function overwritten(call: Call): string[] {
  const tool = call.configuration.configured ? '' : toolOf(call);
  if (!/^(?:copy(?:_if_\w+)?|rename|remove|rm)$/.test(tool)) return [];
  const paths = pathsOf(call);
  const source = collapse(operandsAfter(call, tool).at(0) ?? '.', workingDirectory(call));
  const changed = tool.startsWith('copy') ? paths.filter((path) => path !== source) : paths;
  return changed.filter((path) => !isGenerated(call, path) && call.files.kind(path) === 'file');
}

function originOf(call: Call): string {
  return `execute_process(${fileNameOf(operandsAfter(call, 'COMMAND').at(0) ?? '')})`;
}

function runsCMake(call: Call): boolean {
  return operandsAfter(call, 'COMMAND').includes(call.configuration.installation?.command ?? 'cmake');
}

/** The script that CMake is started on, or where the top file of its project may be. */
function listFilesOf(call: Call): string[] {
  if (!runsCMake(call) || mentions(call, /^(?:-E|--build|--install)$/) || mentions(call, QUERYING)) return [];
  const scripts = operandsAfter(call, '-P');
  const projects = [...operandsAfter(call, '-S'), ...pathsOf(call), ...knownTexts(call).filter((text) => text === '.')];
  const paths = scripts.length > 0 ? scripts : projects.map((project) => `${project}/CMakeLists.txt`);
  return [...new Set(paths.map((path) => collapse(path, workingDirectory(call))))];
}

/** The tool that `cmake -E` runs, or the empty text for any other program. */
function toolOf(call: Call): string {
  return (runsCMake(call) && operandsAfter(call, '-E').at(0)) || '';
}

function operandsAfter(call: Call, ...keywords: string[]): string[] {
  return textsAfter(call, ...keywords).filter((text) => typeof text === 'string');
}

function workingDirectory(call: Call): string {
  return collapse(operandsAfter(call, 'WORKING_DIRECTORY').at(-1) ?? '.', call.configuration.binaryDirectory);
}

/** The arguments that are absolute paths or operands of `cmake -E`, except those that follow one of these words. */
function namedPaths(call: Call, ...except: string[]): string[] {
  const skipped = after(...except)(call.texts);
  const isTool = toolOf(call) !== '';
  return call.texts
    .filter((text, index): text is string => typeof text === 'string' && !skipped.includes(index))
    .filter((text) => isAbsolute(text) || (isTool && /^[\w.]/.test(text)))
    .map((operand) => collapse(operand, workingDirectory(call)));
}

/** The paths that a program is given, without the program itself and the current directories. */
function pathsOf(call: Call): string[] {
  return namedPaths(call, 'COMMAND').filter((path) => !isWithin(call.directory.binary, path));
}

/**
 * Whether the path is in a build tree that does not exist yet. After a configure, the disk shows what the program did.
 */
function isGenerated({ configuration: { binaryDirectory, configured } }: Call, path: string): boolean {
  return !configured && path.startsWith(`${binaryDirectory}/`);
}

/**
 * The source directories that building a generated project will download into, as FetchContent does through
 * ExternalProject_Add().
 */
function awaitedSources(call: Call, project: string): string[] {
  if (!project.startsWith(`${call.configuration.binaryDirectory}/`)) return [];
  const code = renderInline(call.files.read(`${project}/CMakeLists.txt`) ?? '');
  const paths = [...code.matchAll(/\bSOURCE_DIR\s+"?([^"\s)][^"\n)]*)/g)].map(([, path]) =>
    collapse(fromByteString(path), project),
  );
  return paths.filter((path) => isEmpty(call, path));
}

/** Whether a directory is missing or empty. One that a program may have filled is already marked as unknown. */
function isEmpty(call: Call, directory: string): boolean {
  return !call.files.mayHaveBeenAdded(`${directory}/`) && !call.files.entries(directory)?.length;
}

/** The empty submodule directories. `git submodule update` fills them, and projects then require their files. */
function emptySubmodules(call: Call): string[] {
  const root = call.configuration.sourceDirectory;
  const listing = call.known(call.files.read(`${root}/.gitmodules`) ?? '');
  const paths = [...listing.matchAll(/^\s*path\s*=\s*(.*\S)/gm)].map(([, path]) => collapse(path, root));
  return paths.filter((path) => isEmpty(call, path));
}

function hostInformation(call: Call): void {
  const [, , query, ...keys] = call.texts;
  if (query !== 'QUERY' || !keys.includes('DISTRIB_INFO')) call.undecidable();
  call.set(1, call.unknown());
  call.unseen(`${call.name}(DISTRIB_INFO)`, [`${call.word(1)}_`], 'data');
}

function cacheUnlessSet(call: Call, help: string): void {
  const keep = (): void => {
    if (call.state(`cache/${call.word(0)}/TYPE`) !== null) call.keepCached(0);
  };
  call.branch(isDefined(call.getForUpdate(0)), keep, () => call.setCached(0, call.unknown('word'), 'STRING', help));
}
