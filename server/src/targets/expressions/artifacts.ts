/** The generator expressions that name the files of a target. */
import type { Target } from '../../analysis/build.ts';
import { directoryOf, fileNameOf } from '../../text/paths.ts';
import { type Text, isUnknown, namedUnknown, unknown } from '../../values/value.ts';
import { Artifacts } from './target-files.ts';
import { type Invocation, type Operator, type OperatorTable, oneOf } from './invocation.ts';

/** Which of the target's files each family names. Undefined where the target has no such file. */
const FAMILIES: Readonly<Record<string, (artifacts: Artifacts) => 'binary' | 'import' | undefined>> = {
  TARGET_FILE: () => 'binary',
  TARGET_IMPORT_FILE: ({ hasImportLibrary }) => (hasImportLibrary ? 'import' : undefined),
  TARGET_LINKER_FILE: ({ hasImportLibrary }) => (hasImportLibrary ? 'import' : 'binary'),
  TARGET_LINKER_LIBRARY_FILE: ({ hasImportLibrary }) => (hasImportLibrary ? undefined : 'binary'),
  TARGET_LINKER_IMPORT_FILE: ({ hasImportLibrary }) => (hasImportLibrary ? 'import' : undefined),
};

/** Each has the whole path, and a form for the name and for the directory. */
const UNMODELLED_FAMILIES = ['TARGET_SONAME_IMPORT_FILE', 'TARGET_PDB_FILE'];

const UNMODELLED = [
  ...UNMODELLED_FAMILIES.flatMap((family) => [family, `${family}_NAME`, `${family}_DIR`]),
  ...['TARGET_BUNDLE_DIR', 'TARGET_BUNDLE_DIR_NAME', 'TARGET_BUNDLE_CONTENT_DIR', 'TARGET_INTERMEDIATE_DIR'],
  ...['TARGET_RUNTIME_DLLS', 'TARGET_RUNTIME_DLL_DIRS'],
];

export const ARTIFACT_OPERATORS: OperatorTable = {
  ...Object.fromEntries(Object.keys(FAMILIES).flatMap(familyOperators)),
  ...Object.fromEntries(pathOperators('TARGET_SONAME_FILE', (call) => artifactsOf(call).sonamePath())),
  ...Object.fromEntries(UNMODELLED.map((name) => [name, { arity: [1, 1], evaluate: unmodelled }])),
  TARGET_PDB_FILE_BASE_NAME: { arity: [1, 2], evaluate: unmodelled },
  TARGET_OBJECTS: {
    arity: [1, Infinity],
    evaluate: (call) => (call.count > 1 ? unmodelled(call) : objectFilesOf(call.target(call.word(0)))),
  },
};

const OBJECT_FILES = 'object files of ';

/** The names of object files are the generator's own business, but it is known that they are nothing else. */
export function objectFilesOf(target: Target): Text {
  return namedUnknown(OBJECT_FILES + target.name, OBJECT_FILES + target.name, 'word');
}

/** The name of the library, if the text stands for its object files. */
export function objectLibraryOf(text: Text): string | undefined {
  return isUnknown(text) && text.origin.startsWith(OBJECT_FILES) ? text.origin.slice(OBJECT_FILES.length) : undefined;
}

function familyOperators(family: string): [string, Operator][] {
  const withFile =
    (part: (artifacts: Artifacts, file: 'binary' | 'import', call: Invocation) => string) =>
    (call: Invocation): string => {
      const artifacts = artifactsOf(call);
      const file = FAMILIES[family](artifacts);
      return file ? part(artifacts, file, call) : '';
    };
  const baseName = withFile((artifacts, file, call) => {
    const option = call.count > 1 && oneOf(call, call.word(1), ['POSTFIX:INCLUDE', 'POSTFIX:EXCLUDE']);
    return artifacts.outputName(file) + (option === 'POSTFIX:EXCLUDE' ? '' : artifacts.postfix());
  });
  return [
    ...pathOperators(
      family,
      withFile((artifacts, file) =>
        family.startsWith('TARGET_LINKER') ? artifacts.linkerPath(file) : artifacts.path(file),
      ),
    ),
    [`${family}_BASE_NAME`, { arity: [1, 2], evaluate: baseName }],
    [`${family}_PREFIX`, { arity: [1, 1], evaluate: withFile((artifacts, file) => artifacts.affix(file, 'PREFIX')) }],
    [`${family}_SUFFIX`, { arity: [1, 1], evaluate: withFile((artifacts, file) => artifacts.affix(file, 'SUFFIX')) }],
  ];
}

function pathOperators(family: string, pathOf: (call: Invocation) => string): [string, Operator][] {
  return [
    [family, { arity: [1, 1], evaluate: pathOf }],
    [`${family}_NAME`, { arity: [1, 1], evaluate: (call) => fileNameOf(pathOf(call)) }],
    [`${family}_DIR`, { arity: [1, 1], evaluate: (call) => directoryOf(pathOf(call)) }],
  ];
}

function artifactsOf(call: Invocation): Artifacts {
  const artifacts = new Artifacts(call, call.context, call.target(call.word(0)));
  if (/^(?:OBJECT_LIBRARY|INTERFACE_LIBRARY|UTILITY)$/.test(artifacts.type)) {
    call.fail(`$<${call.name}> needs an executable or a library with a file, but "${call.word(0)}" is neither.`);
  }
  return artifacts;
}

function unmodelled(call: Invocation): Text {
  return unknown(`$<${call.name}:${call.target(call.word(0)).name}>`);
}
