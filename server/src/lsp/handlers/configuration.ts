/** The requests behind the status bar, the picker and "Configure now". */
import { hasWaitingValues } from '../../features/values/first-configure.ts';
import type { Choices } from '../../project/configuration/choices.ts';
import type { Settings } from '../../project/configuration/settings.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Area, onDocument } from '../handler.ts';
import { type ConfigurationChoice, customRequest } from '../protocol.ts';

export const CONFIGURATION: Area = {
  capabilities: () => ({}),
  handlers: [
    onDocument(customRequest('cmakeLens/configuration'), (document) => {
      // The analysis comes first, because it settles which project the file belongs to.
      const { snapshot, choices, path } = document;
      return {
        label: labelOf(snapshot, choices),
        description: descriptionOf(snapshot, choices),
        root: choices.root,
        environment: Object.fromEntries(snapshot.settings.environment),
        offersConfigure: choices.invocation !== undefined && hasWaitingValues(snapshot, path),
      };
    }),
    onDocument(customRequest('cmakeLens/configurationChoices'), ({ choices, settings }) => [
      ...buildDirectories(choices, settings),
      ...presets(choices, settings),
      ...machines(choices),
      ...platforms(choices),
    ]),
    onDocument(customRequest('cmakeLens/invocation'), ({ choices: { invocation, root } }) =>
      invocation ? { ...invocation, root } : null,
    ),
  ],
};

function labelOf(snapshot: Snapshot, choices: Choices): string {
  if (snapshot.configuration.mode !== 'project') return `Not part of a build · ${choices.platform}`;
  const { preset, buildDirectory, configured, machine } = choices;
  const [first, ...others] = snapshot.settings.environment.keys();
  const directory =
    buildDirectory.length > MAX_DIRECTORY_WIDTH ? `…${/\/[^/]*$|$/.exec(buildDirectory)}` : buildDirectory;
  return [
    preset && !directory.includes(preset) && preset,
    isSetAside(choices, snapshot.settings) ? 'No build directory' : directory + (configured ? '' : ' (not configured)'),
    targetSystem(snapshot) ?? 'unknown system',
    machine === 'any' && 'any machine',
    first && (others.length > 0 ? `${others.length + 1} environment variables` : `$${first}`),
  ]
    .filter(Boolean)
    .join(' · ');
}

const MAX_DIRECTORY_WIDTH = 32;

function descriptionOf(snapshot: Snapshot, choices: Choices): string {
  const { settings, configuration } = snapshot;
  const { root, buildDirectory, configured, preset, machine, cmakeVersion, isFollowing } = choices;
  if (configuration.mode !== 'project') {
    return 'No project includes this file, so the variables that it does not set itself are unknown.';
  }
  const state = isSetAside(choices, settings) ? 'is not read' : configured ? 'is configured' : 'is not configured yet';
  return [
    `Project: ${root}`,
    `Build directory: ${buildDirectory}, which ${state}`,
    preset && `Preset: ${preset}`,
    `Target system: ${targetSystem(snapshot) ?? 'not known'}`,
    `${MACHINES[machine].label}: ${MACHINES[machine].description}`,
    settings.environment.size > 0 && `Environment: ${[...settings.environment.keys()].join(', ')}`,
    settings.defines.size > 0 && `Defines: ${[...settings.defines.keys()].join(', ')}`,
    cmakeVersion ? `CMake ${cmakeVersion}` : 'No CMake was found',
    isFollowing && 'Follows the selection and the settings of CMake Tools',
  ]
    .filter(Boolean)
    .join('\n');
}

/** CMAKE_SYSTEM_NAME as the run leaves it, which a toolchain file may set to any name. Undefined if it is not known. */
function targetSystem({ analysis, configuration }: Snapshot): string | undefined {
  const name = 'CMAKE_SYSTEM_NAME';
  const last = analysis
    .all('write')
    .findLast(
      (write) =>
        write.name === name &&
        write.cause !== 'possible' &&
        !write.step?.inactive &&
        (write.scope?.kind ?? 'directory') === 'directory',
    );
  if (!last)
    return (
      configuration.cache.get(name)?.value || (configuration.platform === 'macOS' ? 'Darwin' : configuration.platform)
    );
  const { value, replaced, step } = last;
  const isCertain = !step?.facts.trail.length || replaced?.value === value;
  return typeof value === 'string' && isCertain ? value : undefined;
}

/** Whether a first configure is analysed, whatever the build directory holds. */
function isSetAside({ platform, platforms: [host] }: Choices, { fresh }: Settings): boolean {
  return fresh || platform !== host;
}

function buildDirectories(choices: Choices, settings: Settings): ConfigurationChoice[] {
  const group = 'Build directory';
  const reset = { buildDirectory: null, fresh: null, platform: null };
  const isRead = !isSetAside(choices, settings);
  const named = settings.buildDirectory === '' ? undefined : choices.buildDirectory;
  return [
    {
      group,
      label: 'Automatic',
      description: named
        ? undefined
        : `now ${choices.buildDirectory}${choices.isFollowing ? ', from CMake Tools' : ''}`,
      current: isRead && !named,
      settings: reset,
    },
    ...[...new Set([...choices.buildDirectories, ...(named ? [named] : [])])].map((buildDirectory) => ({
      group,
      label: buildDirectory,
      current: isRead && buildDirectory === named,
      settings: { ...reset, preset: null, buildDirectory },
    })),
    {
      group,
      label: 'No build directory',
      description: 'as on a first configure, with an empty cache',
      current: !isRead,
      settings: { fresh: true },
    },
  ];
}

function presets({ presets: all, preset, isFollowing }: Choices, settings: Settings): ConfigurationChoice[] {
  if (all.length === 0 && settings.preset === '') return [];
  const group = 'Preset';
  const chosen = settings.preset === '' ? undefined : preset;
  return [
    {
      group,
      ...(isFollowing && preset ? { label: 'As in CMake Tools', description: preset } : { label: 'No preset' }),
      current: !chosen,
      settings: { preset: null },
    },
    ...all.map(({ name, displayName, description }) => ({
      group,
      label: name,
      description: displayName ?? description,
      current: name === chosen,
      settings: { preset: name, buildDirectory: null, fresh: null },
    })),
  ];
}

const MACHINES = {
  this: { label: 'This machine', description: 'your environment and installed packages are used' },
  any: { label: 'Any machine', description: 'the environment and the installed packages are unknown' },
};

function machines(choices: Choices): ConfigurationChoice[] {
  return choices.machines.map((machine) => ({
    group: 'Machine',
    ...MACHINES[machine],
    current: machine === choices.machine,
    settings: { machine },
  }));
}

function platforms(choices: Choices): ConfigurationChoice[] {
  return choices.platforms.map((platform, index) => ({
    group: 'System that CMake runs on',
    label: platform,
    description: index === 0 ? 'your system' : undefined,
    current: platform === choices.platform,
    settings: { platform: index === 0 ? null : platform },
  }));
}
