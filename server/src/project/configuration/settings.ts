import type { MachineChoice } from '../../analysis/configuration.ts';
import type { Platform } from '../../text/paths.ts';
import { isObject } from '../files/json.ts';

export type Severity = 'error' | 'warning' | 'information' | 'hint';

/** A path or a name that is left empty is worked out from the project's files. */
export interface Settings {
  readonly buildDirectory: string;
  readonly preset: string;
  readonly fresh: boolean;
  /** From `NAME` or `NAME:TYPE` to the value. */
  readonly defines: ReadonlyMap<string, string>;
  readonly cmakePath: string;
  readonly platform: 'host' | Platform;
  readonly machine: 'auto' | MachineChoice;
  /** Null removes an inherited variable. */
  readonly environment: ReadonlyMap<string, string | null>;
  readonly readonly: readonly string[];
  readonly rules: ReadonlyMap<string, Severity | 'off'>;
  readonly exclude: readonly string[];
  readonly inlayHints: boolean;
  readonly dimInactiveCode: boolean;
  readonly builtInDocumentation: boolean;
  readonly followCMakeTools: boolean;
  readonly formatter: 'auto' | 'gersemi' | 'cmake-format' | 'off';
  readonly formatterPath: string;
}

export interface Setting<Value> {
  readonly description: string;
  /** Whether `.cmake-lens.json` may hold it. A matter of personal taste is not shared. */
  readonly shared: boolean;
  /** Whether it names a program, and so is ignored where an untrusted workspace supplies it. */
  readonly program?: true;
  readonly type: SettingType<Value>;
}

interface SettingType<Value> {
  /** JSON Schema, with the default as it is written in a settings file. */
  readonly schema: { readonly default: unknown; readonly [keyword: string]: unknown };
  readonly initial: Value;
  /** Keeps what is valid, and says what was expected of the rest. */
  read(raw: unknown, reject: (expected: string, key?: string) => void): Value;
  /** Editors send every setting, chosen or not, so one at its default never hides the one below it. */
  merge(lower: Value, upper: Value): Value;
}

const SEVERITIES = ['error', 'warning', 'information', 'hint', 'off'] as const;

/** The manifest, the schema of `.cmake-lens.json` and the manual are tested against this table. */
export const SETTINGS: { readonly [Name in keyof Settings]: Setting<Settings[Name]> } = {
  buildDirectory: {
    description:
      "The build directory, relative to the project's root. If empty, the preset's or one in the usual places.",
    shared: true,
    type: text(),
  },
  preset: { description: 'The name of the configure preset to analyse.', shared: true, type: text() },
  fresh: {
    description: 'Analyse a first configure even if the build directory has a cache, like `cmake --fresh`.',
    shared: true,
    type: flag(false),
  },
  defines: {
    description: 'Cache entries as given with `-D`: from `NAME` or `NAME:TYPE` to the value.',
    shared: true,
    type: table({ type: ['string', 'boolean', 'number'] }, 'a string, a number, true or false', defineValue),
  },
  cmakePath: {
    description: "The `cmake` whose modules and manual are read. If empty, the build directory's or the one on PATH.",
    shared: true,
    program: true,
    type: text(),
  },
  platform: {
    description: 'See a fresh configure as another system would.',
    shared: true,
    type: choice(['host', 'Linux', 'macOS', 'Windows']),
  },
  machine: {
    description:
      'Whose run of CMake is predicted. `this` uses your environment and finds the packages that are installed here. ' +
      '`any` leaves both unknown. `auto` is `this` in an editor and `any` on the command line.',
    shared: true,
    type: choice(['auto', 'this', 'any']),
  },
  environment: {
    description:
      'Environment variables that CMake is started with, on top of the inherited ones. `null` removes one. ' +
      'A value may use `${env:NAME}` and `${workspaceFolder}`.',
    shared: true,
    type: table({ type: ['string', 'number', 'null'] }, 'a string, a number or null', environmentValue),
  },
  readonly: {
    description: 'Globs of variable names that are read-only from their first write on.',
    shared: true,
    type: texts(),
  },
  rules: {
    description: "From a diagnostic's code to its severity, or `off`.",
    shared: true,
    type: table({ enum: SEVERITIES }, anyOf(SEVERITIES), (raw) => among(SEVERITIES, raw)),
  },
  exclude: {
    description: "Globs of files and folders, relative to the project's root, in which nothing is reported.",
    shared: true,
    type: texts(),
  },
  inlayHints: { description: 'Show short values after variable references.', shared: false, type: flag(true) },
  dimInactiveCode: { description: 'Dim code that this configuration does not run.', shared: false, type: flag(true) },
  builtInDocumentation: {
    description: "Show CMake's own manual on hover and in completion. Turn it off if CMake Tools shows it too.",
    shared: false,
    type: flag(true),
  },
  followCMakeTools: {
    description:
      'Analyse the configure that the CMake Tools extension would run, unless a build directory or a preset is set here.',
    shared: false,
    type: flag(true),
  },
  formatter: {
    description: 'The program that formats list files. `auto` takes whichever is installed.',
    shared: false,
    type: choice(['auto', 'gersemi', 'cmake-format', 'off']),
  },
  formatterPath: {
    description: 'Where the formatter is. If empty, it is looked for on PATH.',
    shared: false,
    program: true,
    type: text(),
  },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as readonly (keyof Settings)[];

export const DEFAULT_SETTINGS = build((name) => SETTINGS[name].type.initial);

/** Takes the settings out of a JSON object. A wrong one is reported and keeps its default; other keys are ignored. */
export function readSettings(raw: unknown, report: (message: string) => void): Settings {
  if (!isObject(raw)) {
    if (raw !== undefined && raw !== null) report('The settings must be a JSON object.');
    return DEFAULT_SETTINGS;
  }
  return build((name) => {
    const { type } = SETTINGS[name];
    if (raw[name] === undefined || raw[name] === null) return type.initial;
    return type.read(raw[name], (expected, key) => {
      const subject = key === undefined ? 'The setting' : `${JSON.stringify(key)} in the setting`;
      report(`${subject} "${name}" must be ${expected}, and is ignored.`);
    });
  });
}

/** Lists add up, tables merge by key, and otherwise `upper` wins unless it is at its default. */
export function mergeSettings(lower: Settings, upper: Settings): Settings {
  return build((name) => SETTINGS[name].type.merge(lower[name], upper[name]));
}

function build(valueOf: <Name extends keyof Settings>(name: Name) => Settings[Name]): Settings {
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, valueOf(name)])) as unknown as Settings;
}

