/** The generator expressions that ask about the configuration, the platform, the compiler and the linker. */
import { TO_UPPER } from '../../interpreter/commands/string/conversions.ts';
import { upperCase } from '../../text/ascii.ts';
import { areEqual } from '../../text/questions.ts';
import { rewrite } from '../../text/rewriting.ts';
import { compareVersions } from '../../text/versions.ts';
import { type Condition, and, junction, or } from '../../values/condition.ts';
import { joinWords, plainWord } from '../../values/lists.ts';
import { splitWords } from '../../values/split.ts';
import { type Text, choice, concat } from '../../values/value.ts';
import { importedConfiguration } from '../imported.ts';
import { type Invocation, type Operator, type OperatorTable, asDigit, onWords } from './invocation.ts';

const LANGUAGES = ['C', 'CXX', 'CUDA', 'OBJC', 'OBJCXX', 'Fortran', 'HIP', 'ISPC', 'SYCL'];

export const TOOLCHAIN_OPERATORS: OperatorTable = {
  CONFIGURATION: { arity: [0, 0], evaluate: (call) => call.context.system.configuration },
  CONFIG: {
    arity: [0, Infinity],
    evaluate: (call) => (call.count === 0 ? call.context.system.configuration : asDigit(isConfiguration(call))),
  },
  PLATFORM_ID: query((call) => call.variable('CMAKE_SYSTEM_NAME')),
  ...Object.fromEntries(LANGUAGES.flatMap(compilerQueries)),

  COMPILE_LANGUAGE: query(compileLanguage),
  COMPILE_LANG_AND_ID: languageAndId(compileLanguage),
  LINK_LANGUAGE: query(linkLanguage),
  LINK_LANG_AND_ID: languageAndId(linkLanguage),
  COMPILE_FEATURES: onWords([1, Infinity], (features, call) =>
    features.every((feature) => call.context.system.hasCompileFeature(call, feature)),
  ),

  LINK_ONLY: { arity: [1, 1], evaluate: (call) => (call.context.linkUse === 'compile' ? '' : call.text(0)) },
  COMPILE_ONLY: {
    arity: [1, 1],
    since: '3.27',
    evaluate: (call) => (call.context.linkUse === 'link' ? '' : call.text(0)),
  },
  LINK_LIBRARY: linkFeature(),
  LINK_GROUP: linkFeature(),
  HOST_LINK: { arity: [0, Infinity], evaluate: (call) => joinWords(call.texts().map(plainWord)) },
  DEVICE_LINK: { arity: [0, Infinity], evaluate: () => '' },
};

/** Without parameters it gives a value. With them it tells whether the value is one of them. */
function query(valueOf: (call: Invocation) => Text, since?: string): Operator {
  return {
    arity: [0, Infinity],
    since,
    evaluate: (call) => (call.count === 0 ? valueOf(call) : asDigit(isAmong(valueOf(call), call.texts()))),
  };
}

function isAmong(value: Text, candidates: readonly Text[]): Condition {
  const matches = candidates.map((candidate) => areEqual(value, candidate));
  return junction('or', matches);
}

function compilerQueries(language: string): [string, Operator][] {
  const queryOf = (name: string, since?: string): [string, Operator] => [
    `${language}_COMPILER_${name}`,
    query((call) => call.variable(`CMAKE_${call.name}`), since),
  ];
  const version: Operator = {
    arity: [0, 1],
    evaluate(call) {
      const actual = call.variable(`CMAKE_${call.name}`);
      if (call.count === 0) return actual;
      return asDigit(
        call.known(actual) === '' ? call.word(0) === '' : compareVersions(call.known(actual), call.word(0)) === 0,
      );
    },
  };
  return [
    queryOf('ID'),
    queryOf('FRONTEND_VARIANT', '3.30'),
    queryOf('LINKER_ID', '4.2'),
    queryOf('LINKER_FRONTEND_VARIANT', '4.2'),
    [`${language}_COMPILER_VERSION`, version],
  ];
}

function compileLanguage(call: Invocation): Text {
  return call.context.language ?? call.undecidable('the language of the source file');
}

function linkLanguage(call: Invocation): Text {
  return call.context.system.linkerLanguage(call.head);
}

function languageAndId(languageOf: (call: Invocation) => Text): Operator {
  return {
    arity: [2, Infinity],
    evaluate(call) {
      const language = call.word(0);
      const isUsed = areEqual(languageOf(call), language);
      return asDigit(isUsed && and(isUsed, isAmong(call.variable(`CMAKE_${language}_COMPILER_ID`), call.texts(1))));
    },
  };
}

/** In a property of an imported target, the configuration that is picked from that target counts too. */
function isConfiguration(call: Invocation): Condition {
  const { system, current, head } = call.context;
  const [first] = call.texts();
  if (typeof first === 'string' && /\W/.test(first)) call.fail(`"${first}" is not the name of a configuration.`);
  const names = call.texts().map((name) => rewrite(name, TO_UPPER));
  const matches = isAmong(rewrite(system.configuration, TO_UPPER), names);
  if (matches === true || current?.kind !== 'imported') return matches;
  const picked = importedConfiguration(call, system, current);
  if (!picked) return matches;
  const map = call.known(
    system.property(current, `MAP_IMPORTED_CONFIG_${upperCase(call.known(system.configuration))}`),
  );
  const usesMap = map !== null && !call.decide(system.build.policy(head ?? current, 199));
  const candidates = usesMap ? splitWords(upperCase(map)) : splitWords(picked.name);
  return candidates.reduce((found: Condition, name) => or(found, isAmong(name, names)), matches);
}

/** The libraries stand between two markers, which name the feature that they are linked with. */
function linkFeature(): Operator {
  return {
    arity: [1, Infinity],
    since: '3.24',
    evaluate(call) {
      const libraries = joinWords(call.texts(1).map(plainWord));
      const marker = `${call.name}:${call.word(0)}>`;
      return choice(areEqual(libraries, ''), '', concat([`<${marker};`, libraries, `;</${marker}`]));
    },
  };
}
