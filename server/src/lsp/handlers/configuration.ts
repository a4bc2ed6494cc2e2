import type { Choices } from '../../project/configuration/choices.ts';
import type { Settings } from '../../project/configuration/settings.ts';
import { type Area, onDocument } from '../handler.ts';
import { type ConfigurationChoice, customRequest } from '../protocol.ts';

export const CONFIGURATION: Area = {
  capabilities: () => ({}),
  handlers: [
    onDocument(customRequest('cmakeLens/configuration'), ({ choices }) => {
      const { root, description, configured, preset, platform, cmakeVersion } = choices;
      return {
        label: [configured ? 'configured' : 'fresh', preset, platform].filter(Boolean).join(' · '),
        description: `${description}, ${cmakeVersion ? `CMake ${cmakeVersion}` : 'no CMake found'}`,
        root,
      };
    }),
    onDocument(customRequest('cmakeLens/configurationChoices'), ({ choices, settings }) => offer(choices, settings)),
  ],
};

const AUTOMATIC = { preset: null, buildDirectory: null, fresh: null, platform: null };

/** Presets come last, since there may be dozens. */
function offer(choices: Choices, settings: Settings): ConfigurationChoice[] {
  return [
    {
      group: '',
      label: 'Automatic',
      description: 'follow the project and its build directory',
      current: !settings.preset && !settings.buildDirectory && !settings.fresh && settings.platform === 'host',
      settings: AUTOMATIC,
    },
    ...choices.buildDirectories.map((buildDirectory) => ({
      group: 'Build directories',
      label: buildDirectory,
      current: choices.configured && buildDirectory === choices.buildDirectory,
      settings: { ...AUTOMATIC, buildDirectory },
    })),
    ...choices.platforms.map((platform, index) => ({
      group: 'Without a build directory',
      label: `Fresh configure on ${platform}`,
      description: index === 0 ? 'this machine' : undefined,
      current: !choices.configured && platform === choices.platform,
      settings: { fresh: true, platform: index === 0 ? null : platform },
    })),
    ...choices.presets.map(({ name, displayName, description }) => ({
      group: 'Presets',
      label: name,
      description: displayName ?? description,
      current: name === choices.preset,
      settings: { preset: name, buildDirectory: null, fresh: null },
    })),
  ];
}
