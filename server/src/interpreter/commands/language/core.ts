import type { CommandTable } from '../../machine/call.ts';
import type { RunningCall } from '../running-call.ts';
import { cmakeLanguage } from './cmake-language.ts';
import { CMAKE_DIAGNOSTIC } from './diagnostics.ts';
import { flowCommands } from './flow.ts';
import { inclusionCommands } from './inclusion.ts';
import { messageCommands } from './message.ts';
import { parseArguments } from './parse-arguments.ts';
import { policyCommands } from './policy.ts';
import { subdirectoryCommands } from './subdirectories.ts';
import { variableCommands } from './variables.ts';

/** The commands that work on scopes and control flow, and so use more of the machine than `Call` shows. */
export const CORE_COMMANDS: CommandTable<RunningCall> = {
  ...variableCommands(),
  ...flowCommands(),
  ...inclusionCommands(),
  ...subdirectoryCommands(),
  ...messageCommands(),
  ...policyCommands(),
  cmake_diagnostic: CMAKE_DIAGNOSTIC,
  cmake_language: cmakeLanguage(),
  cmake_parse_arguments: parseArguments(),
};
