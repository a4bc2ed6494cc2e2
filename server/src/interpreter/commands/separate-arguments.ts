import { splitUnixCommand, splitWindowsCommand } from '../../text/command-line.ts';
import { replacing, rewrite } from '../../text/rewriting.ts';
import { asText, choice, isDefined } from '../../values/value.ts';
import type { Call, Handler } from '../machine/call.ts';
import { Keywords } from '../machine/arguments/keywords.ts';
import { isProgram } from './path/locations.ts';

export const SEPARATE_ARGUMENTS: Handler = {
  arity: [1],
  outputs: [0],
  run: (call) => (call.has(1) ? splitCommand(call) : splitAtSpaces(call)),
};

const MODES = ['UNIX_COMMAND', 'WINDOWS_COMMAND', 'NATIVE_COMMAND'] as const;

function splitAtSpaces(call: Call): void {
  const value = call.getForUpdate(0);
  if (value !== null) call.set(0, choice(isDefined(value), rewrite(asText(value), replacing(' ', ';')), null));
}

function splitCommand(call: Call): void {
  const keywords = new Keywords(call, 1, {
    UNIX_COMMAND: 'flag',
    WINDOWS_COMMAND: 'flag',
    NATIVE_COMMAND: 'flag',
    PROGRAM: 'flag',
    SEPARATE_ARGS: 'flag',
  });
  const commands = keywords.loose.flatMap((index) => call.words(index, index + 1));
  const [mode, ...others] = MODES.filter((keyword) => keywords.has(keyword));
  if (!mode || others.length > 0) call.fail(`separate_arguments() needs exactly one of ${MODES.join(', ')}.`);
  if (keywords.has('SEPARATE_ARGS') && !keywords.has('PROGRAM'))
    call.fail('SEPARATE_ARGS can only be used with PROGRAM.');
  if (commands.length > 1) call.fail('The command line must be one argument: put it in quotes.', keywords.loose[1]);
  const [command = ''] = commands;
  if (command === '') return call.set(0, '');
  call.spend(command.length >> 5);
  if (keywords.has('PROGRAM') && !keywords.has('SEPARATE_ARGS')) {
    return call.set(0, isProgram(call, command) ? `${command};` : call.unknown());
  }
  const windows =
    mode === 'WINDOWS_COMMAND' || (mode === 'NATIVE_COMMAND' && call.configuration.platform === 'Windows');
  const words = windows ? splitWindowsCommand(command) : splitUnixCommand(command);
  if (keywords.has('PROGRAM') && !isProgram(call, words[0] ?? '')) call.undecidable();
  call.set(0, words.map((word) => word.replaceAll(';', '\\;')).join(';'));
}
