import { ARTIFACT_OPERATORS } from './artifacts.ts';
import type { Operator } from './invocation.ts';
import { LIST_OPERATORS } from './lists.ts';
import { LOGIC_OPERATORS } from './logic.ts';
import { PATH_OPERATORS } from './paths.ts';
import { STRING_OPERATORS } from './strings.ts';
import { TARGET_OPERATORS } from './targets.ts';
import { TOOLCHAIN_OPERATORS } from './toolchain.ts';

let operators: ReadonlyMap<string, Operator> | undefined;

export function operatorNamed(name: string): Operator | undefined {
  return allOperators().get(name);
}

export function allOperators(): ReadonlyMap<string, Operator> {
  return (operators ??= new Map(
    Object.entries({
      ...LOGIC_OPERATORS,
      ...STRING_OPERATORS,
      ...LIST_OPERATORS,
      ...PATH_OPERATORS,
      ...TOOLCHAIN_OPERATORS,
      ...TARGET_OPERATORS,
      ...ARTIFACT_OPERATORS,
    }),
  ));
}
