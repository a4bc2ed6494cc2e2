import { type Platform, directoryOf, fileNameOf } from '../../../text/paths.ts';

export interface MacroScope {
  readonly sourceDirectory: string;
  readonly platform: Platform;
  /** The environment that CMake inherits; undefined for a name that we know nothing about. */
  inherited(name: string): string | undefined;
  readonly file?: string;
  readonly preset?: {
    readonly name: string;
    readonly generator: string;
    environment(name: string): Expansion | undefined;
  };
}

export interface Expansion {
  /** As CMake would expand it if the variables that we know nothing about were not set. */
  readonly text: string;
  /** The first variable that it needs and that we know nothing about. */
  readonly missing: string | undefined;
}

/** What makes CMake reject a preset. The message completes "the preset is left out: ...". */
export class PresetFault extends Error {}

/** A preset with a `$vendor{}` macro is for some IDE, and CMake passes over it in silence. */
export class VendorMacro extends PresetFault {}

export function expand(template: string, scope: MacroScope): Expansion {
  let missing: string | undefined;
  let length = 0;
  const text = template.replace(MACRO, (whole, namespace?: string, name = '', close?: string) => {
    if (namespace === undefined) return whole;
    if (!close) throw new PresetFault(`the macro in ${JSON.stringify(template.slice(0, 80))} is not closed`);
    const value = valueOf(namespace, name, scope);
    missing ??= value.missing;
    if ((length += value.text.length) > MAX_EXPANSION) throw new PresetFault('its macros expand without end');
    return value.text;
  });
  return { text, missing };
}

/** Expands `${fileDir}` alone, in all the texts of a piece of JSON. */
export function withFileDirectory<Fields>(fields: Fields, file: string): Fields {
  const fill = (macro: string): string => (macro === '${fileDir}' ? directoryOf(file) : macro);
  return JSON.parse(JSON.stringify(fields), (_, value: unknown) =>
    typeof value === 'string' ? value.replace(MACRO, fill) : value,
  ) as Fields;
}

/** A `$` that begins no macro takes the character that rules one out with it, so that `$${x}` stays as it is. */
const MACRO = /\$(|env|penv|vendor)\{([^}]*)(\}?)|\$(?:env|en|e|penv|pen|pe|p|vendor|vendo|vend|ven|ve|v|).?/gs;

/** The longest result of a macro: far more than any system allows an environment variable. */
const MAX_EXPANSION = 2 ** 20;

const NAMED = new Map<string, (scope: MacroScope) => string | undefined>([
  ['sourceDir', ({ sourceDirectory }) => sourceDirectory],
  ['sourceParentDir', ({ sourceDirectory }) => directoryOf(sourceDirectory)],
  ['sourceDirName', ({ sourceDirectory }) => fileNameOf(sourceDirectory)],
  ['presetName', ({ preset }) => preset?.name],
  ['configurePresetName', ({ preset }) => preset?.name],
  ['generator', ({ preset }) => preset?.generator],
  ['hostSystemName', ({ platform }) => (platform === 'macOS' ? 'Darwin' : platform)],
  ['fileDir', ({ file }) => file && directoryOf(file)],
  ['dollar', () => '$'],
  ['pathListSep', ({ platform }) => (platform === 'Windows' ? ';' : ':')],
]);

function valueOf(namespace: string, name: string, scope: MacroScope): Expansion {
  if (namespace === 'vendor') throw new VendorMacro(`only its vendor can expand $vendor{${name}}`);
  if (namespace !== '' && name !== '') {
    const own = namespace === 'env' ? scope.preset?.environment(name) : undefined;
    const inherited = scope.inherited(name);
    return own ?? { text: inherited ?? '', missing: inherited === undefined ? name : undefined };
  }
  const text = namespace === '' ? NAMED.get(name)?.(scope) : undefined;
  if (text === undefined) throw new PresetFault(`there is no macro $${namespace}{${name}}`);
  return { text, missing: undefined };
}
