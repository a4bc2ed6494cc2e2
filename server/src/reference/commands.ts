import { BUNDLED_MANUAL, moduleCommands } from './manual.ts';

/** Every built-in command, in lower case. */
export function cmakeCommandNames(): string[] {
  return BUNDLED_MANUAL.names('command').spellings([]);
}

/** Whether the name, in lower case, is that of a built-in command. */
export function isCMakeCommand(name: string): boolean {
  return BUNDLED_MANUAL.names('command').find(name) !== undefined;
}

/** The module of CMake's that defines a command: CheckIncludeFile for `check_include_file`. */
export function moduleOfCommand(name: string): string | undefined {
  return moduleCommands().get(name)?.module;
}
