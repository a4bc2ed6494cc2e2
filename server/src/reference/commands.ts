import index from './index.json';

/** Every command in CMake's manual, in lower case. */
export function cmakeCommandNames(): string[] {
  return Object.keys(index.commands);
}

/** Takes a name in lower case. */
export function isCMakeCommand(name: string): boolean {
  return Object.hasOwn(index.commands, name);
}
