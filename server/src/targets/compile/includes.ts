import { HIDDEN_PROPERTIES, type Target } from '../../analysis/build.ts';
import { isWithin, withForwardSlashes } from '../../text/paths.ts';
import { type Condition, and, atom, not, or } from '../../values/condition.ts';
import { type Text, firstUnknown } from '../../values/value.ts';
import { autogenInclude } from '../autogen.ts';
import type { BuildSystem } from '../build-system.ts';
import { isSwitchedOn } from '../cases.ts';
import {
  type Entry,
  certain,
  contextOf,
  identityOf,
  mapEntries,
  onlyWhen,
  propertyEntries,
  variableEntries,
  withOrigin,
  withoutDuplicates,
} from '../entries.ts';
import type { Context } from '../expressions/invocation.ts';
import { linkedTargets } from '../links.ts';
import { entriesOfAll, inheritedEntries } from '../requirements.ts';
import { elementsIn } from '../words.ts';
import { compilerVariable } from './compiler.ts';
import { perSourceEntries } from './per-source.ts';

const NAME = 'INCLUDE_DIRECTORIES';

/** The include directories, in the order of the command line. */
export function includesOf(system: BuildSystem, target: Target, language: string): Entry[] {
  const context = contextOf(system, target, language);
  const { directory } = target;
  const autogen = autogenInclude(system, target);
  const standard = tidied(variableEntries(system, directory, `CMAKE_${language}_STANDARD_INCLUDE_DIRECTORIES`));
  const given = tidied([
    ...onlyWhen(not(autogen.isSystem), autogen.entries),
    ...propertyEntries(context, target, NAME),
    ...onlyWhen(autogen.isSystem, autogen.entries),
    ...inheritedEntries(context, target, NAME),
  ]);
  const isImplicit = implicitTest(context, standard);
  const explicit = withoutDuplicates(given).flatMap((entry) => onlyWhen(not(isImplicit(entry.text)), [entry]));
  const projectFirst = isSwitchedOn(system.variable(directory, 'CMAKE_INCLUDE_DIRECTORIES_PROJECT_BEFORE'));
  const ordered = partition(explicit, ({ text }) => and(projectFirst, !isInProject(system, text)));
  const isSystem = membership([
    ...systemDirectories(context, target),
    ...onlyWhen(language === 'CXX' && autogen.isSystem, autogen.entries),
  ]);
  const all = withoutDuplicates([...currentDirectories(system, target), ...ordered]);
  return withoutDuplicates([
    ...tidied(perSourceEntries(context, target, NAME)),
    ...partition(all, ({ text }) => isSystem(text)),
    ...standard,
  ]);
}

function tidied(entries: readonly Entry[]): Entry[] {
  return mapEntries(entries, (text) => certain(typeof text === 'string' ? withForwardSlashes(text) : text));
}

/** Moves the entries for which the condition holds to the end, and keeps the order otherwise. */
function partition(entries: readonly Entry[], goesLast: (entry: Entry) => Condition): Entry[] {
  return [
    ...entries.flatMap((entry) => onlyWhen(not(goesLast(entry)), [entry])),
    ...entries.flatMap((entry) => onlyWhen(goesLast(entry), [entry])),
  ];
}

function membership(entries: readonly Entry[]): (text: Text) => Condition {
  const members = new Map<string | number, Condition>();
  for (const { text, when } of tidied(entries))
    members.set(identityOf(text), or(members.get(identityOf(text)) ?? false, when));
  return (text) => members.get(identityOf(text)) ?? false;
}

function currentDirectories(system: BuildSystem, { directory }: Target): readonly Entry[] {
  const name = 'CMAKE_INCLUDE_CURRENT_DIR';
  const entries = withOrigin([directory.binary, directory.source].flatMap(certain), {
    kind: 'variable',
    directory,
    name,
  });
  return onlyWhen(isSwitchedOn(system.variable(directory, name)), entries);
}

function systemDirectories(context: Context, target: Target): Entry[] {
  const { system } = context;
  const linked = linkedTargets(system, target, 'compile');
  const systemTargets = linked.flatMap((link) => {
    const isExempt =
      link.target.kind === 'imported' &&
      or(system.isOn(target, 'NO_SYSTEM_FROM_IMPORTED'), system.isOn(link.target, 'IMPORTED_NO_SYSTEM'));
    // Before CMake 3.25 there is no SYSTEM property, and every imported target counts.
    const isSystem =
      system.setting(link.target, 'SYSTEM') === null
        ? link.target.kind === 'imported'
        : system.isOn(link.target, 'SYSTEM');
    const when = and(link.when, and(isSystem, not(isExempt)));
    return when === false ? [] : [{ ...link, when }];
  });
  return [
    ...propertyEntries(context, target, HIDDEN_PROPERTIES.systemIncludes),
    ...entriesOfAll(context, linked, `INTERFACE_SYSTEM_${NAME}`),
    ...entriesOfAll(context, systemTargets, `INTERFACE_${NAME}`),
  ];
}

/** CMake leaves out the directories that the compiler searches anyway. */
function implicitTest(context: Context, standard: readonly Entry[]): (path: Text) => Condition {
  const { system, language } = context;
  const implicit = language === 'Fortran' ? '' : compilerVariable(context, 'IMPLICIT_INCLUDE_DIRECTORIES');
  const realPath = (path: string): string => system.once(`real ${path}`, () => system.build.realPath(path));
  const listed = tidied([...standard, ...withOrigin(elementsIn(implicit), undefined)]);
  const isListed = membership(mapEntries(listed, (text) => certain(typeof text === 'string' ? realPath(text) : text)));
  const hasSysroot = listed.some(({ text }) => typeof text === 'string' && text.endsWith('/usr/include'));
  return (path) => {
    if (typeof path !== 'string') return false;
    if (path === '/usr/include' && hasSysroot && /^(?:C|CXX|CUDA)$/.test(language ?? '')) return true;
    const isOpen = firstUnknown(implicit) !== undefined && !isInProject(system, path);
    return or(
      isListed(realPath(path)),
      isOpen && atom(`implicit ${language} ${path}`, 'the compiler searches it anyway'),
    );
  };
}

function isInProject({ build }: BuildSystem, path: Text): boolean {
  const { source, binary } = build.topDirectory;
  return typeof path === 'string' && (isWithin(path, source) || isWithin(path, binary));
}
