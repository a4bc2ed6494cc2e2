/** Runs a program (see `analyse`) through real CMake and through us, and compares the arguments of each message(). */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { certainlyRuns } from '../../server/src/analysis/analysis.ts';
import { toByteString } from '../../server/src/values/bytes.ts';
import { renderInline, toJson } from '../../server/src/values/render.ts';
import { SCRIPT, analyse, messagesOf } from './analyse.mjs';
import { CMAKE } from './cmake.mjs';
import { scratch } from './scratch.mjs';

/** We know the arguments of every message() exactly, and reach the messages in the order that CMake does. */
export function agrees(program, changes) {
  const { analysis, root } = analyse(program, changes);
  const real = runCMake(program, root, Object.fromEntries(changes?.environment ?? []));
  assert.equal(real.error, undefined);
  assert.deepEqual(errorsOf(analysis), []);
  const ours = messagesOf(analysis).map((step) => `${placeOf(step, root)}: ${step.values.map(printable).join(' | ')}`);
  assert.ok(real.messages.length > 0, 'the program prints nothing');
  assert.deepEqual(
    ours,
    real.messages.map(({ place, args }) => `${place}: ${args.join(' | ')}`),
  );
}

/**
 * CMake finishes under each of these sets of environment variables, and whatever it prints is allowed by our value
 * there. An unknown value allows everything, so we must also know something about the share `known` of the values.
 */
export function allows(program, environments = [{}], { known = 0.1, changes } = {}) {
  const tally = compare(program, environments, undefined, changes);
  assert.deepEqual(tally.errors, []);
  assert.ok(tally.values > 0, 'the program prints no variable');
  assert.ok(tally.known >= known * tally.values, `we know something of only ${tally.known} of ${tally.values} values`);
}

/** For a program whose results cannot be known without running it: we must only not claim a wrong or stale value. */
export function claimsNothingWrong(program, environments) {
  allows(program, environments, { known: 0 });
}

/**
 * Fails if CMake prints something that our value rules out, and otherwise counts how much was really compared: the
 * `errors` of the runs that failed or took longer than `timeout`, the `values` that the other runs printed, how many
 * of those are `known` at least in part, and how many are `bounded`, which is to have no unknown part.
 */
export function compare(program, environments = [{}], timeout = undefined, changes = undefined) {
  const { analysis, root } = analyse(program, changes);
  const steps = messagesOf(analysis);
  const runs = environments.map((environment) => ({ environment, ...runCMake(program, root, environment, timeout) }));
  const finished = runs.filter(({ error }) => error === undefined);
  if (finished.length > 0) assert.deepEqual(errorsOf(analysis), []);
  const compared = finished.flatMap(({ environment, messages }) =>
    messages.flatMap(({ place, args }) => {
      const candidates = steps.filter((step) => placeOf(step, root) === place);
      const fitting = candidates.find(
        ({ values }) =>
          values.length === args.length && values.every((value, index) => covers(toJson(value), args[index])),
      );
      if (!fitting) {
        const claims = candidates.map(({ values }) => values.map(renderInline).join(' | ')).join('\n');
        assert.fail(`${place} with ${JSON.stringify(environment)} prints ${args.join(' | ')}, but we say:\n${claims}`);
      }
      // Plain words, such as STATUS, are known without any analysis.
      return fitting.values.filter((_, index) => fitting.command.args[index].text.includes('$')).map(toJson);
    }),
  );
  return {
    runs: runs.length,
    errors: runs.flatMap(({ error }) => error ?? []),
    values: compared.length,
    known: compared.filter((value) => !covers(value, '\0')).length,
    bounded: compared.filter((value) => !JSON.stringify(value).includes('{"unknown":')).length,
  };
}

/** We show exactly this for each message(), and it allows what CMake prints in each of these environments. */
export function showsIn(environments, program, expected) {
  assert.deepEqual(analyse(program).shown.flat(), expected);
  const { runs, errors } = compare(program, environments);
  assert.ok(errors.length < runs, errors[0]);
}

/** CMake stops with an error, and we report one. */
export function rejects(program) {
  const { analysis, root } = analyse(program);
  assert.match(runCMake(program, root).error ?? '', /CMake Error/, 'CMake accepts the program');
  assert.notDeepEqual(errorsOf(analysis), [], 'we report no error');
}

/** Whether a value, as `cmake-lens values` gives it, can be this text. */
export function covers(value, text) {
  const ends = (part, starts) => {
    if (part === null || starts.length === 0) return starts;
    if (typeof part === 'string')
      return starts.filter((at) => text.startsWith(printable(part), at)).map((at) => at + printable(part).length);
    if (part.concat) return part.concat.reduce((reached, next) => ends(next, reached), starts);
    if (part.oneOf) return [...new Set(part.oneOf.flatMap((option) => ends(option, starts)))];
    return Array.from({ length: text.length + 1 }, (_, at) => at).slice(Math.min(...starts));
  };
  return ends(value, [0]).includes(text.length);
}

const ERRORS = ['invalid-arguments', 'unknown-command', 'missing-file', 'fatal-message', 'old-cmake'];

function errorsOf(analysis) {
  return analysis
    .all('problem')
    .filter(({ code, step }) => ERRORS.includes(code) && certainlyRuns(step))
    .map(({ step, message }) => `${placeOf(step, '')}: ${message}`);
}

/** As the trace shows it, where a byte that is no UTF-8 becomes U+FFFD. */
function printable(value) {
  return Buffer.from(toByteString(renderInline(value)), 'latin1').toString('utf8');
}

function placeOf({ command }, root) {
  return `${folded(command.source.path).slice(root.length + 1)}:${command.source.positionAt(command.start).line + 1}`;
}

/** The trace spells a file as the program does. */
function folded(path) {
  return process.platform === 'win32' ? path.toLowerCase() : path;
}

function runCMake(program, root, environment, timeout) {
  const trace = `${scratch()}/trace`;
  const what =
    typeof program === 'string' ? ['-P', `${root}/${SCRIPT}`] : ['--fresh', '-S', root, '-B', `${root}/build`];
  const flags = ['--trace-expand', '--trace-format=json-v1', `--trace-redirect=${trace}`];
  const run = spawnSync(CMAKE, [...flags, ...what], {
    cwd: root,
    env: { ...process.env, ...environment },
    maxBuffer: 2 ** 28,
    timeout,
  });
  if (run.error && !['ETIMEDOUT', 'ENOBUFS'].includes(run.error.code)) throw run.error;
  if (run.error) return { messages: [], error: run.error.message };
  const messages = fs
    .readFileSync(trace, 'utf8')
    .split('\n')
    .filter((line) => /"cmd":"message"/i.test(line))
    .map((line) => JSON.parse(line))
    .filter(({ file }) => folded(file).startsWith(folded(`${root}/`)) && !file.endsWith(':EVAL'))
    .map(({ file, line, args }) => ({ place: `${folded(file).slice(root.length + 1)}:${line}`, args }));
  return { messages, error: run.status === 0 ? undefined : String(run.stderr) };
}
