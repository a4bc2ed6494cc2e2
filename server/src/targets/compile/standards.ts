/** The language standard that a target is compiled for, and the flag that selects it. */
import type { Target } from '../../analysis/build.ts';
import { isAtLeast } from '../../analysis/configuration.ts';
import { splitWords } from '../../values/split.ts';
import { isOn } from '../../values/truth.ts';
import { type Text, asText, firstUnknown, keyOf, list, namedUnknown } from '../../values/value.ts';
import { type Case, inEachCase } from '../cases.ts';
import { type Entry, propertyOrigin } from '../entries.ts';
import type { Context, Invocation } from '../expressions/invocation.ts';
import { effectiveEntries } from '../requirements.ts';
import { elementsIn } from '../words.ts';
import { compilerVariable } from './compiler.ts';

const C_LEVELS = ['90', '99', '11', '17', '23'];
const CXX_LEVELS = ['98', '11', '14', '17', '20', '23', '26'];

/** The standards of each language, oldest first. */
const LEVELS: Readonly<Record<string, readonly string[] | undefined>> = {
  C: C_LEVELS,
  OBJC: C_LEVELS,
  CXX: CXX_LEVELS,
  OBJCXX: CXX_LEVELS,
  HIP: CXX_LEVELS,
  CUDA: ['03', ...CXX_LEVELS.slice(1)],
};

/** A language without a standard of its own takes that of another. */
const RELATED: Readonly<Record<string, string | undefined>> = { OBJC: 'C', OBJCXX: 'CXX', CUDA: 'CXX', HIP: 'CXX' };

export function standardFlags(context: Context, target: Target): Entry[] {
  const { system, language = '' } = context;
  if (!LEVELS[language]) return [];
  const features = featuresOf(context, target, language);
  let cause: Pick<Entry, 'origin' | 'via'> = { origin: propertyOrigin(target, `${language}_STANDARD`), via: [] };
  const isCompilerKnown = !firstUnknown(compilerVariable(context, 'STANDARD_DEFAULT'));
  const flags = isCompilerKnown
    ? inEachCase((current) => {
        const { level, feature } = standardOf(current, context, target, features);
        cause = feature ?? cause;
        const variable = optionVariable(current, context, target, level);
        return variable === undefined ? '' : asText(system.variable(target.directory, variable));
      })
    : unknownFlag(context, target, features);
  if (!isCompilerKnown && system.setting(target, `${language}_STANDARD`) === null) cause = features.at(0) ?? cause;
  return elementsIn(flags).map((item) => ({ ...item, origin: cause.origin, via: cause.via }));
}

/** For $<COMPILE_FEATURES>. */
export function hasCompileFeature(current: Invocation, feature: string): boolean {
  const { context: outer, head: target } = current;
  const language =
    /^(c|cxx|cuda|hip)_/.exec(feature)?.[1].toUpperCase() ?? current.undecidable(`the feature ${feature}`);
  const context = { ...outer, language };
  if (!splitWords(current.known(compilerVariable(context, 'COMPILE_FEATURES'))).includes(feature)) return false;
  // In a list of libraries CMake raises the standard to what the feature needs.
  if (context.linkUse) return true;
  const { level } = standardOf(current, context, target, featuresOf(context, target, language));
  const used = level ?? current.known(compilerVariable(context, 'STANDARD_DEFAULT'));
  return levelOfFeature(current, context, feature) <= LEVELS[language]!.indexOf(used);
}

/** Without a compiler the flag is not known, but it is the same flag as long as the target asks for the same. */
function unknownFlag({ system, language }: Context, target: Target, features: readonly Entry[]): Text {
  const [standard, ...others] = ['STANDARD', 'EXTENSIONS', 'STANDARD_REQUIRED'].map((name) =>
    system.setting(target, `${language}_${name}`),
  );
  if (standard === null && others[0] === null && features.length === 0) return '';
  const names = features.flatMap(({ text }) => (typeof text === 'string' ? [text] : []));
  const wishes = [
    ...new Set([...(typeof standard === 'string' ? [`${language}_STANDARD ${standard}`] : []), ...names]),
  ];
  const extensions = typeof others[0] === 'string' ? [isOn(others[0]) ? 'extensions' : 'no extensions'] : [];
  const subject = [standard, ...others, list(features.toSorted((a, b) => keyOf(a.text) - keyOf(b.text)))]
    .map(keyOf)
    .join();
  return namedUnknown(
    `standard ${language} ${subject}`,
    `flag for ${[...wishes.slice(0, 3), ...extensions].join(', ') || 'the standard'}`,
    'scalar',
  );
}

