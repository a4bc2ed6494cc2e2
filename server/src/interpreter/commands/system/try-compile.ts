/** try_compile() and try_run(). Nothing is compiled: the result is that of the last configure, or not known. */
import { collapse, isAbsolute, isWithin } from '../../../text/paths.ts';
import type { Condition } from '../../../values/condition.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Text, isFilled } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { after } from '../../machine/arguments/keywords.ts';
import { textsAfter } from '../checks.ts';
import { projectOnly } from '../project-only.ts';

export const CHECK_COMMANDS: CommandTable = projectOnly({
  try_compile: checkCommand([0], (call) => {
    compile(call, 0);
    forgetOutputs(call, COMPILE_OUTPUTS);
  }),
  try_run: checkCommand([0, 1], (call) => {
    const compiled = compile(call, 1);
    forgetOutputs(call, COMPILE_OUTPUTS);
    call.branch(compiled, () => {
      store(call, 0, lastResult(call, 0, /./) ?? call.unknown('word'));
      forgetOutputs(call, RUN_OUTPUTS);
    });
  }),
});

/** The source directory, if these arguments of try_compile() may name a whole project to configure and build. */
export function triedProject(words: readonly Text[]): string | undefined {
  const source = words.at(after('SOURCE_DIR')(words).at(0) ?? 2);
  return typeof source === 'string' && isAbsolute(source) ? collapse(source, '/') : undefined;
}

const COMPILE_OUTPUTS = ['OUTPUT_VARIABLE', 'COMPILE_OUTPUT_VARIABLE', 'COPY_FILE_ERROR'];
const RUN_OUTPUTS = ['RUN_OUTPUT_VARIABLE', 'RUN_OUTPUT_STDOUT_VARIABLE', 'RUN_OUTPUT_STDERR_VARIABLE'];

function checkCommand(results: readonly number[], run: (call: Call) => void): Handler {
  return {
    arity: [3],
    outputs: (words) => [...results, ...after(...COMPILE_OUTPUTS, ...RUN_OUTPUTS)(words)],
    run,
    approximate(call) {
      for (const index of results) store(call, index, call.unknown('word'));
      forgetOutputs(call, [...COMPILE_OUTPUTS, ...RUN_OUTPUTS]);
    },
  };
}

function compile(call: Call, index: number): Condition {
  const last = lastResult(call, index, /^(?:TRUE|FALSE)$/);
  const result = last ?? call.unknown('word');
  store(call, index, result);
  if (!last) for (const path of productsOf(call)) call.files.disturb(path, `${call.name}()`);
  return isTruthy(result);
}

/** What the command leaves on disk: the COPY_FILE, and the build tree if it builds a whole project. */
function productsOf(call: Call): string[] {
  const source = call.name === 'try_compile' ? triedProject(call.texts) : undefined;
  const isProject = source !== undefined && call.files.kind(source) === 'directory';
  const second = call.texts.includes('SOURCE_DIR') ? undefined : call.texts[1];
  const named = textsAfter(call, 'COPY_FILE', 'BINARY_DIR');
  return [...named, ...(isProject ? [second] : [])]
    .filter((path) => typeof path === 'string')
    .map((path) => collapse(path, call.directory.binary))
    .filter((path) => !isWithin(call.directory.binary, path));
}

function store(call: Call, index: number, result: Text): void {
  if (call.texts.includes('NO_CACHE')) return call.set(index, result);
  call.setCached(index, result, 'INTERNAL', `Result of ${call.name.toUpperCase()}`);
  const name = call.texts[index];
  if (typeof name === 'string' && !call.policy(126) && call.peek(name) !== result) call.set(name, null);
}

function forgetOutputs(call: Call, keywords: readonly string[]): void {
  for (const index of after(...keywords)(call.texts)) call.set(index, call.unknown());
}

/**
 * The result of this check in the last configure. The cache has only the last one, so a variable that several checks
 * share gives none.
 */
function lastResult(call: Call, index: number, form: RegExp): string | undefined {
  const name = call.word(index);
  const entry = call.configuration.cache.get(name);
  if (entry?.origin !== 'cache-file' || !form.test(entry.value ?? '') || call.texts.includes('NO_CACHE'))
    return undefined;
  const logged = loggedOutcomes(call, name);
  const repeated = isFilled(call.state(`checked/${name}`)) !== false;
  call.setState(`checked/${name}`, '1');
  return logged.size > 1 || (repeated && logged.size === 0) ? undefined : (entry.value ?? undefined);
}

/** Since 3.26, CMake logs the exit code of every check under the name of its variable. */
function loggedOutcomes(call: Call, name: string): Set<string> {
  const log = call.files.read(`${call.configuration.binaryDirectory}/CMakeFiles/CMakeConfigureLog.yaml`);
  const records = typeof log === 'string' ? log.split(`\n      variable: "${name}"\n`).slice(1) : [];
  return new Set(records.map((record) => /^ {6}exitCode: (.*)$/m.exec(record)?.[1] ?? ''));
}
