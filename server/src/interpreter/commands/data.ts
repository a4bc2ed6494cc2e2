import type { CommandTable } from '../call.ts';

export const DATA_COMMANDS: CommandTable = {};
