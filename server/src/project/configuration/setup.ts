import {
  type CacheEntry,
  type CacheType,
  type Configuration,
  type MachineChoice,
  environmentKey,
} from '../../analysis/configuration.ts';
import { type Platform, childOf, fileNameOf, withForwardSlashes } from '../../text/paths.ts';
import type { Context } from '../files/context.ts';
import { normalise, shorten } from '../files/host-paths.ts';
import { configuredDirectories, readCache } from './build-directory.ts';
import { parseAssignment } from './cache-file.ts';
import { type Environment, inheritedEnvironment, inheritedVariable, layered } from './environment.ts';
import { type Followed, cacheWinsOverPreset, followedDefines, followedEnvironment, inForce } from './followed.ts';
import { findInstallation } from './installation.ts';
import { type Preset, type Presets, readPresets } from './presets/index.ts';
import { warningEntries } from './presets/warnings.ts';
import { SETTINGS_FILE, readSettingsFile } from './settings-file.ts';
import { type Settings, mergeSettings } from './settings.ts';

/** The run that the settings and the files of a source tree select. */
export interface Setup {
  readonly configuration: Configuration;
  readonly settings: Settings;
  readonly description: string;
  readonly presets: readonly Preset[];
  readonly preset: Preset | undefined;
  /** The environment before the preset adds to it. */
  readonly shellEnvironment: Environment;
  /** What the settings and the followed tool add to the inherited environment. */
  readonly givenEnvironment: Environment;
  /** As much of the other tool's selection as the settings leave in force. */
  readonly followed: Followed;
}

export interface Wishes {
  /** The settings of the editor or the command line. */
  readonly settings: Settings;
  /** What another tool has selected. It counts only where no setting speaks. */
  readonly followed: Followed;
  /** What the `machine` setting's `auto` stands for. */
  readonly defaultMachine: MachineChoice;
}

export function setUp(context: Context, root: string, wishes: Wishes): Setup {
  const { system } = context;
  const settings = mergeSettings(sharedSettings(context, root), wishes.settings);
  const platform = settings.platform === 'host' ? system.platform : settings.platform;
  const wishedMachine = settings.machine === 'auto' ? wishes.defaultMachine : settings.machine;
  const machine = knowsMachine(context, platform) ? wishedMachine : 'any';
  const inherited = knowsMachine(context, platform) ? inheritedEnvironment(system) : new Map<string, string>();
  const followed = inForce(wishes.followed, settings);
  const ofTool = followedEnvironment(followed, settings);
  const given = layered(platform, ofTool, expandEnvironment(context, settings, { root, platform, inherited }));
  const visible = layered(platform, inherited, given);
  const shellEnvironment = machine === 'this' ? visible : layered(platform, given);
  const presets = readPresets(context, {
    sourceDirectory: root,
    platform,
    inherited: (name) => {
      const value = visible.get(environmentKey(platform, name));
      return value === null ? '' : value;
    },
  });
  const preset = settings.preset
    ? choosePreset(context, presets, settings.preset)
    : presets.usable.find(({ name }) => name === followed.preset);
  const named = settings.buildDirectory || followed.buildDirectory;
  const binaryDirectory = named ? resolve(context, named, root) : findBinaryDirectory(context, root, presets, preset);
  const saved = settings.fresh || platform !== system.platform ? undefined : readCache(context, binaryDirectory, root);
  const cmakePath = settings.cmakePath || (followed.cmakePath ?? '');
  const setting = /[/\\]/.test(cmakePath) ? resolve(context, cmakePath, root) : cmakePath;
  const searchPath = (knowsMachine(context, platform) ? visible.get('PATH') : inheritedVariable(system, 'PATH')) ?? '';
  const installation = findInstallation(context, { setting, cache: saved, searchPath });
  if (installation) context.access.grant(installation.root);
  const ofPreset = new Map([...(preset?.environment ?? [])].map(([name, value]) => [name, value ?? undefined]));
  const configuration: Configuration = {
    entry: childOf(root, 'CMakeLists.txt'),
    mode: 'project',
    sourceDirectory: root,
    binaryDirectory,
    platform,
    machine,
    hostSystem: platform === system.platform ? system.hostSystem : undefined,
    installation,
    configured: saved !== undefined,
    cache: startingCache(context, { installation, saved, preset, followed, defines: settings.defines }),
    environment: layered(platform, shellEnvironment, ofPreset, ofTool),
    generator: preset ? preset.generator : followed.generator,
  };
  const description = describe(configuration, preset);
  return {
    configuration,
    settings,
    description,
    presets: presets.usable,
    preset,
    shellEnvironment,
    givenEnvironment: given,
    followed,
  };
}

/** Whether this machine's environment and installed packages may be used for a run on that platform. */
export function knowsMachine({ access, system }: Context, platform: Platform): boolean {
  return access.trusted && platform === system.platform;
}

/** Reads the project's own `.cmake-lens.json`, or else the workspace folder's. */
function sharedSettings(context: Context, root: string): Settings {
  const files = [root, context.access.folderOf(root) ?? root].map((folder) => childOf(folder, SETTINGS_FILE));
  return readSettingsFile(
    context,
    files.find((file) => context.view.isFile(file)),
  );
}

