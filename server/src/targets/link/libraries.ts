/** The libraries on a target's link line. */
import type { Target } from '../../analysis/build.ts';
import { isAbsolute } from '../../text/paths.ts';
import { areEqual } from '../../text/questions.ts';
import { and, atom, not } from '../../values/condition.ts';
import { optionsOf } from '../../values/render.ts';
import { type Item, type Text, asText, choice, firstUnknown, namedUnknown } from '../../values/value.ts';
import type { BuildSystem } from '../build-system.ts';
import { inEachCase, isSwitchedOn } from '../cases.ts';
import { type Entry, certain, mapEntries, merged, onlyWhen, variableEntries } from '../entries.ts';
import { importedConfiguration } from '../imported.ts';
import { type LinkItem, linkedTargets, ownLinks, passedLinks } from '../links.ts';
import { elementsIn, flagsIn } from '../words.ts';
import { linkedLanguages, linkerLanguage } from './language.ts';

/**
 * Each library once, before those that it depends on. A target of the project appears by its name. Static libraries
 * are archived rather than linked, so they have none.
 */
export function librariesOf(system: BuildSystem, target: Target): readonly Entry[] {
  const isLinked = system.hasType(target, 'EXECUTABLE', 'SHARED_LIBRARY', 'MODULE_LIBRARY');
  if (isLinked === false) return [];
  const named = inLinkOrder(system, target).flatMap((item) =>
    mapEntries([item], () => onLinkLine(system, target, item)),
  );
  const byLanguage = optionsOf(linkerLanguage(system, target)).flatMap(({ value, when }) =>
    typeof value === 'string' && value !== '' ? onlyWhen(when, addedByCMake(system, target, value)) : [],
  );
  return onlyWhen(isLinked, merged([...named, ...byLanguage]));
}

function inLinkOrder(system: BuildSystem, head: Target): LinkItem[] {
  const own = ownLinks(system, head, 'link');
  const items = [
    ...own,
    ...linkedTargets(system, head, 'link').flatMap(({ target, when, via }) =>
      onlyWhen(when, passedLinks(system, head, target, 'link')).map((item) => ({ ...item, via })),
    ),
  ].filter(({ target }) => target !== head);
  // A search from the last library to the first finishes each library after all that it depends on.
  const ranks = new Map<Target | Text, number>();
  let finished = 0;
  const visit = ({ target, text }: LinkItem): void => {
    if (ranks.has(target ?? text)) return;
    ranks.set(target ?? text, 0);
    if (target) passedLinks(system, head, target, 'link').toReversed().forEach(visit);
    ranks.set(target ?? text, ++finished);
  };
  own.toReversed().forEach(visit);
  const rankOf = ({ target, text }: LinkItem): number => ranks.get(target ?? text) ?? 0;
  return items.sort((a, b) => rankOf(b) - rankOf(a));
}

function onLinkLine(system: BuildSystem, head: Target, { target, text }: LinkItem): readonly Item[] {
  if (!target || (target.kind === 'unseen' && typeof text !== 'string')) return spelled(system, head, text);
  if (target.kind === 'unseen') return certain(namedUnknown(`file of ${target.name}`, `the library of ${target.name}`));
  if (target.kind === 'built') {
    const hasFile = system.hasType(target, 'STATIC_LIBRARY', 'SHARED_LIBRARY', 'MODULE_LIBRARY');
    const hasImportLibrary =
      Boolean(system.variable(target.directory, 'CMAKE_IMPORT_LIBRARY_SUFFIX')) ||
      Boolean(system.variable(target.directory, 'APPLE'));
    return onlyWhen(
      hasFile === false && hasImportLibrary ? system.hasType(target, 'EXECUTABLE') : hasFile,
      certain(target.name),
    );
  }
  const file = system.about(target, 'linked file', () =>
    inEachCase((current) => {
      if (current.decide(system.hasType(target, 'OBJECT_LIBRARY'))) return '';
      const { location, importLibrary } = importedConfiguration(current, system, target) ?? {};
      return (
        importLibrary ??
        location ??
        (current.decide(system.hasType(target, 'INTERFACE_LIBRARY')) ? '' : `${target.name}-NOTFOUND`)
      );
    }),
  );
  const isName = system.hasType(target, 'INTERFACE_LIBRARY') === true;
  return elementsIn(file).flatMap((item) => (isName ? onlyWhen(item.when, spelled(system, head, item.text)) : [item]));
}

