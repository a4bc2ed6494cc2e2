import { HIDDEN_PROPERTIES, type Target, asOwner } from '../../analysis/build.ts';
import { isAtLeast } from '../../analysis/configuration.ts';
import { TO_UPPER } from '../../interpreter/commands/string/conversions.ts';
import { splitUnixCommand } from '../../text/command-line.ts';
import { derived, rewrite } from '../../text/rewriting.ts';
import { and, junction, not, or } from '../../values/condition.ts';
import { optionsOf as alternativesOf } from '../../values/render.ts';
import {
  type Item,
  type Text,
  asText,
  concat,
  isDefined,
  isFilled,
  keyOf,
  list,
  namedUnknown,
  orElse,
} from '../../values/value.ts';
import type { BuildSystem } from '../build-system.ts';
import { ignoringErrors, isSwitchedOn } from '../cases.ts';
import {
  type Entry,
  certain,
  contextOf,
  mapEntries,
  onlyWhen,
  propertyEntries,
  propertyOrigin,
  variableEntries,
  withOrigin,
  withoutDuplicates,
} from '../entries.ts';
import { evaluate } from '../expressions/evaluate.ts';
import type { Context } from '../expressions/invocation.ts';
import { effectiveEntries, inheritedEntries } from '../requirements.ts';
import { elementsIn, flagsIn } from '../words.ts';
import { compilerVariable } from './compiler.ts';
import { perSourceEntries } from './per-source.ts';
import { standardFlags } from './standards.ts';

/** All flags of the compiler other than definitions and include directories, in the order of the command line. */
export function optionsOf(system: BuildSystem, target: Target, language: string): Entry[] {
  const context = contextOf(system, target, language);
  return PARTS.flatMap((part) => part(context, target));
}

type Part = (context: Context, target: Target) => readonly Entry[];

const PARTS: readonly Part[] = [
  languageFlags,
  (context, target) => (putsStandardFirst(context) ? standardFlags(context, target) : []),
  otherLanguageFlags,
  msvcAbstraction('MSVC_RUNTIME_LIBRARY'),
  msvcAbstraction('MSVC_RUNTIME_CHECKS'),
  msvcAbstraction('MSVC_DEBUG_INFORMATION_FORMAT'),
  interproceduralOptimization,
  appleFlags,
  positionIndependentCode,
  visibility,
  colourDiagnostics,
  (context, { directory }) =>
    mapEntries(propertyEntries(context, asOwner(directory), HIDDEN_PROPERTIES.flags), flagsIn),
  ({ system }, target) =>
    withOrigin(flagsIn(asText(system.setting(target, 'COMPILE_FLAGS'))), propertyOrigin(target, 'COMPILE_FLAGS')),
  (context, target) => mapEntries(withoutDuplicates(effectiveEntries(context, target, 'COMPILE_OPTIONS')), splitShell),
  (context, target) => (putsStandardFirst(context) ? [] : standardFlags(context, target)),
  switched('COMPILE_WARNING_AS_ERROR', 'WARNING_AS_ERROR'),
  switched('VS_JUST_MY_CODE_DEBUGGING', 'JMC'),
  (context, target) => perSourceEntries(context, target, 'COMPILE_FLAGS', flagsIn),
  (context, target) => perSourceEntries(context, target, 'COMPILE_OPTIONS'),
  precompiledHeaders,
];

function putsStandardFirst({ system }: Context): boolean {
  return isAtLeast(system.build.configuration, '3.26');
}

function languageFlags({ system, directory, language }: Context): Entry[] {
  const name = `CMAKE_${language}_FLAGS`;
  const forConfiguration = alternativesOf(rewrite(system.configuration, TO_UPPER)).flatMap(({ value, when }) => {
    if (!value) return [];
    if (typeof value === 'string')
      return onlyWhen(when, variableEntries(system, directory, `${name}_${value}`, flagsIn));
    return onlyWhen(when, withOrigin(certain(namedUnknown(`${name} ${keyOf(value)}`, `${name}_<CONFIG>`)), undefined));
  });
  return [...variableEntries(system, directory, name, flagsIn), ...forConfiguration];
}

/** The compiler's flags for a feature, credited to the property that asks for it. */
function feature(context: Context, target: Target, name: string, property: string): Entry[] {
  return withOrigin(elementsIn(compilerVariable(context, `COMPILE_OPTIONS_${name}`)), propertyOrigin(target, property));
}

function switched(property: string, name: string): Part {
  return (context, target) => onlyWhen(context.system.isOn(target, property), feature(context, target, name, property));
}

function msvcAbstraction(property: string): Part {
  return (context, target) => {
    const { system } = context;
    const usual = system.variable(target.directory, `CMAKE_${property}_DEFAULT`);
    const isUsed = isFilled(usual);
    if (isUsed === false) return [];
    const chosen = elementsIn(
      ignoringErrors(() => evaluate(orElse(system.setting(target, property), asText(usual)), context)),
    );
    const both = ['StackFrameErrorCheck', 'UninitializedVariable'].map((name) =>
      junction(
        'or',
        chosen.map(({ text, when }) => text === name && when),
      ),
    );
    const isCombined = and(both[0], both[1]);
    const names = [
      ...chosen.flatMap((item) => onlyWhen(item.text === 'PossibleDataLoss' || not(isCombined), [item])),
      ...onlyWhen(isCombined, certain('RTCsu')),
    ];
    const flags = mapEntries(withOrigin(names, propertyOrigin(target, property)), (name) =>
      typeof name === 'string'
        ? feature(context, target, `${property}_${name}`, property).map(({ text, when }) => ({ text, when }))
        : certain(derived(property, name)),
    );
    return onlyWhen(isUsed, flags);
  };
}

