import { isOn } from '../../../values/truth.ts';
import { type Text, type Value, concat, firstUnknown, knownPieces, unknown } from '../../../values/value.ts';
import { invoke } from '../../control/invoke.ts';
import { enterFile, runIncluded } from '../../files/list-files.ts';
import { MAX_CALL_DEPTH } from '../../machine/budget.ts';
import type { Subcommands } from '../../machine/call.ts';
import { EVALUATED } from '../../state/state.ts';
import { doubtArguments } from '../../unseen/unseen.ts';
import { setProvider } from '../find/provider.ts';
import { rejectArgument } from '../checks.ts';
import type { RunningCall } from '../running-call.ts';
import { callCandidates } from './candidates.ts';
import { defer } from './defer.ts';

export function cmakeLanguage(): Subcommands<RunningCall> {
  return {
    subcommands: {
      CALL: {
        arity: [2],
        run: callByName,
        approximate: (call) => callCandidates(call, () => runUnknown(call, call.texts.slice(2))),
      },
      EVAL: {
        arity: [2],
        run: evaluate,
        approximate: (call) => runUnknown(call, call.texts.slice(2).flatMap(wordsIn)),
      },
      DEFER: { arity: [2], since: '3.19', run: defer, approximate: (call) => runUnknown(call, call.texts.slice(1)) },
      EXIT: { arity: [2, 2], since: '3.29', run: exit },
      GET_MESSAGE_LOG_LEVEL: { arity: [2, 2], since: '3.25', outputs: [1], shape: 'word' },
      GET_EXPERIMENTAL_FEATURE_ENABLED: { arity: [3, 3], outputs: [2], shape: 'word' },
      SET_DEPENDENCY_PROVIDER: {
        arity: [2],
        since: '3.24',
        run: setProvider,
        approximate: (call) => call.unseen('a dependency provider', []),
      },
      PRINT_PROPERTIES: { arity: [3], since: '4.5' },
      PRINT_TARGETS: { since: '4.5' },
      PRINT_VARIABLES: { since: '4.5', run: printVariables },
      TRACE: { arity: [2, 3], since: '4.2', run: trace, approximate: (call) => call.setState(TRACES, call.unknown()) },
    },
  };
}

function callByName(call: RunningCall): void {
  if (call.args.isCertain && call.placeOf(1) !== undefined && call.placeOf(1) === call.placeOf(2)) {
    call.fail('The arguments of the command to call cannot come from the same list as its name.', 1);
  }
  call.flow = invoke(call.m, call.step, call.word(1).toLowerCase(), call.args.dropping(2));
}

function evaluate(call: RunningCall): void {
  const { m, step } = call;
  if (call.word(1) !== 'CODE') call.fail('cmake_language(EVAL) needs CODE as its next argument.', 1);
  const { path } = step.command.source;
  if (m.frame.depth >= MAX_CALL_DEPTH || m.budget.isExhausted) {
    m.limit(step, 'This nests too deeply or takes too many steps, so the code is not evaluated.');
    return runUnknown(call, []);
  }
  const code = call.words(2).join(' ');
  call.spend(code.length);
  const generated = m.state.parseGenerated(path + EVALUATED, code);
  const [error] = generated.errors;
  if (error) call.fail(`The code to evaluate has a syntax error: ${error.message}`);
  const shownAs = concat([`${path}:`, unknown('line number', 'word'), EVALUATED]);
  const frame = enterFile(call, 'eval', path);
  call.flow = m.budget.asActivity(() => runIncluded(m, frame, { path, generated }, 'shared', shownAs));
}

/** Printing a variable by name is a use of its value. */
function printVariables(call: RunningCall): void {
  if (call.texts[1] === 'NAMED') for (let index = 2; index < call.texts.length; index++) call.get(index);
}

/** How many TRACE ON have not been matched by a TRACE OFF yet. */
const TRACES = 'open-traces';

function trace(call: RunningCall): void {
  const isStart = isOn(call.word(1));
  if (call.has(2) && !isStart) call.fail('cmake_language(TRACE OFF) takes no further arguments.', 2);
  if (call.has(2) && call.word(2) !== 'EXPAND') rejectArgument(call, 2);
  const open = Number(call.known(call.state(TRACES))) + (isStart ? 1 : -1);
  if (open < 0) call.fail('cmake_language(TRACE OFF) has no TRACE ON before it.');
  call.setState(TRACES, String(open));
}

function exit(call: RunningCall): void {
  if (call.configuration.mode === 'project') call.fail('cmake_language(EXIT) works only in a script.');
  call.flow = call.m.facts.trail.length > 0 || call.m.frame.parent ? 'ended' : 'return';
}

function runUnknown(call: RunningCall, texts: readonly Text[]): void {
  const origin = `cmake_language() with ${firstUnknown(call.list(0))?.origin ?? 'unknown arguments'}`;
  call.unseen(origin, [], 'command');
  doubtArguments(call.m, call.step, texts, origin);
}

function wordsIn(code: Value): string[] {
  return knownPieces(code).flatMap((piece) => piece.match(/[\w-]+/g) ?? []);
}
