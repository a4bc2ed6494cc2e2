/** The properties that set_property() and the set_*_properties() commands are written to set. */
import type { Command } from '../../syntax/tree.ts';

export interface PropertySetting {
  /** The folder of CMake's manual that describes this kind of property. */
  readonly folder: string;
  readonly name: string;
  /** The indices of the written arguments. */
  readonly nameIndex: number;
  readonly valueIndices: readonly number[];
}

export function propertiesSetBy({ name, args }: Command): PropertySetting[] {
  const isSingle = name === 'set_property';
  const folder = FOLDERS.get(isSingle ? args[0]?.text : name);
  const first = folder ? args.findIndex(({ text }) => text === (isSingle ? 'PROPERTY' : 'PROPERTIES')) + 1 : 0;
  if (!folder || first === 0 || first === args.length) return [];
  if (isSingle) {
    return [{ folder, name: args[first].text, nameIndex: first, valueIndices: [...args.keys()].slice(first + 1) }];
  }
  const settings: PropertySetting[] = [];
  // A computed word in the place of a name may stand for any number of arguments, so the pairs end there.
  for (let index = first; index + 1 < args.length && typeof args[index].template === 'string'; index += 2) {
    settings.push({ folder, name: args[index].text, nameIndex: index, valueIndices: [index + 1] });
  }
  return settings;
}

const FOLDERS = new Map([
  ['set_target_properties', 'prop_tgt'],
  ['TARGET', 'prop_tgt'],
  ['set_source_files_properties', 'prop_sf'],
  ['SOURCE', 'prop_sf'],
  ['set_tests_properties', 'prop_test'],
  ['gtest_discover_tests', 'prop_test'],
  ['TEST', 'prop_test'],
  ['set_directory_properties', 'prop_dir'],
  ['DIRECTORY', 'prop_dir'],
  ['GLOBAL', 'prop_gbl'],
  ['CACHE', 'prop_cache'],
]);