/** How an item that is no target stands on the link line. */
function spelled(system: BuildSystem, head: Target, text: Text): readonly Item[] {
  const { directory } = head;
  if (typeof text !== 'string') return certain(text);
  const feature = /^<\/?(LINK_(?:LIBRARY|GROUP):.*)>$/.exec(text)?.[1];
  if (feature) return certain(namedUnknown(feature, `flags for ${feature}`));
  if (text.startsWith('LINKER:') || text.endsWith('.framework'))
    return certain(namedUnknown(text, `flags for ${text}`));
  if (/^[-$`]/.test(text)) return certain(text);
  if (isAbsolute(text)) return spelledPath(system, head, text);
  const [flag, suffix] = ['FLAG', 'SUFFIX'].map((part) =>
    asText(system.variable(directory, `CMAKE_LINK_LIBRARY_${part}`)),
  );
  if (typeof flag !== 'string' || typeof suffix !== 'string')
    return certain(namedUnknown(`library ${text}`, `the library ${text}`, 'word'));
  if (suffix !== '') return certain(flag + text.replace(/\.lib$/i, '') + suffix);
  const [, name, extension] = /^(?:lib)?(.+?)\.(a|so(?:\.\d+)*|dylib)$/.exec(text) ?? [];
  const isSwitched = extension === 'a' && system.variable(directory, 'APPLE') === null;
  return certain(isSwitched ? `-Wl,-Bstatic ${flag}${name} -Wl,-Bdynamic` : flag + (name ?? text));
}

/** The linker would record the whole path of a shared library that has no soname, so CMake has it searched for. */
function spelledPath(system: BuildSystem, { directory }: Target, path: string): readonly Item[] {
  const name = /\/(?:lib)?([^/]+)\.so$/.exec(path)?.[1];
  const avoidsPath = isSwitchedOn(system.variable(directory, 'CMAKE_PLATFORM_USES_PATH_WHEN_NO_SONAME'));
  if (name === undefined || avoidsPath === false) return certain(path);
  const hasSoname =
    system.once(`soname ${path}`, () => system.build.hasSoname(path)) ?? atom(`soname ${path}`, 'it has a soname');
  return elementsIn(choice(and(avoidsPath, not(hasSoname)), `-l${name}`, path));
}

/** The run-time libraries of the other languages in the target, and the libraries that every target gets. */
function addedByCMake(system: BuildSystem, target: Target, linker: string): Entry[] {
  const implicit = (language: string): Entry[] =>
    variableEntries(system, target.directory, `CMAKE_${language}_IMPLICIT_LINK_LIBRARIES`);
  const known = implicit(linker);
  const others = [...linkedLanguages(system, target)].flatMap(([language, when]) => {
    // The C++ compiler links all that the C compiler would, even where neither list is known.
    if (language === linker || language === 'ASM' || (language === 'C' && known.some(({ text }) => firstUnknown(text))))
      return [];
    const missing = implicit(language).flatMap((entry) =>
      onlyWhen(
        known.reduce((rest, { text }) => and(rest, not(areEqual(text, entry.text))), when),
        [entry],
      ),
    );
    const runtime =
      language === 'CUDA' || language === 'HIP'
        ? certain(namedUnknown(`runtime ${language}`, `the run-time library of ${language}`))
        : [];
    return [
      ...mapEntries(missing, (text) => spelled(system, target, text)),
      ...runtime.map((item) => ({ ...item, origin: undefined, via: [] })),
    ];
  });
  return [...others, ...variableEntries(system, target.directory, `CMAKE_${linker}_STANDARD_LIBRARIES`, flagsIn)];
}
