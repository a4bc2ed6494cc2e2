/** Which configuration of an imported target is used, and the files that it has. */
import type { Target } from '../analysis/build.ts';
import { upperCase } from '../text/ascii.ts';
import { splitList, splitWords } from '../values/split.ts';
import { type Text, asText, isDefined } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import { type Case, inEachCase } from './cases.ts';

export interface ImportedConfiguration {
  /** In upper case. Empty if the properties without a configuration are used. */
  readonly name: string;
  /** The file. For an interface library it is IMPORTED_LIBNAME, and for an object library its objects. */
  readonly location: Text | undefined;
  readonly importLibrary: Text | undefined;
}

/** Undefined if the target has nothing for the configuration that is being built. */
export function importedConfiguration(
  current: Case,
  system: BuildSystem,
  target: Target,
): ImportedConfiguration | undefined {
  const property = (name: string): Text | undefined => {
    const value = system.setting(target, name);
    return current.decide(isDefined(value)) ? asText(value) : undefined;
  };
  const type = current.known(system.setting(target, 'TYPE')) ?? '';
  const base = LOCATION_PROPERTIES[type] ?? 'IMPORTED_LOCATION';
  const mayHaveImportLibrary = type === 'SHARED_LIBRARY' || type === 'EXECUTABLE';
  const exactly = (name: string): ImportedConfiguration => ({
    name,
    location: property(name ? `${base}_${name}` : base),
    importLibrary: mayHaveImportLibrary ? property(name ? `IMPORTED_IMPLIB_${name}` : 'IMPORTED_IMPLIB') : undefined,
  });
  const withFallback = (name: string): ImportedConfiguration => {
    const [own, general] = [exactly(name), exactly('')];
    return {
      name,
      location: own.location ?? general.location,
      importLibrary: own.importLibrary ?? general.importLibrary,
    };
  };
  const hasFile = ({ location, importLibrary }: ImportedConfiguration): boolean =>
    (location ?? importLibrary) !== undefined;

  const desired = upperCase(current.known(system.configuration)) || 'NOCONFIG';
  const mapped = splitList(upperCase(current.known(property(`MAP_IMPORTED_CONFIG_${desired}`) ?? '')));
  const available = splitWords(upperCase(current.known(property('IMPORTED_CONFIGURATIONS') ?? '')));
  const isInterface = type === 'INTERFACE_LIBRARY';
  if (!current.decide(system.build.policy(target, 200))) {
    const found = (mapped.length > 0 ? mapped : [desired, '', ...available]).map(exactly).find(hasFile);
    if (found) return withFallback(found.name);
    // An interface library needs no file, and CMake then stays with the last configuration that it has tried.
    return isInterface ? exactly(mapped.length > 0 ? desired : (available.at(-1) ?? '')) : undefined;
  }
  if (available.length === 0) {
    return (mapped.length > 0 ? mapped : [desired]).map(withFallback).find((found) => isInterface || hasFile(found));
  }
  const name = (mapped.length > 0 ? mapped : [desired, available[0]]).find((wanted) => available.includes(wanted));
  return name === undefined ? undefined : withFallback(name);
}

/** The name of the property for the configuration that is used, if that is set, and otherwise the general one. */
export function importedProperty(system: BuildSystem, target: Target, base: string): string {
  const used = system.about(target, 'configuration', () =>
    inEachCase((current) => importedConfiguration(current, system, target)?.name ?? ''),
  );
  return typeof used === 'string' && system.setting(target, `${base}_${used}`) !== null ? `${base}_${used}` : base;
}

const LOCATION_PROPERTIES: Readonly<Record<string, string>> = {
  INTERFACE_LIBRARY: 'IMPORTED_LIBNAME',
  OBJECT_LIBRARY: 'IMPORTED_OBJECTS',
};
