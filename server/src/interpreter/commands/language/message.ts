import { alternatives } from '../../../values/narrow.ts';
import { renderInline } from '../../../values/render.ts';
import { concat } from '../../../values/value.ts';
import type { CommandTable } from '../../machine/call.ts';
import type { RunningCall } from '../running-call.ts';

export function messageCommands(): CommandTable<RunningCall> {
  return { message: { arity: [1], run: message } };
}

const COMPLAINTS = new Set<unknown>(['FATAL_ERROR', 'SEND_ERROR', 'WARNING', 'AUTHOR_WARNING', 'DEPRECATION']);
const MAX_QUOTED_LENGTH = 400;

function message(call: RunningCall): void {
  const [first = ''] = call.texts;
  const mayComplain =
    typeof first === 'string' ? COMPLAINTS.has(first) : alternatives(first)?.some((mode) => COMPLAINTS.has(mode));
  if (!mayComplain || !call.has(0) || !COMPLAINTS.has(call.word(0))) return;
  call.m.complaints++;
  const mode = call.word(0);
  if (mode !== 'FATAL_ERROR' && mode !== 'SEND_ERROR') return;
  const text = renderInline(concat(call.texts.slice(1))).trim();
  const quoted = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  if (mode === 'FATAL_ERROR') call.stop('fatal-message', `CMake stops here: ${quoted}`);
  else call.report('fatal-message', `CMake reports an error here, and generates nothing: ${quoted}`);
}
