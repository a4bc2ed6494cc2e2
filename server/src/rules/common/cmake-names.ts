/** Finds the name of CMake's own that a misspelt variable or property was meant to be. */
import { memoized } from '../../queries/building.ts';
import { BUNDLED_MANUAL } from '../../reference/manual.ts';
import type { NameTable } from '../../reference/names.ts';
import { Dictionary } from './similar.ts';

export function intendedVariable(name: string): string | undefined {
  // Projects do name their own switches after CMake's short ones: `Unix`, `linux`, `MinGW`.
  if (!/^(?:CMAKE|CPACK|CTEST|PROJECT|BUILD|EXECUTABLE|LIBRARY)_|^CM/i.test(name) || UNDOCUMENTED.has(name))
    return undefined;
  return intendedIn(BUNDLED_MANUAL.names('variable'), name);
}

/** `folder` is that of the manual, such as `prop_tgt`. */
export function intendedProperty(folder: string, name: string): string | undefined {
  const table = BUNDLED_MANUAL.names(folder);
  // The variable CMAKE_CXX_STANDARD gives the property CXX_STANDARD its default, and the two are often confused.
  const unprefixed = name.replace(/^CMAKE_/, '');
  return intendedIn(table, name) ?? (!table.find(name) && table.find(unprefixed) ? unprefixed : undefined);
}

/** CMake does use these, although its manual has only a name that is close to each. */
const UNDOCUMENTED = new Set(['CMAKE_FIND_FRAMEWORKS', 'CPACK_INSTALL_SCRIPT', 'CPACK_RPM_PACKAGE_SOURCE']);

function intendedIn(table: NameTable, name: string): string | undefined {
  const { names, dictionary, byWords } = spellingsOf(table);
  if (names.has(name)) return undefined;
  const entry = table.find(name);
  if (entry === undefined) return dictionary.near(name).at(0) ?? byWords.get(sortedWords(name));
  // Any word fits <CONFIG>, so CMAKE_C_FLAGS_RELASE counts as documented.
  const stem = name.slice(0, name.lastIndexOf('_') + 1);
  return entry.endsWith('_<CONFIG>') ? dictionary.near(name).find((near) => near.startsWith(stem)) : undefined;
}

const spellingsOf = memoized((table: NameTable) => {
  const names = table.spellings(['C', 'CXX', 'CUDA', 'Fortran']);
  const byWords = new Map(names.map((name) => [sortedWords(name), name]));
  return { names: new Set(names), dictionary: new Dictionary(names), byWords };
});

/** Words that people use in place of CMake's. */
const SYNONYMS = new Map([
  ['CPP', 'CXX'],
  ['DIR', 'DIRECTORY'],
  ['LINK', 'LINKER'],
]);

function sortedWords(name: string): string {
  const words = name.split('_').map((word) => SYNONYMS.get(word) ?? word);
  return words.sort().join('_');
}
