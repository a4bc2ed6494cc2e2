/** The summary of each check, by the name of its command. All but check_type_size() answer yes or no. */
import { type Condition, atomDependingOn, freshAtom } from '../../../values/condition.ts';
import { isTruthy } from '../../../values/truth.ts';
import { asText, choice, isDefined, maybeUnset, unknown } from '../../../values/value.ts';
import { merged } from '../../state/bindings.ts';
import { peekNormal } from '../../variables/reads.ts';
import type { RunningCall } from '../running-call.ts';
import { type Summary, cacheResult, isEnabled, nameAt, originOfCheck } from './check.ts';
import { typeSize } from './type-size.ts';

interface YesOrNo {
  /** The index of the argument that names the result. All later ones are options. */
  readonly result: number;
  /** The index of the argument that says what is looked for. Without one, the result's name stands in. */
  readonly subject?: number;
  /** The languages of which one must be enabled, or the index of the argument that names the language. */
  readonly language: readonly string[] | number;
  /** Matches the options that are understood, joined by semicolons. Its first group may name another language. */
  readonly options?: RegExp;
  /** The result of a check that fails, if that is not the empty text. */
  readonly failure?: string;
  /** Writes what else the check leaves behind. */
  readonly effects?: (call: RunningCall, details: Details) => void;
}

interface Details {
  readonly name: string | undefined;
  readonly language: string;
  readonly origin: string;
  readonly module: string;
}

const C_OR_CXX = ['C', 'CXX'];
const LANGUAGE_OPTION = /^(?:LANGUAGE;(C|CXX))?$/;
const SOURCE_OPTIONS = /^(?:(?:FAIL_REGEX|SRC_EXT)(?:;|$)(?![^]*OUTPUT_VARIABLE)[^]*)?$/;

const YES_OR_NO: readonly (readonly [string, YesOrNo])[] = [
  ['check_include_file', { subject: 0, result: 1, language: ['C'] }],
  ['check_include_file_cxx', { subject: 0, result: 1, language: ['CXX'] }],
  ['check_include_files', { subject: 0, result: 1, language: C_OR_CXX, options: LANGUAGE_OPTION }],
  ['check_function_exists', { subject: 0, result: 1, language: C_OR_CXX }],
  ['check_fortran_function_exists', { subject: 0, result: 1, language: ['Fortran'] }],
  ['check_variable_exists', { subject: 0, result: 1, language: ['C'] }],
  ['check_symbol_exists', { subject: 0, result: 2, language: C_OR_CXX, effects: copyFlagsFromCache }],
  ['check_cxx_symbol_exists', { subject: 0, result: 2, language: ['CXX'] }],
  ['check_library_exists', { subject: 1, result: 3, language: C_OR_CXX }],
  ['check_struct_has_member', { subject: 1, result: 3, language: ['C'], options: LANGUAGE_OPTION }],
  ['check_prototype_definition', { subject: 0, result: 4, language: ['C'], failure: '0' }],
  ['check_compiler_flag', { subject: 1, result: 2, language: 0 }],
  ['check_linker_flag', { subject: 1, result: 2, language: 0 }],
  ['check_source_compiles', { result: 2, language: 0, options: SOURCE_OPTIONS }],
  ['check_source_runs', { result: 2, language: 0, options: SOURCE_OPTIONS, effects: recordRun }],
  ...['C', 'CXX', 'Fortran', 'OBJC', 'OBJCXX'].flatMap((name): [string, YesOrNo][] => {
    const [prefix, language] = [`check_${name.toLowerCase()}`, [name]];
    return [
      [`${prefix}_compiler_flag`, { subject: 0, result: 1, language }],
      [`${prefix}_source_compiles`, { result: 1, language, options: SOURCE_OPTIONS }],
      [`${prefix}_source_runs`, { result: 1, language, options: SOURCE_OPTIONS, effects: recordRun }],
    ];
  }),
];

export const SUMMARIES: ReadonlyMap<string, Summary> = new Map([
  ['check_type_size', typeSize],
  ...YES_OR_NO.map(([name, check]) => [name, yesOrNo(check)] as const),
]);

function yesOrNo({
  result,
  subject = result,
  language: wanted,
  options = /^$/,
  failure = '',
  effects,
}: YesOrNo): Summary {
  return (call, module) => {
    const name = nameAt(call, result);
    // An option that is not known, such as a pattern for FAIL_REGEX, is taken for a value.
    const given = options.exec(
      call.texts
        .slice(result + 1)
        .map((text) => (typeof text === 'string' ? text : '?'))
        .join(';'),
    );
    if (!given) return undefined;
    const languages = typeof wanted === 'number' ? [call.word(wanted)] : given[1] ? [given[1]] : wanted;
    const language = languages.find((candidate) => isEnabled(call, candidate));
    if (language === undefined) return undefined;
    const perform = (): void => {
      const origin = originOfCheck(call, subject, result);
      cacheResult(call, result, choice(successOf(call, origin), '1', failure));
      effects?.(call, { name, language, origin, module });
    };
    return { result, guard: name, perform };
  };
}

/** A module may succeed although one of its checks fails, so there the outcome is only said to depend on its call. */
function successOf({ m }: RunningCall, origin: string): Condition {
  return m.frame.own ? freshAtom(`‹${origin}› succeeds`) : atomDependingOn(origin);
}

/** A check that runs its program also caches whether that compiled, and its exit code. */
function recordRun(call: RunningCall, { name, origin }: Details): void {
  if (name === undefined) return;
  const compiled = atomDependingOn(origin);
  cacheResult(call, `${name}_COMPILED`, choice(compiled, 'TRUE', 'FALSE'));
  call.setCached(`${name}_EXITCODE`, maybeUnset(unknown(origin, 'word')), 'INTERNAL', call.unknown());
  // A program for another system cannot be run, and the result may then be a text that says so.
  if (isTruthy(call.peek('CMAKE_CROSSCOMPILING')) !== false) cacheResult(call, name, unknown(origin, 'scalar'));
}

/**
 * check_symbol_exists() saves and restores the compiler's flags, which leaves them in normal variables that hide any
 * later change to their cache entries. Old modules do not touch the flags, and newer ones include the configuration's.
 */
function copyFlagsFromCache(call: RunningCall, { language, module }: Details): void {
  const { m } = call;
  if (!module.includes('_FILTER_FLAGS')) return;
  const chosen = asText(call.peek('CMAKE_TRY_COMPILE_CONFIGURATION'));
  const configuration = (typeof chosen === 'string' && chosen.toUpperCase()) || 'DEBUG';
  const flags = `CMAKE_${language}_FLAGS`;
  for (const name of module.includes('_FLAGS_${') ? [flags, `${flags}_${configuration}`] : [flags]) {
    if (isDefined(peekNormal(m, name)) === true) continue;
    const variable = m.variables.list(m.variables.get(name));
    const { value, binding } = m.variables.resolve(variable, m.store.read(variable), m.facts);
    // The copy keeps the binding, so that the value still leads to where it was really set.
    m.store.write(variable, merged(asText(value), true, binding, undefined));
  }
}
