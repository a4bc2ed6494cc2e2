import { analysisLimit } from './analysis-limit.ts';
import { buildTypeInMultiConfig } from './build-type-in-multi-config.ts';
import { cacheSetIgnored } from './cache-set-ignored.ts';
import { checkResultReused } from './check-result-reused.ts';
import { constantCondition } from './constant-condition.ts';
import { envInCondition } from './env-in-condition.ts';
import { fatalMessage } from './fatal-message.ts';
import { firstConfigureDiffers } from './first-configure-differs.ts';
import { invalidArguments } from './invalid-arguments.ts';
import { invalidCacheValue } from './invalid-cache-value.ts';
import { listInFlags } from './list-in-flags.ts';
import { invalidGeneratorExpression } from './invalid-generator-expression.ts';
import { listSplitsArgument } from './list-splits-argument.ts';
import { lostWrite } from './lost-write.ts';
import { macroArgumentAsVariable } from './macro-argument-as-variable.ts';
import { missingDependency } from './missing-dependency.ts';
import { missingDereference } from './missing-dereference.ts';
import { missingFile } from './missing-file.ts';
import { missingSource } from './missing-source.ts';
import { missingTarget } from './missing-target.ts';
import { misspeltKeyword } from './misspelt-keyword.ts';
import { misspeltName } from './misspelt-name.ts';
import { noParentScope } from './no-parent-scope.ts';
import { operandMayVanish } from './operand-may-vanish.ts';
import { optionMisuse } from './option-misuse.ts';
import { outOfScopeRead } from './out-of-scope-read.ts';
import { overwrittenBeforeRead } from './overwritten-before-read.ts';
import { parentScopeStaleRead } from './parent-scope-stale-read.ts';
import { readBeforeSet } from './read-before-set.ts';
import { readonlyKeyword } from './readonly-keyword.ts';
import { readonlyOverwrite } from './readonly-overwrite.ts';
import { relativePathInCondition } from './relative-path-in-condition.ts';
import type { Rule } from './rule.ts';
import { setTooLate } from './set-too-late.ts';
import { sourceDirInSubproject } from './source-dir-in-subproject.ts';
import { syntaxError } from './syntax-error.ts';
import { undefinedVariable } from './undefined-variable.ts';
import { unknownCommand } from './unknown-command.ts';
import { unusedDefine } from './unused-define.ts';
import { userValueOverwritten } from './user-value-overwritten.ts';

/** Every rule, in the order of docs/rules.md. */
export const RULES: readonly Rule[] = [
  syntaxError,
  readonlyOverwrite,
  readonlyKeyword,
  overwrittenBeforeRead,
  userValueOverwritten,
  cacheSetIgnored,
  firstConfigureDiffers,
  parentScopeStaleRead,
  noParentScope,
  lostWrite,
  outOfScopeRead,
  readBeforeSet,
  setTooLate,
  undefinedVariable,
  misspeltName,
  misspeltKeyword,
  macroArgumentAsVariable,
  constantCondition,
  operandMayVanish,
  buildTypeInMultiConfig,
  envInCondition,
  relativePathInCondition,
  missingDereference,
  sourceDirInSubproject,
  listSplitsArgument,
  listInFlags,
  checkResultReused,
  optionMisuse,
  invalidCacheValue,
  unusedDefine,
  invalidArguments,
  unknownCommand,
  missingFile,
  missingSource,
  missingTarget,
  invalidGeneratorExpression,
  missingDependency,
  fatalMessage,
  analysisLimit,
];
