/** The commands that start a program or ask about the machine. We do neither. */
import { isDefined } from '../../../values/value.ts';
import type { Call, CommandTable } from '../../call.ts';
import { after } from '../../keywords.ts';
import { collapse, isAbsolute } from '../../text/paths.ts';

export const PROCESS_COMMANDS: CommandTable = {
  execute_process: { arity: [1], run: executeProcess, approximate: forgetOutputs },
  exec_program: { arity: [1], outputs: after('OUTPUT_VARIABLE', 'RETURN_VALUE') },
  cmake_host_system_information: { arity: [3], outputs: after('RESULT', 'ERROR_VARIABLE'), run: hostInformation },
  site_name: { arity: [1, 1], run: (call) => cacheUnlessSet(call, 'The name of this computer.') },
  build_command: {
    arity: [1],
    outputs: [0],
    run: (call) =>
      call.count === 2 ? cacheUnlessSet(call, 'The command that builds the project.') : call.undecidable(),
  },
};

function forgetOutputs(call: Call): void {
  for (const index of after('OUTPUT_VARIABLE', 'ERROR_VARIABLE', 'RESULTS_VARIABLE')(call.texts))
    call.set(index, call.unknown());
  for (const index of after('RESULT_VARIABLE')(call.texts)) call.set(index, call.unknown('word'));
}

/** The program may create the paths that it is given, and change those that are in the build tree. */
function executeProcess(call: Call): void {
  forgetOutputs(call);
  const { binaryDirectory, configured, installation } = call.configuration;
  const valueOf = (keyword: string): string[] =>
    after(keyword)(call.texts).flatMap((index) => (typeof call.texts[index] === 'string' ? [call.texts[index]] : []));
  const directory = collapse(valueOf('WORKING_DIRECTORY').at(-1) ?? '.', binaryDirectory);
  const programs = valueOf('COMMAND');
  const isTool = programs.includes(installation?.command ?? '') && call.texts.includes('-E');
  const operands = call.texts.filter(
    (text): text is string =>
      typeof text === 'string' && !programs.includes(text) && (isAbsolute(text) || (isTool && /^[\w.]/.test(text))),
  );
  const disturb = (path: string): void => call.files.disturb(path, 'execute_process()');
  for (const path of [...valueOf('OUTPUT_FILE'), ...valueOf('ERROR_FILE')]) disturb(collapse(path, directory));
  for (const path of new Set(operands.map((operand) => collapse(operand, directory)))) {
    if (`${call.directory.binary}/`.startsWith(`${path}/`)) continue;
    const generated = path.startsWith(`${binaryDirectory}/`) && !configured;
    if (generated || call.files.kind(path) === undefined) disturb(path);
  }
  if (call.texts.includes('submodule')) emptySubmodules(call).forEach(disturb);
}

/** `git submodule update` fills these, and projects then insist that their files exist. */
function emptySubmodules(call: Call): string[] {
  const root = call.configuration.sourceDirectory;
  const listing = call.known(call.files.read(`${root}/.gitmodules`) ?? '');
  const paths = [...listing.matchAll(/^\s*path\s*=\s*(.*\S)/gm)].map(([, path]) => collapse(path, root));
  return paths.filter((path) => !call.files.entries(path)?.length);
}

function hostInformation(call: Call): void {
  const [, , query, ...keys] = call.texts;
  if (query !== 'QUERY' || !keys.includes('DISTRIB_INFO')) call.undecidable();
  call.set(1, call.unknown());
  call.unseen(`${call.name}(DISTRIB_INFO)`, [`${call.word(1)}_`]);
}

function cacheUnlessSet(call: Call, help: string): void {
  const keep = (): void => {
    if (call.state(`cache/${call.word(0)}/TYPE`) !== null) call.keepCached(0);
  };
  call.branch(isDefined(call.getForUpdate(0)), keep, () => call.setCached(0, call.unknown('word'), 'STRING', help));
}
