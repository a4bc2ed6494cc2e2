/** What CMake's modules have recorded about the compiler. */
import { areEqual } from '../../text/questions.ts';
import { type Condition, or } from '../../values/condition.ts';
import { type Text, asText } from '../../values/value.ts';
import type { Context } from '../expressions/invocation.ts';

/** The variable `CMAKE_<LANG>_<name>`, for the language that is being compiled. */
export function compilerVariable({ system, directory, language }: Context, name: string): Text {
  return asText(system.variable(directory, `CMAKE_${language}_${name}`));
}

export function targetsMsvcAbi(context: Context): Condition {
  if (context.system.variable(context.directory, 'CMAKE_SYSTEM_NAME') === 'Linux') return false;
  const [id, simulated] = ['COMPILER_ID', 'SIMULATE_ID'].map((name) => compilerVariable(context, name));
  return or(areEqual(id, 'MSVC'), areEqual(simulated, 'MSVC'));
}
