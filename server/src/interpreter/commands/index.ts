import { BuiltIns } from '../machine/built-ins.ts';
import { BUILD_COMMANDS } from './build.ts';
import { DATA_COMMANDS } from './data.ts';
import { CORE_COMMANDS } from './language/core.ts';
import { projectCommands } from './project/project.ts';
import { RULE_COMMANDS } from './targets/custom-rules.ts';

export const BUILT_INS = new BuiltIns({
  ...DATA_COMMANDS,
  ...BUILD_COMMANDS,
  ...RULE_COMMANDS,
  ...CORE_COMMANDS,
  ...projectCommands(),
});
