/** The language whose compiler links a target. */
import type { Target } from '../../analysis/build.ts';
import { type Condition, and, or } from '../../values/condition.ts';
import { type Text, asText, choice, isFilled } from '../../values/value.ts';
import type { BuildSystem } from '../build-system.ts';
import { contextOf, propertyEntries } from '../entries.ts';
import { objectLibraryOf } from '../expressions/artifacts.ts';
import { importedProperty } from '../imported.ts';
import { linkedTargets } from '../links.ts';
import { languagesOf, sourcesOf, usesLanguage } from '../sources.ts';

/** The most preferred first. */
const PREFERENCE = ['HIP', 'Swift', 'CXX', 'OBJCXX', 'Fortran', 'CUDA', 'C', 'OBJC', 'ASM'];
/** A static library in one of these languages has its consumers linked in that language too. */
const PROPAGATING = ['HIP', 'Swift', 'CXX', 'OBJCXX', 'CUDA'];

type Languages = Map<string, Condition>;

/**
 * The libraries of a target may ask for its language, which in turn depends on them. CMake breaks that cycle with a
 * first pass in which no language matches. `system.firstPass` is where that pass runs.
 */
export function linkerLanguage(system: BuildSystem, target: Target): Text {
  const chosen = asText(system.setting(target, 'LINKER_LANGUAGE'));
  if (isFilled(chosen) === true) return chosen;
  const { firstPass } = system;
  return system.about(target, 'linker language', () => {
    const [own, inherited] = [ownLanguages(firstPass, target), inheritedLanguages(firstPass, target)];
    const preferred = PREFERENCE.reduceRight((other: Text, language) => {
      const isPassedOn = PROPAGATING.includes(language) && (inherited.get(language) ?? false);
      return choice(or(own.get(language) ?? false, isPassedOn), language, other);
    }, '');
    return choice(isFilled(chosen), chosen, preferred);
  });
}

/** The languages of all the code that is linked into the target. */
export function linkedLanguages({ firstPass }: BuildSystem, target: Target): Languages {
  const languages = ownLanguages(firstPass, target);
  for (const [language, when] of inheritedLanguages(firstPass, target)) add(languages, language, when);
  return languages;
}

/** Those of its sources, and of the object files that it takes in. */
function ownLanguages(system: BuildSystem, target: Target): Languages {
  const libraries = sourcesOf(system, target).flatMap(({ text, when }) => {
    const name = objectLibraryOf(text);
    return name === undefined
      ? []
      : system.targetsNamed(name, target.directory).map((found) => ({ target: found.target, when }));
  });
  const languages: Languages = new Map();
  for (const { target: part, when } of [{ target, when: true }, ...libraries]) {
    for (const language of languagesOf(system, part).keys())
      add(languages, language, and(when, usesLanguage(system, part, language)));
  }
  return languages;
}

function inheritedLanguages(system: BuildSystem, target: Target): Languages {
  const languages: Languages = new Map();
  for (const { target: library, when } of linkedTargets(system, target, 'link')) {
    const isStatic = library.kind !== 'unseen' && and(when, system.hasType(library, 'STATIC_LIBRARY'));
    if (isStatic === false) continue;
    const theirs = system.about(library, 'own languages', () =>
      (library.kind === 'built' ? ownLanguages : importedLanguages)(system, library),
    );
    for (const [language, isUsed] of theirs) add(languages, language, and(isStatic, isUsed));
  }
  return languages;
}

function importedLanguages(system: BuildSystem, library: Target): Languages {
  const name = importedProperty(system, library, 'IMPORTED_LINK_INTERFACE_LANGUAGES');
  const entries = propertyEntries(contextOf(system, library), library, name);
  return new Map(entries.flatMap(({ text, when }) => (typeof text === 'string' ? [[text, when]] : [])));
}

function add(languages: Languages, language: string, when: Condition): void {
  languages.set(language, or(languages.get(language) ?? false, when));
}