function choosePreset(context: Context, { usable, unusable }: Presets, name: string): Preset | undefined {
  const preset = usable.find((candidate) => candidate.name === name);
  if (!preset) {
    const names = usable.map((other) => `"${other.name}"`).join(', ');
    const offer = names ? `The presets are ${names}.` : 'The project has no usable configure preset.';
    context.report({
      message: `The preset "${name}" ${unusable.get(name) ?? 'does not exist'}. ${offer}`,
      unmet: 'preset',
    });
  }
  return preset;
}

function findBinaryDirectory(context: Context, root: string, presets: Presets, preset: Preset | undefined): string {
  // Where CMake Tools and Visual Studio build a preset that names no directory.
  if (preset) return preset.binaryDirectory ?? normalise(`out/build/${preset.name}`, root);
  const [found] = configuredDirectories(context, root, presets.usable);
  return found ?? childOf(root, 'build');
}

/** A path from a setting, with `~` and the variables that people bring from VS Code's other settings. */
function resolve(context: Context, path: string, root: string): string {
  return normalise(withHome(context, withFolders(context, path, root)), root);
}

interface Surroundings {
  readonly root: string;
  readonly platform: Platform;
  readonly inherited: ReadonlyMap<string, string>;
}

/** The `environment` setting. A value is unknown if it needs an inherited variable that we may not see. */
function expandEnvironment(context: Context, settings: Settings, surroundings: Surroundings): Environment {
  const { root, platform, inherited } = surroundings;
  const reference = /\$\{env:([^}]+)\}/g;
  const expand = (value: string): string | undefined => {
    if (!knowsMachine(context, platform) && value.search(reference) >= 0) return undefined;
    const lookUp = (_: string, name: string): string => inherited.get(environmentKey(platform, name)) ?? '';
    return withHome(context, withFolders(context, value, root)).replace(reference, lookUp);
  };
  return new Map([...settings.environment].map(([name, value]) => [name, value === null ? null : expand(value)]));
}

function withFolders(context: Context, text: string, root: string): string {
  const folder = context.access.folderOf(root) ?? root;
  const variables = new Map([
    ['workspaceFolder', folder],
    ['workspaceRoot', folder],
    ['workspaceFolderBasename', fileNameOf(folder)],
    ['sourceDir', root],
    ['userHome', homeOf(context)],
  ]);
  return text.replace(/\$\{(\w+)\}/g, (whole, name: string) => variables.get(name) ?? whole);
}

function homeOf({ system }: Context): string | undefined {
  return inheritedVariable(system, 'HOME') ?? inheritedVariable(system, 'USERPROFILE');
}

function withHome(context: Context, path: string): string {
  return path.replace(/^~(?=$|[/\\])/, () => homeOf(context) ?? '~');
}

interface Layers {
  readonly installation: Configuration['installation'];
  readonly saved: Configuration['cache'] | undefined;
  readonly preset: Preset | undefined;
  readonly followed: Followed;
  readonly defines: Settings['defines'];
}

function startingCache(context: Context, layers: Layers): Map<string, CacheEntry> {
  const { installation, saved, preset, followed, defines } = layers;
  const cache = new Map(saved);
  const put = (name: string, type: CacheType, given: string | null, origin: CacheEntry['origin']): void => {
    const isPath = given !== null && (type === 'PATH' || type === 'FILEPATH');
    const value = isPath ? tidyPaths(context, given) : given;
    cache.set(name, { ...cache.get(name), value, type, help: GIVEN_HELP, origin });
  };
  for (const [name, { type, value, missingVariable }] of preset?.cacheVariables ?? []) {
    if (cacheWinsOverPreset(followed) && (cache.get(name)?.value ?? value) !== value) continue;
    // A value that needs a missing environment variable is taken from the last run, which had that variable.
    put(name, type, value ?? cache.get(name)?.value ?? null, 'preset');
    if (cache.get(name)!.value === null) cache.set(name, { ...cache.get(name)!, missingVariable });
  }
  for (const [key, value] of [...followedDefines(followed, saved, context.system.platform), ...defines]) {
    const define = parseAssignment(`${key}=${value ?? ''}`);
    if (!define?.name) continue;
    put(define.name, define.type, value === null ? (saved?.get(define.name)?.value ?? null) : define.value, 'define');
  }
  for (const [name, value] of preset ? warningEntries(preset, { cache, installation }) : []) {
    cache.set(name, { value, type: 'INTERNAL', help: '', origin: 'preset' });
  }
  return cache;
}

/** The help that CMake gives a `-D` entry. Projects test for it to learn whether the user gave a value. */
const GIVEN_HELP = 'No help, variable specified on the command line.';

function tidyPaths(context: Context, list: string): string {
  const paths = list.split(';').filter((path) => path !== '');
  return paths.map((path) => withForwardSlashes(withHome(context, path))).join(';');
}

function describe(configuration: Configuration, preset: Preset | undefined): string {
  const { configured, binaryDirectory, sourceDirectory, platform } = configuration;
  const state = configured ? `Configured in ${shorten(binaryDirectory, sourceDirectory)}` : 'As on a first configure';
  return [state, platform, ...(preset ? [`preset "${preset.name}"`] : [])].join(', ');
}