function featuresOf(context: Context, target: Target, language: string): Entry[] {
  const prefix = `${language.toLowerCase()}_`;
  const features = context.system.about(target, 'features', () =>
    effectiveEntries({ ...context, language: undefined }, target, 'COMPILE_FEATURES'),
  );
  const seen = new Set<Text>();
  return features.filter(({ text, when }) => {
    if (seen.has(text) || (typeof text === 'string' && !text.startsWith(prefix))) return false;
    if (when === true) seen.add(text);
    return true;
  });
}

/** The standard that the target asks for, raised to what its compile features need, and the feature that raised it. */
function standardOf(
  current: Case,
  context: Context,
  target: Target,
  features: readonly Entry[],
): { level: string | null; feature?: Entry } {
  const { language = '' } = context;
  const levels = LEVELS[language]!;
  let level = current.known(context.system.setting(target, `${language}_STANDARD`));
  let feature: Entry | undefined;
  for (const entry of features) {
    const used = level ?? current.known(compilerVariable(context, 'STANDARD_DEFAULT'));
    const needed = levelOfFeature(current, context, current.known(entry.text));
    if (needed > levels.indexOf(used) && current.decide(entry.when)) [level, feature] = [levels[needed], entry];
  }
  const related = RELATED[language];
  if (level !== null || !related) return { level, feature };
  return standardOf(current, { ...context, language: related }, target, featuresOf(context, target, related));
}

/** An index into the language's levels, or -1 if every standard has the feature. */
function levelOfFeature(current: Case, { system, directory, language = '' }: Context, feature: string): number {
  return LEVELS[language]!.findLastIndex((level) =>
    splitWords(current.known(system.variable(directory, `CMAKE_${language}${level}_COMPILE_FEATURES`)) ?? '').includes(
      feature,
    ),
  );
}

/** The variable that holds the flag. Undefined if the compiler's default will do. */
function optionVariable(current: Case, context: Context, target: Target, level: string | null): string | undefined {
  const { system, directory, language = '' } = context;
  const levels = LEVELS[language]!;
  const standardDefault = current.known(compilerVariable(context, 'STANDARD_DEFAULT'));
  if (standardDefault === '') return undefined;
  const setting = (name: string): string | null =>
    current.known(
      system.setting(target, `${language}_${name}`) ?? system.setting(target, `${RELATED[language]}_${name}`),
    );
  const omitsDefaults =
    isAtLeast(system.build.configuration, '3.22') && current.decide(system.build.policy(directory, 128));
  const extendsByDefault = isOn(current.known(compilerVariable(context, 'EXTENSIONS_DEFAULT')));
  const extensions = setting('EXTENSIONS');
  const extended = extensions === null ? !omitsDefaults || extendsByDefault : isOn(extensions);
  const variableFor = (standard: string): string =>
    `CMAKE_${language}${standard}_${extended ? 'EXTENSION' : 'STANDARD'}_COMPILE_OPTION`;
  const isDefaultDialect = omitsDefaults && extended === extendsByDefault;
  if (level === null) {
    if (omitsDefaults) return isDefaultDialect ? undefined : variableFor(standardDefault);
    return extended ? variableFor('') : undefined;
  }
  if (isOn(setting('STANDARD_REQUIRED') ?? '')) return variableFor(level);
  const [wanted, usual] = [level, standardDefault].map((standard) => levels.indexOf(standard));
  if (wanted < 0) current.undecidable(`flag for ${language}_STANDARD ${level}`);
  if (wanted === usual && isDefaultDialect) return undefined;
  if (wanted <= usual || (omitsDefaults && !isDefaultDialect)) return variableFor(level);
  // A standard that is not required decays to the newest one that the compiler has a flag for.
  const newer = levels.slice(usual + 1, wanted + 1).map(variableFor);
  return newer.findLast((name) => current.known(system.variable(directory, name)) !== null);
}
