/** The source files of a target, and the languages that they are compiled as. */
import { GLOBAL, type PropertyOwner, type Target } from '../analysis/build.ts';
import { collapse, fileNameOf, isAbsolute } from '../text/paths.ts';
import { type Condition, and, atom, junction, not, or } from '../values/condition.ts';
import { isTruthy } from '../values/truth.ts';
import { type Item, type Text, asText, isDefined, keyOf } from '../values/value.ts';
import { autogenSources } from './autogen.ts';
import type { BuildSystem } from './build-system.ts';
import { isSwitchedOn } from './cases.ts';
import {
  type Entry,
  certain,
  contextOf,
  mapEntries,
  merged,
  onlyWhen,
  propertyEntries,
  withOrigin,
} from './entries.ts';
import { objectFilesOf, objectLibraryOf } from './expressions/artifacts.ts';
import { ownLinks } from './links.ts';
import { effectiveEntries } from './requirements.ts';
import { elementsIn } from './words.ts';

/** With absolute paths. */
export function sourcesOf(system: BuildSystem, target: Target): readonly Entry[] {
  return system.about(target, 'sources', () => {
    const context = contextOf(system, target);
    const sets = (stem: string): Entry[] =>
      propertyEntries(context, target, `${stem}_SETS`).flatMap(({ text, when }) =>
        typeof text === 'string' ? onlyWhen(when, propertyEntries(context, target, `${stem}_SET_${text}`)) : [],
      );
    const objects = ownLinks(system, target, 'link').flatMap(({ target: library, when, origin }) =>
      library && library.kind !== 'unseen' && system.compiles(target) !== false
        ? onlyWhen(
            and(when, system.hasType(library, 'OBJECT_LIBRARY')),
            withOrigin(certain(objectFilesOf(library)), origin),
          )
        : [],
    );
    const named = [
      ...autogenSources(system, target),
      ...effectiveEntries(context, target, 'SOURCES'),
      ...objects,
      ...sets('HEADER'),
      ...sets('CXX_MODULE'),
    ];
    return merged(
      mapEntries(named, (text) => certain(typeof text === 'string' ? locateSource(system, target, text) : text)),
    );
  });
}

/** A relative name is looked for in the source directory and in the binary directory, and may lack its extension. */
export function locateSource({ build }: BuildSystem, target: Target, name: string): string {
  const { source, binary } = target.directory;
  const paths = isAbsolute(name) ? [collapse(name, source)] : [collapse(name, source), collapse(name, binary)];
  const withStatus = (candidates: readonly string[], status: string): string | undefined =>
    candidates.find((path) => build.fileStatus(path) === status);
  const completed = (): string[] =>
    paths.flatMap((path) => IMPLIED_EXTENSIONS.map((extension) => `${path}.${extension}`));
  return (
    withStatus(paths, 'generated') ??
    withStatus(paths, 'exists') ??
    (build.policy(target.directory, 115) === true
      ? undefined
      : (withStatus(completed(), 'exists') ?? withStatus(completed(), 'generated'))) ??
    paths[0]
  );
}

/** The languages that the target compiles, each with its source files. */
export function languagesOf(system: BuildSystem, target: Target): ReadonlyMap<string, readonly Entry[]> {
  return system.about(target, 'languages', () => {
    const languages = new Map<string, Entry[]>();
    if (system.compiles(target) === false) return languages;
    for (const source of sourcesOf(system, target)) {
      // A library that cannot be seen may pass on sources, but they would hardly be in another language.
      if (!source.origin && source.via.length > 0) continue;
      for (const { text: language, when } of languagesOfSource(system, target, source.text)) {
        const compiled = onlyWhen(when, [source]);
        if (typeof language !== 'string' || compiled.length === 0) continue;
        if (!languages.get(language)?.push(...compiled)) languages.set(language, [...compiled]);
      }
    }
    return languages;
  });
}

export function usesLanguage(system: BuildSystem, target: Target, language: string): Condition {
  return junction(
    'or',
    (languagesOf(system, target).get(language) ?? []).map(({ when }) => when),
  );
}

/** A property may have been set under the file's absolute path, or under a relative name that leads to the other tree. */
export function sourceOwners({ directory }: Target, path: string): PropertyOwner[] {
  const { source, binary } = directory;
  const twin = binary !== source && path.startsWith(`${binary}/`) ? [source + path.slice(binary.length)] : [];
  return [path, ...twin].map((name) => ({ scope: 'SOURCE', directory, name }));
}

/** In the order in which they claim an extension that several have. */
const EXTENSIONS: Readonly<Record<string, RegExp>> = {
  OBJC: /\.m$/,
  OBJCXX: /\.(?:M|mm)$/,
  C: /\.[cm]$/,
  CXX: /\.(?:C|M|c\+\+m?|ccm?|cppm?|cxxm?|m|mm|mpp|CPP|ixx)$/,
  CUDA: /\.cu$/,
  HIP: /\.hip$/,
  ISPC: /\.ispc$/,
  Fortran: /\.(?:[fF](?:77|90|95|03|08)?|fpp|FPP|for|For|FOR|cuf|CUF)$/,
  Swift: /\.swift$/,
  CSharp: /\.cs$/,
  RC: /\.(?:rc|RC)$/,
  ASM_NASM: /\.n?asm$/,
  ASM_MASM: /\.(?:asm|ASM)$/,
  ASM: /\.(?:s|S|asm)$/,
};

const IMPLIED_EXTENSIONS = [
  'c',
  'C',
  'c++',
  'cc',
  'cpp',
  'cxx',
  'cu',
  'm',
  'M',
  'mm',
  'h',
  'hh',
  'h++',
  'hpp',
  'hxx',
  'in',
  'txx',
];

function languagesOfSource(system: BuildSystem, target: Target, path: Text): readonly Item[] {
  if (objectLibraryOf(path) !== undefined) return [];
  const enabled = enabledLanguages(system);
  const name = typeof path === 'string' ? path : path.kind === 'concat' && path.parts.at(-1);
  if (typeof name !== 'string' || (name !== path && !fileNameOf(name).includes('.'))) {
    return enabled.map(({ text, when }) => ({
      text,
      when: and(when, atom(`${keyOf(path)} is ${String(text)}`, `a source that is not known is in ${String(text)}`)),
    }));
  }
  const setting = (property: string): Text | null =>
    sourceOwners(target, name)
      .map((owner) => system.setting(owner, property))
      .find((value) => value !== null) ?? null;
  let isFree = not(isDefined(setting('LANGUAGE')));
  const byExtension = enabled.flatMap(({ text, when }) => {
    if (!EXTENSIONS[text].test(name)) return [];
    const item = { text, when: and(isFree, when) };
    isFree = and(isFree, not(when));
    return [item];
  });
  const isExcluded = or(isSwitchedOn(setting('HEADER_FILE_ONLY')), isSwitchedOn(setting('EXTERNAL_OBJECT')));
  return onlyWhen(not(isExcluded), [...elementsIn(asText(setting('LANGUAGE'))), ...byExtension]);
}

function enabledLanguages(system: BuildSystem): readonly { readonly text: string; readonly when: Condition }[] {
  return system.once('enabled languages', () => {
    const listed = elementsIn(asText(system.build.property(GLOBAL, 'ENABLED_LANGUAGES')));
    return Object.keys(EXTENSIONS).flatMap((language) => {
      const places = listed.map(({ text, when }) =>
        and(when, typeof text === 'string' ? text === language : isTruthy(text)),
      );
      const when = junction('or', places);
      return when === false ? [] : [{ text: language, when }];
    });
  });
}
