/** Works out what CMake Tools passes to CMake. Its interface gives only the selection; the rest is in its settings. */
import os from 'node:os';
import path from 'node:path';
import type { Followed } from '../server/src/lsp/protocol.ts';

/** The `cmake.*` settings that bear on a configure. */
export interface ToolSettings {
  readonly sourceDirectory?: string | readonly string[];
  readonly cmakePath?: string;
  readonly generator?: string | null;
  readonly installPrefix?: string | null;
  readonly configureArgs?: readonly string[];
  readonly configureSettings?: Readonly<Record<string, SettingValue>>;
  readonly environment?: Readonly<Record<string, string>>;
  readonly configureEnvironment?: Readonly<Record<string, string>>;
  readonly exportCompileCommandsFile?: boolean;
  readonly setBuildTypeOnMultiConfig?: boolean;
}

type SettingValue = string | number | boolean | readonly string[] | { readonly type: string; readonly value: string };

export interface Selection {
  readonly workspaceFolder: string;
  readonly sourceDirectory: string;
  /** Undefined until a kit or a preset is chosen. */
  readonly buildDirectory: string | undefined;
  readonly buildType: string | undefined;
  readonly usesPresets: boolean;
  readonly preset: Preset | undefined;
}

/** A configure preset, with its inherited fields and with its macros expanded. */
export interface Preset {
  readonly name: string;
  readonly cmakeExecutable?: string;
  readonly installDir?: string;
  readonly cacheVariables?: Readonly<Record<string, unknown>>;
  readonly environment?: Table;
}

/** Null is a value that only CMake Tools can work out, such as one with `${command:...}` in it. */
type Table = Readonly<Record<string, string | null>>;

export function sourceDirectoriesOf({ sourceDirectory }: ToolSettings, workspaceFolder: string): string[] {
  return [sourceDirectory ?? workspaceFolder].flat().flatMap((written) => {
    const directory = expand(written, { workspaceFolder }, {})?.replace(/[/\\]CMakeLists\.txt$/i, '');
    return directory === undefined ? [] : path.resolve(workspaceFolder, directory);
  });
}

export function followedOf(settings: ToolSettings, selection: Selection): Followed {
  const { buildDirectory, buildType, usesPresets, preset } = selection;
  const environment = environmentOf(settings, selection);
  const expanded = (text: string): string | null => expand(text, selection, { ...preset?.environment, ...environment });
  const cmakePath = preset?.cmakeExecutable ?? expanded(settings.cmakePath ?? '');
  const defines = definesOf(settings, selection, expanded);
  return {
    buildDirectory,
    preset: preset?.name,
    cmakePath: cmakePath && !['cmake', 'auto'].includes(cmakePath) ? cmakePath : undefined,
    generator: usesPresets ? undefined : (settings.generator ?? undefined),
    buildType: usesPresets || buildType === 'Unspecified' ? undefined : buildType,
    defines,
    // The interface does not tell which compilers a kit names.
    environment: buildDirectory && !usesPresets ? { CC: null, CXX: null, ...environment } : environment,
  };
}

/** `configureEnvironment` may refer to `environment`, and both to the preset's. */
function environmentOf(settings: ToolSettings, selection: Selection): Table {
  let environment: Table = {};
  for (const layer of [settings.environment, settings.configureEnvironment]) {
    const below = { ...selection.preset?.environment, ...environment };
    const entries = Object.entries(layer ?? {}).map(([name, text]) => [name, expand(String(text), selection, below)]);
    environment = { ...environment, ...Object.fromEntries(entries) };
  }
  return environment;
}

/** The `-D` arguments in their order, or undefined if an argument that cannot be worked out may be one. */
function definesOf(
  settings: ToolSettings,
  { buildDirectory, buildType, usesPresets, preset }: Selection,
  expanded: (text: string) => string | null,
): Table | undefined {
  const defines: [string, string | null][] = [];
  const define = (name: string, value: SettingValue): void => {
    const [type, text] = typed(value);
    defines.push([type ? `${name}:${type}` : name, expanded(text)]);
  };
  const inPreset = (name: string): boolean => preset?.cacheVariables?.[name] !== undefined;

  if (settings.installPrefix && !preset?.installDir && !inPreset(PREFIX)) define(PREFIX, settings.installPrefix);
  if (!usesPresets) {
    const isAlwaysPassed = settings.setBuildTypeOnMultiConfig && buildType !== 'Unspecified';
    if (buildType && isAlwaysPassed) define('CMAKE_BUILD_TYPE', buildType);
    for (const [name, value] of Object.entries(settings.configureSettings ?? {})) define(name, value);
  }
  if (buildDirectory && settings.exportCompileCommandsFile && !inPreset(EXPORT)) define(EXPORT, true);
  for (const [index, written] of (settings.configureArgs ?? []).entries()) {
    const argument = (settings.configureArgs?.[index - 1] === '-D' ? '-D' : '') + (expanded(written) ?? written);
    const [, key, value] = /^-D\s*([^=$]+)=(.*)$/s.exec(argument) ?? [];
    if (key) defines.push([key, expanded(written) === null ? null : value]);
    else if (expanded(written) === null) return undefined;
  }
  // Only the last argument for a name counts, whichever type it gives.
  const byName = new Map(defines.map((entry) => [entry[0].split(':')[0], entry]));
  return Object.fromEntries(byName.values());
}

const PREFIX = 'CMAKE_INSTALL_PREFIX';
const EXPORT = 'CMAKE_EXPORT_COMPILE_COMMANDS';

function typed(value: SettingValue): [type: string, text: string] {
  if (typeof value === 'boolean') return ['BOOL', value ? 'TRUE' : 'FALSE'];
  if (typeof value !== 'object') return ['STRING', String(value)];
  if (!('type' in value)) return ['STRING', value.join(';')];
  return [value.type === 'UNKNOWN' ? '' : value.type, value.value];
}

/** Replaces the variables of CMake Tools. The result is null if one of them cannot be worked out. */
function expand(text: string, known: Partial<Selection>, environment: Table): string | null {
  const folder = known.workspaceFolder?.replaceAll(path.sep, '/');
  const source = known.sourceDirectory?.replaceAll(path.sep, '/');
  const variables = new Map([
    ['workspaceFolder', folder],
    ['workspaceRoot', folder],
    ['workspaceFolderBasename', folder && path.basename(folder)],
    ['workspaceRootFolderName', folder && path.basename(folder)],
    ['sourceDir', source],
    ['sourceDirectory', source],
    ['buildType', known.buildType],
    ['userHome', os.homedir()],
    ['dollar', '$'],
  ]);
  let isKnown = true;
  const result = text.replace(/(?:\$\{env[:.]|\$env\{)(.+?)\}|\$\{(.+?)\}/g, (_, name?: string, variable?: string) => {
    const inherited = name === undefined ? undefined : (process.env[name] ?? '');
    const value =
      name !== undefined && name in environment ? environment[name] : (inherited ?? variables.get(variable!));
    isKnown &&= typeof value === 'string';
    return value ?? '';
  });
  return isKnown ? result : null;
}
