import type { Configuration } from '../../../analysis/configuration.ts';
import { compareVersions } from '../../../text/versions.ts';
import { isOn } from '../../../values/truth.ts';
import type { Inherited } from './inheritance.ts';

type Switches = Pick<Inherited, 'warnings' | 'errors'>;
type Entries = [name: string, value: string][];

/** The cache entries that CMake makes of a preset's `warnings` and `errors`, given those that it already has. */
export function warningEntries(
  preset: Switches,
  { cache, installation }: Pick<Configuration, 'cache' | 'installation'>,
): Entries {
  const hasDiagnostics = installation !== undefined && compareVersions(installation.version, '4.4') >= 0;
  return hasDiagnostics ? diagnosticEntries(preset, cache) : olderEntries(preset, cache);
}

const [IGNORE, WARN, ERROR] = [0, 1, 2];

/** Each switch raises or lowers the action for deprecated code, which is a kind of author warning. */
function diagnosticEntries({ warnings, errors }: Switches, cache: Configuration['cache']): Entries {
  const kinds = ['dev', 'author', 'deprecated'].filter((kind) => kind in warnings || kind in errors);
  if (kinds.length === 0) return [];
  const cached = (name: string): boolean | undefined => cache.get(name) && isOn(cache.get(name)?.value ?? '');
  let action = WARN;
  const apply = (warns: unknown, fails: unknown): void => {
    if (warns !== undefined) action = warns ? Math.max(action, WARN) : IGNORE;
    if (fails !== undefined) action = fails ? ERROR : Math.min(action, WARN);
  };
  apply(cached('CMAKE_WARN_DEPRECATED'), cached('CMAKE_ERROR_DEPRECATED'));
  for (const kind of kinds) apply(warnings[kind], errors[kind]);
  return [
    ['CMAKE_WARN_DEPRECATED', action >= WARN ? 'ON' : 'OFF'],
    ['CMAKE_ERROR_DEPRECATED', action >= ERROR ? 'ON' : 'OFF'],
  ];
}

function olderEntries({ warnings, errors }: Switches, cache: Configuration['cache']): Entries {
  const levelOf = (kind: 'dev' | 'deprecated'): { warns: boolean; fails: boolean } | undefined => {
    if (warnings[kind] === undefined && errors[kind] === undefined) return undefined;
    return { warns: warnings[kind] === true || errors[kind] === true, fails: errors[kind] === true };
  };
  const dev = levelOf('dev');
  const isDecided = cache.has('CMAKE_WARN_DEPRECATED') || cache.has('CMAKE_ERROR_DEPRECATED');
  const deprecated = levelOf('deprecated') ?? (isDecided ? undefined : dev);
  return Object.entries({
    ...(dev && { CMAKE_SUPPRESS_DEVELOPER_WARNINGS: !dev.warns, CMAKE_SUPPRESS_DEVELOPER_ERRORS: !dev.fails }),
    ...(deprecated && { CMAKE_WARN_DEPRECATED: deprecated.warns, CMAKE_ERROR_DEPRECATED: deprecated.fails }),
  }).map(([name, on]) => [name, on ? 'TRUE' : 'FALSE']);
}
