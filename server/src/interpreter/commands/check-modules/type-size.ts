import { isTruthy } from '../../../values/truth.ts';
import { asText, choice, concat, isFilled, maybeUnset, unknown } from '../../../values/value.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import type { RunningCall } from '../running-call.ts';
import { type Check, cacheResult, isEnabled, nameAt, originOfCheck } from './check.ts';

const RESULT = 1;

/** check_type_size() caches the size, which is empty for a type that does not exist, and whether the type exists. */
export function typeSize(call: RunningCall, module: string): Check | undefined {
  const name = nameAt(call, RESULT);
  const keywords = new Keywords(call, RESULT + 1, {
    BUILTIN_TYPES_ONLY: 'flag',
    LANGUAGE: 'one',
    RESULT_VARIABLE: 'one',
  });
  const language = keywords.has('LANGUAGE') ? keywords.word('LANGUAGE') : 'C';
  const guard = keywords.has('RESULT_VARIABLE')
    ? module.includes('RESULT_VARIABLE') && keywords.word('RESULT_VARIABLE')
    : `HAVE_${name}`;
  if (!name || !guard || keywords.loose.length > 0 || (language !== 'C' && language !== 'CXX')) return undefined;
  // A size that was given with a plain -D survives the check.
  if (!isEnabled(call, language) || call.state(`cache/${name}/TYPE`) === 'UNINITIALIZED') return undefined;

  const perform = (): void => {
    if (!keywords.has('BUILTIN_TYPES_ONLY')) checkStandardHeaders(call, language);
    const origin = originOfCheck(call, 0, RESULT);
    const size = unknown(origin, 'scalar');
    cacheResult(call, keywords.index('RESULT_VARIABLE') ?? guard, choice(isFilled(size), 'TRUE', 'FALSE'));
    cacheResult(call, RESULT, size);
    setCode(call, name, origin);
  };
  return { result: RESULT, guard, perform };
}

/** The module first looks for the headers that define the usual types, under names that projects rely on. */
function checkStandardHeaders(call: RunningCall, language: 'C' | 'CXX'): void {
  const isStd = language === 'CXX' && call.word(0).startsWith('std::') && call.atLeast('3.20');
  for (const header of ['sys/types.h', ...(isStd ? ['cstdint', 'cstddef'] : ['stdint.h', 'stddef.h'])]) {
    const variable = `HAVE_${header.toUpperCase().replace(/\W/g, '_')}`;
    if (typeof call.peek(variable) === 'string') continue;
    call.invoke(language === 'C' ? 'check_include_file' : 'check_include_file_cxx', [header, variable]);
  }
}

/** Sets <name>_CODE to a line for the preprocessor. With several Apple architectures, <name>_KEYS may list them. */
function setCode(call: RunningCall, name: string, origin: string): void {
  const isUniversal = ['CMAKE_OSX_ARCHITECTURES', 'CMAKE_TRY_COMPILE_OSX_ARCHITECTURES'].some(
    (variable) => isFilled(call.peek(variable)) !== false,
  );
  const size = call.peek(name);
  const line = choice(isTruthy(size), concat([`#define ${name} `, asText(size)]), `/* #undef ${name} */`);
  call.set(`${name}_CODE`, isUniversal ? unknown(origin) : line);
  if (isUniversal) call.set(`${name}_KEYS`, maybeUnset(unknown(origin)));
  else if (call.peek(`${name}_KEYS`) !== null) call.set(`${name}_KEYS`, null);
}
