/** cmake_diagnostic(). Its settings decide only which of CMake's own warnings are shown, so they are not followed. */
import { FIRST_UNFAMILIAR_VERSION } from '../../../analysis/configuration.ts';
import { type Condition, atom } from '../../../values/condition.ts';
import type { Call, Handler, Subcommands } from '../../machine/call.ts';
import { oneOf } from '../checks.ts';

const CHANGE: Handler = { arity: [3, 4], since: '4.4', run: checkChange };

export const CMAKE_DIAGNOSTIC: Subcommands = {
  subcommands: {
    SET: CHANGE,
    PROMOTE: CHANGE,
    DEMOTE: CHANGE,
    GET: { arity: [3, 3], since: '4.4', outputs: [2], shape: 'word' },
    PUSH: { arity: [1, 1], since: '4.4' },
    POP: { arity: [1, 1], since: '4.4' },
  },
};

/** As if(DIAGNOSTIC). */
export function isDiagnostic(call: Call, name: string): Condition {
  const since = CATEGORIES.get(name);
  if (since !== undefined) return call.atLeast(since);
  return name.startsWith('CMD_') && call.atLeast(FIRST_UNFAMILIAR_VERSION) && atom(`DIAGNOSTIC ${name}`, '');
}

const CATEGORIES = new Map([
  ['CMD_AUTHOR', '4.4'],
  ['CMD_DEPRECATED', '4.4'],
  ['CMD_EXPERIMENTAL', '4.4'],
  ['CMD_INSTALL_ABSOLUTE_DESTINATION', '4.4'],
  ['CMD_POLICY', '4.4'],
  ['CMD_UNINITIALIZED', '4.4'],
  ['CMD_UNUSED_CLI', '4.4'],
  ['CMD_NON_TARGET_DIRECTIVE', '4.5'],
  ['CMD_STRICT', '4.5'],
]);

function checkChange(call: Call): void {
  const category = call.word(1);
  if (isDiagnostic(call, category) === false) call.fail(`This CMake has no diagnostic category "${category}".`, 1);
  oneOf(call, 2, ['IGNORE', 'WARN', 'SEND_ERROR', 'FATAL_ERROR']);
  if (call.has(3)) oneOf(call, 3, ['RECURSE', 'NO_RECURSE']);
}