function otherLanguageFlags({ system, language = '' }: Context, target: Target): Entry[] {
  if (!/^(?:CUDA|HIP|ISPC|Fortran|Swift)$/.test(language)) return [];
  const property = `${language}_ARCHITECTURES`;
  const flags = namedUnknown(
    `${language} ${keyOf(system.setting(target, property))}`,
    `flags that CMake adds for ${language}`,
  );
  return withOrigin(certain(flags), propertyOrigin(target, property));
}

function interproceduralOptimization(context: Context, target: Target): readonly Entry[] {
  const { system, language = '' } = context;
  const general = 'INTERPROCEDURAL_OPTIMIZATION';
  const specific = `${general}_${String(rewrite(system.configuration, TO_UPPER))}`;
  const property = system.setting(target, specific) === null ? general : specific;
  const isOn = /^(?:C|CXX|CUDA|Fortran)$/.test(language) && system.isOn(target, property);
  return onlyWhen(and(isOn, system.build.policy(target, 69)), feature(context, target, 'IPO', property));
}

function appleFlags({ system, directory }: Context, target: Target): readonly Entry[] {
  const isApple = isSwitchedOn(system.variable(directory, 'APPLE'));
  if (isApple === false) return [];
  const inputs = [
    system.setting(target, 'OSX_ARCHITECTURES'),
    ...['SYSROOT', 'DEPLOYMENT_TARGET'].map((name) => system.variable(directory, `CMAKE_OSX_${name}`)),
  ];
  const flags = namedUnknown(
    `apple ${inputs.map(keyOf).join()}`,
    'flags for the architectures, the SDK and frameworks',
  );
  return onlyWhen(isApple, withOrigin(certain(flags), propertyOrigin(target, 'OSX_ARCHITECTURES')));
}

function positionIndependentCode(context: Context, target: Target): readonly Entry[] {
  const { system } = context;
  const name = 'POSITION_INDEPENDENT_CODE';
  const own = system.setting(target, name);
  const wishes = [
    ...withOrigin(certain(asText(own)), propertyOrigin(target, name)),
    ...(isDefined(own) === true ? [] : onlyWhen(not(isDefined(own)), inheritedEntries(context, target, name))),
  ].flatMap((wish) => onlyWhen(isSwitchedOn(wish.text), [wish]));
  if (wishes.length === 0) return [];
  const [pie, pic] = ['PIE', 'PIC'].map((kind) => compilerVariable(context, `COMPILE_OPTIONS_${kind}`));
  const usesPie = and(system.hasType(target, 'EXECUTABLE'), isFilled(pie));
  const flags = [...onlyWhen(usesPie, elementsIn(pie)), ...onlyWhen(not(usesPie), elementsIn(pic))];
  return mapEntries(
    [
      {
        ...wishes[0],
        when: junction(
          'or',
          wishes.map(({ when }) => when),
        ),
      },
    ],
    () => flags,
  );
}

function visibility(context: Context, target: Target): Entry[] {
  const { system, language } = context;
  const property = `${language}_VISIBILITY_PRESET`;
  const preset = system.setting(target, property);
  const option = compilerVariable(context, 'COMPILE_OPTIONS_VISIBILITY');
  const isSet = and(isDefined(preset), isFilled(option));
  const inlines = 'VISIBILITY_INLINES_HIDDEN';
  const flags = [
    ...onlyWhen(isSet, withOrigin(flagsIn(concat([option, asText(preset)])), propertyOrigin(target, property))),
    ...onlyWhen(language === 'CXX' || language === 'OBJCXX', switched(inlines, inlines)(context, target)),
  ];
  const exports = or(system.hasType(target, 'SHARED_LIBRARY', 'MODULE_LIBRARY'), system.isOn(target, 'ENABLE_EXPORTS'));
  return [...onlyWhen(or(system.build.policy(target, 63), exports), flags)];
}

function colourDiagnostics(context: Context): readonly Entry[] {
  const { system, directory } = context;
  const name = 'CMAKE_COLOR_DIAGNOSTICS';
  const wish = system.variable(directory, name);
  const [on, off] = ['', '_OFF'].map((end) =>
    elementsIn(compilerVariable(context, `COMPILE_OPTIONS_COLOR_DIAGNOSTICS${end}`)),
  );
  const flags = [...onlyWhen(isSwitchedOn(wish), on), ...onlyWhen(not(isSwitchedOn(wish)), off)];
  return onlyWhen(isFilled(wish), withOrigin(flags, { kind: 'variable', directory, name }));
}

/** `SHELL:` keeps several flags together while duplicates are removed. */
function splitShell(text: Text): Item[] {
  const isGroup = typeof text === 'string' && text.startsWith('SHELL:');
  return isGroup ? splitUnixCommand(text.slice('SHELL:'.length)).flatMap(certain) : certain(text);
}

function precompiledHeaders(context: Context, target: Target): readonly Entry[] {
  const { system } = context;
  const name = 'PRECOMPILE_HEADERS';
  const headers = [
    ...effectiveEntries(context, target, name),
    ...propertyEntries(context, target, `${name}_REUSE_FROM`),
  ];
  const [first] = headers.filter(({ origin }) => origin !== undefined);
  if (!first) return [];
  const text = namedUnknown(`precompiled ${keyOf(list(headers))}`, 'flags for the precompiled headers');
  const when = junction(
    'or',
    headers.map((header) => header.when),
  );
  return onlyWhen(not(system.isOn(target, 'DISABLE_PRECOMPILE_HEADERS')), [{ ...first, text, when }]);
}