function text(): SettingType<string> {
  return scalar({ type: 'string' }, '', 'a string', (raw) => (typeof raw === 'string' ? raw.trim() : undefined));
}

function flag(initial: boolean): SettingType<boolean> {
  return scalar({ type: 'boolean' }, initial, 'true or false', (raw) => (typeof raw === 'boolean' ? raw : undefined));
}

/** A setting with a fixed set of values, of which the first is the default. */
function choice<const Value extends string>(values: readonly Value[]): SettingType<Value> {
  return scalar({ type: 'string', enum: values }, values[0], anyOf(values), (raw) => among(values, raw));
}

function scalar<Value>(
  schema: object,
  initial: Value,
  expected: string,
  convert: (raw: unknown) => Value | undefined,
): SettingType<Value> {
  return {
    schema: { ...schema, default: initial },
    initial,
    read(raw, reject) {
      const value = convert(raw);
      if (value === undefined) reject(expected);
      return value ?? initial;
    },
    merge: (lower, upper) => (upper === initial ? lower : upper),
  };
}

function texts(): SettingType<readonly string[]> {
  return {
    schema: { type: 'array', items: { type: 'string' }, default: [] },
    initial: [],
    read(raw, reject) {
      if (!Array.isArray(raw)) {
        reject('a list of strings');
        return [];
      }
      return raw.filter((item: unknown, index): item is string => {
        if (typeof item !== 'string') reject('a string', `item ${index + 1}`);
        return typeof item === 'string' && item !== '';
      });
    },
    merge: (lower, upper) => [...new Set([...lower, ...upper])],
  };
}

function table<Item>(
  items: object,
  expected: string,
  convert: (raw: unknown) => Item | undefined,
): SettingType<ReadonlyMap<string, Item>> {
  return {
    schema: { type: 'object', additionalProperties: items, default: {} },
    initial: new Map(),
    read(raw, reject) {
      const entries = new Map<string, Item>();
      // Lua, and so Neovim, sends an empty table as [].
      if (!isObject(raw) && !(Array.isArray(raw) && raw.length === 0)) reject('an object');
      for (const [key, given] of isObject(raw) ? Object.entries(raw) : []) {
        const item = convert(given);
        if (item === undefined) reject(expected, key);
        else entries.set(key, item);
      }
      return entries;
    },
    merge: (lower, upper) => new Map([...lower, ...upper]),
  };
}

function defineValue(raw: unknown): string | undefined {
  if (typeof raw === 'boolean') return raw ? 'ON' : 'OFF';
  return typeof raw === 'string' || typeof raw === 'number' ? String(raw) : undefined;
}

function environmentValue(raw: unknown): string | null | undefined {
  if (raw === null) return null;
  return typeof raw === 'string' || typeof raw === 'number' ? String(raw) : undefined;
}

function among<Value extends string>(values: readonly Value[], raw: unknown): Value | undefined {
  return values.find((value) => typeof raw === 'string' && value.toLowerCase() === raw.trim().toLowerCase());
}

function anyOf(values: readonly string[]): string {
  return `one of ${values.join(', ')}`;
}
